import { type Term, Vocabulary } from '../levels/Vocabulary.js';
import { stripAnsi } from '../support/ansi.js';
import { isTable } from '../support/checks.js';
import { leadingFields, levelInFields, parseObject, wrappedLine } from './fields.js';
import { readHeader } from './header.js';

/** How much of a text is searched for a level. */
export const MAX_HEADER_LENGTH = 1024;
/** The longest text that is parsed as JSON. Of a longer one, the leading fields are read. */
const MAX_JSON_LENGTH = 65_536;

export interface InferredSeverity {
  severityNumber: number;
  /** The word as it was found. */
  level: string;
}

let builtIn: Vocabulary | undefined;

/**
 * Reads the level that a log line states in its header, or that a JSON or logfmt body states under a level's key.
 * Returns undefined if it states none: the mood of a message is never a level. Never throws.
 */
export function inferSeverity(text: string | object): InferredSeverity | undefined {
  builtIn ??= new Vocabulary();
  try {
    const term = inferTerm(text, builtIn);
    return term && { severityNumber: term.number, level: term.word ?? '' };
  } catch {
    // Only an object's own getter or proxy can throw.
    return undefined;
  }
}

/** As `inferSeverity`, in the names and numbers of one configuration. */
export function inferTerm(body: unknown, vocabulary: Vocabulary): Term | undefined {
  if (typeof body !== 'string') return isTable(body) ? inObject(body, vocabulary) : undefined;
  const head = stripAnsi(body.length > MAX_HEADER_LENGTH ? wholeWords(body) : body);
  const { term, jsonAt } = readHeader(head, vocabulary);
  if (jsonAt === undefined) return term;
  const whole = body.length <= MAX_JSON_LENGTH ? parseObject(stripAnsi(body).slice(jsonAt)) : undefined;
  return whole ? inObject(whole, vocabulary) : levelInFields(leadingFields(head, jsonAt), vocabulary);
}

function inObject(fields: Record<string, unknown>, vocabulary: Vocabulary): Term | undefined {
  return levelInFields(fields, vocabulary, true) ?? inferTerm(wrappedLine(fields), vocabulary);
}

/** The start of the text, with a mark that keeps a word cut in two (ERROR of ERRORS) from reading as a level. */
function wholeWords(text: string): string {
  return `${text.slice(0, MAX_HEADER_LENGTH)}_`;
}
