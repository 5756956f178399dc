import { termOf, Vocabulary } from '../levels/Vocabulary.js';
import { stripAnsi } from '../support/ansi.js';
import { isTable } from '../support/checks.js';
import { leadingFields, parseObject, wrappedLine } from './fields.js';
import { readHeader } from './header.js';
import { type Dialect, type Fields, type Finding, LevelKeys, levelInFields } from './levelKeys.js';

/** How much of a text is searched for a level. */
export const MAX_HEADER_LENGTH = 1024;
/** The longest text that is parsed as JSON. Of a longer one, the leading fields are read. */
const MAX_JSON_LENGTH = 65_536;

export interface InferredSeverity {
  severityNumber: number;
  /** The word as it was found. */
  level: string;
}

/** What a record's body says of its level. */
export interface BodyFinding extends Finding {
  /** Those of a structured body, whose keys are stronger evidence than a line's header. */
  readonly fields?: Fields;
}

let builtIn: Dialect | undefined;

/**
 * Reads the level that a log line states in its header, or that a JSON or logfmt body states under a level's key.
 * Returns undefined if it states none: the mood of a message is never a level. Never throws.
 */
export function inferSeverity(text: string | object): InferredSeverity | undefined {
  builtIn ??= { vocabulary: new Vocabulary(), levelKeys: new LevelKeys() };
  try {
    const { term } = readBody(text, builtIn, true);
    return term && { severityNumber: term.number, level: term.word ?? '' };
  } catch {
    // Only an object's own getter or proxy can throw.
    return undefined;
  }
}

/** As `inferSeverity`, in one configuration's dialect. `mayGuess` allows pino's scale for a number that has no other. */
export function readBody(body: unknown, dialect: Dialect, mayGuess: boolean): BodyFinding {
  if (typeof body !== 'string') return isTable(body) ? inObject(body, dialect, mayGuess, true) : {};
  const head = stripAnsi(body.length > MAX_HEADER_LENGTH ? wholeWords(body) : body);
  const { term, jsonAt } = readHeader(head, dialect.vocabulary);
  if (jsonAt === undefined) return { term };
  const whole = body.length <= MAX_JSON_LENGTH ? parseObject(stripAnsi(body).slice(jsonAt)) : undefined;
  return inObject(whole ?? leadingFields(head, jsonAt), dialect, mayGuess, whole !== undefined);
}

function inObject(fields: Fields, dialect: Dialect, mayGuess: boolean, isWhole: boolean): BodyFinding {
  const { term, keptAs, value } = levelInFields(fields, dialect, { mayGuess, isWhole, hasMessage: false });
  const line = term ? undefined : wrappedLine(fields);
  if (line !== undefined) return readBody(line, dialect, mayGuess);
  return { term: term && term.word === undefined ? termOf(term, String(value)) : term, keptAs, fields };
}

/** The start of the text, with a mark that keeps a word cut in two (ERROR of ERRORS) from reading as a level. */
function wholeWords(text: string): string {
  return `${text.slice(0, MAX_HEADER_LENGTH)}_`;
}
