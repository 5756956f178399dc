import { LEVEL_KEYS } from '../levels/names.js';
import { isSeverityNumber } from '../levels/severity.js';
import { numberTerm, type Term, termOf, type Vocabulary } from '../levels/Vocabulary.js';
import { isTable } from '../support/checks.js';
import { MONGODB_LEVELS, POSTGRESQL_LEVELS, syslogTerm, termIn } from './formats.js';

type Fields = Record<string, unknown>;

const MAX_FIELDS = 256;

/** Lower-case keys that hold a level in a body, with their order of trust. */
export const BODY_LEVEL_KEYS: ReadonlyMap<string, number> = new Map(
  [...LEVEL_KEYS, '@level', '@l', 'severitytext', 'severity_text', 'log-level', 'sev'].map((key, order) => [
    key,
    order,
  ]),
);

/** Keys under which shippers and loggers nest the record itself. */
const WRAPPER =
  /^@?(?:log|record|fields|(?:json_?)?payload|json|event|entry|attributes|meta(?:data)?|message|msg|body)$/i;

/** Schemas that keep the level under a key, or in an alphabet, of their own. */
const SCHEMAS: ((fields: Fields, isWhole: boolean) => Term | undefined | false)[] = [
  // journald
  ({ PRIORITY }) => syslogTerm(PRIORITY),
  // GELF
  (fields) => 'short_message' in fields && syslogTerm(fields.level),
  (fields) => 't' in fields && termIn(MONGODB_LEVELS, fields.s),
  (fields) => termIn(POSTGRESQL_LEVELS, fields.error_severity),
  ({ severityNumber: n }) => isSeverityNumber(n) && termOf(numberTerm(n), String(n)),
  // Serilog's compact form leaves Information out.
  (fields, isWhole) =>
    isWhole &&
    '@t' in fields &&
    ('@mt' in fields || '@m' in fields) &&
    !('@l' in fields) &&
    termOf(numberTerm(9), 'Information'),
];

/** The level under a level's key, at the top or one wrapper deep. `isWhole` says that no field is missing. */
export function levelInFields(fields: Fields, vocabulary: Vocabulary, isWhole = false): Term | undefined {
  const own = underLevelKey(fields, vocabulary);
  if (own) return own;
  for (const schema of SCHEMAS) {
    const term = schema(fields, isWhole);
    if (term) return term;
  }
  // Beside a message, another object is that message's data, and its "level" is not the record's.
  const hasMessage = typeof (fields.msg ?? fields.message) === 'string';
  let count = 0;
  for (const key in fields) {
    const inner = fields[key];
    if (++count > MAX_FIELDS) break;
    if (!isTable(inner)) continue;
    const isWrapper = WRAPPER.test(key);
    const term = isWrapper || !hasMessage ? underLevelKey(inner, vocabulary) : undefined;
    if (term && (isWrapper || term.countsAsTag)) return term;
  }
  return undefined;
}

function underLevelKey(fields: Fields, vocabulary: Vocabulary): Term | undefined {
  let best: Term | undefined;
  let bestOrder = Number.POSITIVE_INFINITY;
  let count = 0;
  for (const key in fields) {
    if (++count > MAX_FIELDS) break;
    const keyOrder = key.length < 16 ? BODY_LEVEL_KEYS.get(key.toLowerCase()) : undefined;
    if (keyOrder === undefined) continue;
    const field = fields[key];
    const value = isTable(field) ? (field.name ?? field.levelStr) : field;
    // A name is surer than a number, whose scale is a guess.
    const order = typeof value === 'number' ? keyOrder + MAX_FIELDS : keyOrder;
    const term = order < bestOrder && vocabulary.value(value);
    if (term) [best, bestOrder] = [term.word === undefined ? termOf(term, String(value)) : term, order];
  }
  return best;
}

/** The line inside the JSON that Docker writes around a container's output. */
export function wrappedLine({ log, stream }: Fields): string | undefined {
  return typeof log === 'string' && (stream === 'stdout' || stream === 'stderr') ? log : undefined;
}

/** The object that the text holds as JSON, if it holds one. */
export function parseObject(text: string): Fields | undefined {
  const json = text.trim();
  // A failed parse costs several times a good one.
  if (!json.startsWith('{') || !json.endsWith('}')) return undefined;
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

const SIMPLE_FIELD = /[{,]\s*"([^"\\]*)"\s*:\s*(?:"((?:[^"\\]|\\.)*)"|([\w.+-]+))\s*(?=[,}])/y;

/** The fields before the first nested value, of JSON that is too long to parse, cut short, or followed by more. */
export function leadingFields(text: string, start: number): Fields {
  const fields: Fields = Object.create(null);
  SIMPLE_FIELD.lastIndex = start;
  for (let match = SIMPLE_FIELD.exec(text); match; match = SIMPLE_FIELD.exec(text)) {
    fields[match[1] as string] = match[2] ?? Number(match[3]);
  }
  return fields;
}
