import type { Fields } from '../infer/levelKeys.js';
import { firstLine } from '../support/firstLine.js';

const PAIR = /([^\s="]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"|([^\s"]*))(?:\s+|$)/y;
const STARTS_WITH_PAIR = /^[A-Za-z_@][\w.@-]*=/;

/** The fields of a text whose first line holds nothing but `key=value` pairs, each key once. */
export function parseLogfmt(text: string): Fields | undefined {
  if (!STARTS_WITH_PAIR.test(text)) return undefined;
  const line = firstLine(text);
  const fields: Fields = {};
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length; ) {
    const pair = PAIR.exec(line);
    if (!pair || (pair[1] as string) in fields) return undefined;
    fields[pair[1] as string] = pair[3] ?? unescaped(pair[2] as string);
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
