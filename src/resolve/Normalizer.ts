import { inferTerm } from '../infer/inferSeverity.js';
import { isSeverityNumber, type Level, OFF, UNSPECIFIED } from '../levels/severity.js';
import { numberTerm, type Term } from '../levels/Vocabulary.js';
import type { LoggerRules } from '../support/LoggerRules.js';
import type { LogRecord } from '../support/sdk.js';
import { type Resolver, reconcile } from './Resolver.js';
import { ATTR_INFERRED, type Stamper } from './Stamper.js';

export interface NormalizerOptions {
  resolver: Resolver;
  /** Resolvers for the loggers that have a scale of their own. */
  byLogger: LoggerRules<Resolver> | undefined;
  stamper: Stamper;
  infer: boolean | 'always';
  /** What a record with no level gets. */
  unspecified: Term;
}

/** Gives a record its level, from what it states, else from its body. */
export class Normalizer {
  readonly #options: NormalizerOptions;
  /** Whether the two usual kinds of record may take a short cut, which gives the same result in half the time. */
  readonly #hasShortCuts: boolean;

  constructor(options: NormalizerOptions) {
    const { resolver, byLogger, stamper, infer } = options;
    this.#options = options;
    this.#hasShortCuts = !(
      resolver.namesWin ||
      resolver.vocabulary.hasOwnNames ||
      byLogger ||
      stamper.keepsWord ||
      infer === 'always'
    );
  }

  /** Stamps the record and returns its level, or undefined if it has none of its own. */
  normalize(record: LogRecord): Level | undefined {
    const number = record.severityNumber;
    if (this.#hasShortCuts) {
      const { resolver, stamper } = this.#options;
      if (isSeverityNumber(number)) {
        if (stamper.stampPlain(record, number)) return numberTerm(number);
      } else if (number === undefined && record.severityText === undefined) {
        const term = resolver.inAttributes(record.attributes);
        if (term) return stamper.stampBlank(record, term);
      }
    }
    return this.#normalizeInFull(record);
  }

  #normalizeInFull(record: LogRecord): Level | undefined {
    const { byLogger, stamper, infer, unspecified } = this.#options;
    const resolver = byLogger?.forRecord(record) ?? this.#options.resolver;
    const { vocabulary } = resolver;
    let term = resolver.resolve(record);

    if (term ? infer === 'always' : infer) {
      const inBody = inferTerm(record.body, vocabulary);
      if (inBody && (!term || reconcile(term, inBody)?.number !== term.number)) {
        term = inBody;
        record.setAttribute(ATTR_INFERRED, true);
      }
    }

    if (term) {
      if (term.weight !== OFF.weight) stamper.stamp(record, term, vocabulary);
    } else if (unspecified.number > 0) {
      stamper.stamp(record, unspecified, vocabulary);
    } else if (record.severityNumber !== undefined) {
      // A receiver may refuse a whole batch for one number that is no SeverityNumber.
      record.severityNumber = UNSPECIFIED.number;
    }
    return term;
  }
}
