import { rangeName, SHORT_NAMES } from '../levels/severity.js';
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
  return record.attributes[ATTR_ORIGINAL] ?? (vocabulary.hasOwnNames ? unrecordedWords.get(record) : undefined) ?? text;
}

/** Writes a level onto records. */
export class Stamper {
  /** The text for each SeverityNumber. */
  readonly #texts: readonly string[];
  readonly #lowerCaseTexts: readonly string[];
  readonly keepsWord: boolean;

  constructor(style: TextStyle) {
    this.#texts = style === 'short' ? SHORT_NAMES : SHORT_NAMES.map((_, number) => rangeName(number));
    // As property keys they are interned, and so compare with a logger's literals by identity.
    this.#lowerCaseTexts = this.#texts.map((text) => Object.keys({ [text.toLowerCase()]: 0 })[0] as string);
    this.keepsWord = style === 'original';
  }

  /** Stamps a record whose text is missing or names its number's range, as most are. False for any other. */
  stampPlain(record: LogRecord, number: number): boolean {
    const oldText = record.severityText;
    const text = this.#texts[number];
    if (oldText === text) return true;
    if (oldText !== undefined && oldText !== this.#lowerCaseTexts[number]) return false;
    record.severityText = text;
    return true;
  }

  /** Stamps a record that has no number and no text. */
  stampBlank(record: LogRecord, term: Term): Term {
    const text = this.#texts[term.number];
    record.severityNumber = term.number;
    record.severityText = text;
    if (term.spells !== text && term.word !== undefined) record.setAttribute(ATTR_ORIGINAL, term.word);
    return term;
  }

  stamp(record: LogRecord, term: Term, vocabulary: Vocabulary): void {
    const { number, word } = term;
    if (record.severityNumber !== number) record.severityNumber = number;

    const oldText = record.severityText;
    const text = (this.keepsWord ? word : undefined) ?? (this.#texts[number] as string);
    if (oldText === text && (word === undefined || word === text)) return;
    if (oldText !== word && oldText !== undefined && isUnknownText(oldText, vocabulary)) return;
    record.severityText = text;

    if (term.spells === text || word === text) return;
    if (word !== undefined && record.attributes[ATTR_ORIGINAL] !== word) record.setAttribute(ATTR_ORIGINAL, word);
    // The attribute limit may have refused the word.
    if (vocabulary.hasOwnNames && (word === undefined || record.attributes[ATTR_ORIGINAL] === undefined)) {
      unrecordedWords.set(record, word ?? '');
    }
  }
}

function isUnknownText(text: unknown, vocabulary: Vocabulary): boolean {
  return typeof text === 'string' && !vocabulary.name(text) && !/^\s*(?:unspecified\s*)?$/i.test(text);
}
