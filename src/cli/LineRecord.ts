import { parseObject } from '../infer/fields.js';
import { firstLine } from '../support/firstLine.js';
import type { LogRecord } from '../support/sdk.js';

export type Fields = Record<string, unknown>;

const SCOPE = { name: 'otel-severity' };
const RESOURCE = { attributes: {} };

const PAIR = /([^\s="]+)=(?:"((?:[^"\\]|\\.)*)"|([^\s"]*))(?:\s+|$)/y;
const STARTS_WITH_PAIR = /^[A-Za-z_@][\w.@-]{0,64}=/;

/** A record read from a file, with as much of the SDK's record as the processors use. */
export class LineRecord {
  /** As it was written, without the last newline. */
  readonly text: string;
  /** Whether the line goes on in the next record. */
  readonly isCut: boolean;
  /** Whether it is a later part of a record, whose start gives it its level. */
  readonly isLaterPart: boolean;
  readonly format: 'text' | 'json' | 'logfmt';
  /** What the level is read from. */
  body: string | Fields;
  readonly attributes: Fields;
  severityNumber: number | undefined = undefined;
  severityText: string | undefined = undefined;
  readonly instrumentationScope = SCOPE;
  readonly resource = RESOURCE;

  constructor(text: string, opening: string | undefined, isCut = false) {
    this.text = text;
    this.isCut = isCut;
    this.isLaterPart = opening !== undefined;
    const source = opening ?? text;
    const first = source.charCodeAt(0);
    const json = first === 123 || first === 32 ? parseObject(jsonOf(source)) : undefined;
    const pairs = !json && first > 57 && STARTS_WITH_PAIR.test(source) ? parseLogfmt(firstLine(source)) : undefined;
    this.format = json ? 'json' : pairs ? 'logfmt' : 'text';
    this.body = json ?? source;
    this.attributes = json ?? pairs ?? {};
  }

  setAttribute(key: string, value: unknown): this {
    this.attributes[key] = value;
    return this;
  }

  asLogRecord(): LogRecord {
    return this as unknown as LogRecord;
  }
}

/** The part of a record that is JSON: its first line, or all of it if it is pretty-printed. */
export function jsonOf(text: string): string {
  const line = firstLine(text);
  return line.length === text.length || line.trimEnd().endsWith('}') ? line : text;
}

/** The fields of a line that holds nothing but `key=value` pairs, each key once. */
function parseLogfmt(line: string): Fields | undefined {
  const fields: Fields = {};
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length; ) {
    const [, key, quoted, bare] = PAIR.exec(line) ?? [];
    if (key === undefined || key in fields) return undefined;
    fields[key] = bare ?? unescaped(quoted as string);
  }
  return fields;
}

function unescaped(quoted: string): string {
  if (!quoted.includes('\\')) return quoted;
  try {
    return JSON.parse(`"${quoted}"`);
  } catch {
    return quoted;
  }
}
