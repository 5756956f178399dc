import { isSeverityNumber } from '../levels/severity.js';
import { numberTerm, type Term, type Vocabulary } from '../levels/Vocabulary.js';
import type { Written } from '../sdk/records.js';
import { Evidence, type Reading } from './Evidence.js';
import { LoggerRules } from './LoggerRules.js';
import { Clues, mayGuess, type Rules, type Source, sourcesFor } from './sources.js';

/** The number and text that the logger gave a record. */
export type Statement = Pick<Written, 'severityNumber' | 'severityText'>;

export interface ResolverOptions {
  readonly rules: Rules;
  /** For the loggers that have levels of their own. */
  readonly rulesByLogger: ReadonlyMap<string, Rules>;
  readonly loggerNameKeys: readonly string[];
  /** What a record with no level is judged by. */
  readonly unspecified: Term;
}

interface Reader {
  readonly rules: Rules;
  readonly sources: readonly Source[];
}

/** A severity text that says nothing. */
export const NO_WORD = /^\s*(?:unspecified\s*)?$/i;

/** Finds a record's level, in its logger's dialect. It changes nothing. */
export class Resolver {
  readonly options: ResolverOptions;
  /** Whether a stated SeverityNumber is the level, whatever else the record holds. */
  readonly numbersStand: boolean;
  readonly #general: Reader;
  readonly #byLogger: LoggerRules<Reader> | undefined;

  constructor(options: ResolverOptions) {
    const readerOf = (rules: Rules): Reader => ({ rules, sources: sourcesFor(rules) });
    const own = new Map(Array.from(options.rulesByLogger, ([logger, rules]) => [logger, readerOf(rules)]));
    this.options = options;
    this.#general = readerOf(options.rules);
    this.#byLogger = own.size > 0 ? new LoggerRules(own, options.loggerNameKeys) : undefined;
    this.numbersStand = ![this.#general, ...own.values()].some(({ sources }) => sources.some(({ wins }) => wins));
  }

  /** The names in which a logger's minimum is read, or the general ones if no logger is given. */
  vocabularyFor(logger?: string): Vocabulary {
    return ((logger && this.#byLogger?.forName(logger)) || this.#general).rules.vocabulary;
  }

  read(record: Written, statement: Statement = record): Reading {
    if (!this.#byLogger) return this.#weigh(record, statement, this.#general);
    const evidence = this.#weigh(record, statement, this.#byLogger.forRecord(record) ?? this.#general);
    for (const reader of this.#byLogger.alternativesFor(record)) {
      const other = this.#weigh(record, statement, reader ?? this.#general);
      if (other.isSevere) evidence.keepAs(other.level);
    }
    return evidence;
  }

  #weigh(record: Written, { severityNumber, severityText }: Statement, { rules, sources }: Reader): Evidence {
    const { vocabulary, namesWin } = rules;
    const { unspecified } = this.options;
    const number = inNumber(severityNumber, vocabulary);
    const evidence = new Evidence(number, inText(severityText, vocabulary), namesWin, unspecified);
    if (evidence.term?.isGuess && !mayGuess(record)) evidence.keepAs(unspecified);

    let clues: Clues | undefined;
    for (const source of sources) {
      if (!evidence.hears(source)) continue;
      clues ??= new Clues(record, rules);
      const finding = source.read(clues);
      if (finding) evidence.weigh(finding, source);
    }
    return evidence;
  }
}

function inNumber(number: unknown, vocabulary: Vocabulary): Term | undefined {
  if (isSeverityNumber(number)) return numberTerm(number);
  // 0 is the data model's own "unspecified", whatever it means on the scale.
  const term = number ? vocabulary.value(number) : undefined;
  return term?.number ? term : undefined;
}

function inText(text: unknown, vocabulary: Vocabulary): Term | 'unknown' | undefined {
  return vocabulary.value(text) ?? (typeof text === 'string' && !NO_WORD.test(text) ? 'unknown' : undefined);
}
