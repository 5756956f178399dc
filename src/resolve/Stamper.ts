import { rangeName, shortName } from '../levels/severity.js';
import type { Term, Vocabulary } from '../levels/Vocabulary.js';
import type { LogRecord } from '../support/sdk.js';

export const ATTR_ORIGINAL = 'severity.original';
export const ATTR_INFERRED = 'severity.inferred';
export const TEXT_STYLES = ['range', 'short', 'original'] as const;

export type TextStyle = (typeof TEXT_STYLES)[number];

/**
 * The source's word ('' for none) where the stamped record no longer shows it. Without this, a sibling processor
 * would look our own text up in a user's table, where `INFO` may mean something else.
 */
const unrecordedWords = new WeakMap<LogRecord, string>();

/** The level text as the source wrote it, also when a processor has stamped the record before. */
export function sourceText(record: LogRecord, vocabulary: Vocabulary): unknown {
  const text = record.severityText;
  if (text === undefined) return undefined;
  return record.attributes[ATTR_ORIGINAL] ?? (vocabulary.hasOwnTable ? unrecordedWords.get(record) : undefined) ?? text;
}

/** Writes a level onto records. */
export class Stamper {
  /** The text for each SeverityNumber. */
  readonly #texts: readonly string[];
  readonly #keepsWord: boolean;

  constructor(style: TextStyle) {
    this.#texts = Array.from({ length: 25 }, (_, number) => (style === 'short' ? shortName : rangeName)(number));
    this.#keepsWord = style === 'original';
  }

  stamp(record: LogRecord, term: Term, vocabulary: Vocabulary): void {
    const { number, word } = term;
    if (record.severityNumber !== number) record.severityNumber = number;

    const oldText = record.severityText;
    const text = (this.#keepsWord ? word : undefined) ?? (this.#texts[number] as string);
    if (oldText === text && (word === undefined || word === text)) return;
    if (oldText !== word && isUnknownText(oldText, vocabulary)) return;
    record.severityText = text;

    if (word !== undefined && sameIgnoringCase(word, text)) return;
    if (word !== undefined && record.attributes[ATTR_ORIGINAL] !== word) record.setAttribute(ATTR_ORIGINAL, word);
    // The attribute limit may have refused the word.
    if (vocabulary.hasOwnTable && (word === undefined || record.attributes[ATTR_ORIGINAL] === undefined)) {
      unrecordedWords.set(record, word ?? '');
    }
  }
}

function isUnknownText(text: unknown, vocabulary: Vocabulary): boolean {
  return typeof text === 'string' && !vocabulary.name(text) && !/^\s*(?:unspecified\s*)?$/i.test(text);
}

/** `text` is ASCII or is `word` itself. This runs for most records, so it builds no strings. */
function sameIgnoringCase(word: string, text: string): boolean {
  if (word.length !== text.length) return false;
  for (let index = 0; index < word.length; index++) {
    if ((word.charCodeAt(index) | 0x20) !== (text.charCodeAt(index) | 0x20)) return false;
  }
  return true;
}
