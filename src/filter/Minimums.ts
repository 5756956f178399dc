import type { Context } from '@opentelemetry/api';
import { OFF } from '../levels/severity.js';
import type { Vocabulary } from '../levels/Vocabulary.js';
import { reasonOf } from '../support/checks.js';
import { warnOperatorOnce } from '../support/diagnostics.js';
import { LoggerRules } from '../support/LoggerRules.js';
import { memoize } from '../support/memoize.js';
import type { EnabledOptions, LogRecord } from '../support/sdk.js';
import { type Directives, KEEP_ALL, type Minimum, thresholdOf } from './directives.js';
import { minimumIn, usage } from './withMinimum.js';

export interface MinimumsOptions {
  overrides: readonly (readonly [rule: string, level: Minimum])[];
  loggerNameKeys: readonly string[];
  /** The names in which a logger's minimum is read, or the general one if no logger is given. */
  vocabularyFor: (rule?: string) => Vocabulary;
}

// A constant of this module compiles to less than an import does, which shows in the cost of a refusal.
const requests = usage;

/** The thresholds in force: the general one, those per logger, and the one in a request's context. */
export class Minimums {
  readonly #options: MinimumsOptions;
  #base = KEEP_ALL;
  #lowest = KEEP_ALL;
  #lowestNumber = 0;
  #byLogger: LoggerRules<number> | undefined;

  constructor(options: MinimumsOptions) {
    this.#options = options;
    this.prepare({ base: undefined, loggers: [], source: 'minimum' })();
  }

  /** Reads directives, which win over `overrides`, and returns the function that puts them into force. */
  prepare(directives: Directives): () => void {
    const { overrides, loggerNameKeys, vocabularyFor } = this.#options;
    const base = thresholdOf(directives.base ?? 'all', vocabularyFor(), directives);
    const rules = new Map<string, number>();
    for (const [rule, level] of overrides) {
      rules.set(rule.toLowerCase(), thresholdOf(level, vocabularyFor(rule), { source: `overrides["${rule}"]` }));
    }
    for (const [rule, level] of directives.loggers) {
      rules.set(rule.toLowerCase(), thresholdOf(level, vocabularyFor(rule), directives));
    }
    const byLogger = rules.size > 0 ? new LoggerRules(rules, loggerNameKeys) : undefined;
    return () => {
      this.#base = base;
      this.#byLogger = byLogger;
      this.#lowest = [...rules.values()].reduce((a, b) => Math.min(a, b), base);
      this.#lowestNumber = Math.min(25, this.#lowest) | 0;
    };
  }

  /** True only for a SeverityNumber under every minimum. Small, so that a refusal compiles to a few comparisons. */
  areAllAbove(number: unknown): boolean {
    return (
      typeof number === 'number' &&
      number < this.#lowestNumber &&
      (number | 0) === number &&
      number > 0 &&
      !requests.used
    );
  }

  /** The threshold for this record. */
  for(record: LogRecord, context: Context | undefined): number {
    return this.#within(context, this.#byLogger?.forRecord(record) ?? this.#base);
  }

  /** The lowest threshold that a record could meet, when its attributes are not known yet. */
  lowestFor(options: EnabledOptions): number {
    if (this.#byLogger && this.#options.loggerNameKeys.length === 0) {
      return this.#within(options.context, this.#byLogger.forName(options.instrumentationScope.name) ?? this.#base);
    }
    return this.#within(options.context, this.#lowest);
  }

  #within(context: Context | undefined, configured: number): number {
    const minimum = minimumIn(context);
    if (minimum === undefined || configured === OFF.threshold) return configured;
    return this.#readRequestMinimum(minimum) ?? configured;
  }

  readonly #readRequestMinimum = memoize((minimum) => {
    try {
      return thresholdOf(minimum, this.#options.vocabularyFor(), { source: 'minimum in withMinimum' });
    } catch (error) {
      warnOperatorOnce(`${reasonOf(error)}. The configured minimum holds.`);
      return undefined;
    }
  });
}
