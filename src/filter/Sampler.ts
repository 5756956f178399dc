import type { SpanContext } from '@opentelemetry/api';
import { RANGES, type RangeName, rangeName } from '../levels/severity.js';
import { invalid, isTable } from '../support/checks.js';

/** The share of records to keep, from 0 to 1, for each range under WARN. */
export interface SampleRates {
  trace?: number;
  debug?: number;
  info?: number;
}

const SAMPLED_RANGES: readonly string[] = RANGES.slice(0, 3);
const RANDOMNESS_DIGITS = 14;
const EXPLICIT_RANDOMNESS = /(?:^|;)rv:([0-9a-f]{14})(?:;|$)/;

/** Keeps a share of a range's records, deciding by trace as OpenTelemetry's consistent probability sampling does. */
export class Sampler {
  readonly #rates = new Map<RangeName, number>();

  constructor(rates: SampleRates) {
    if (!isTable(rates)) throw invalid('sample', rates, 'shares by range, such as { info: 0.1 }');
    for (const [name, rate] of Object.entries(rates)) {
      const range = name.toUpperCase() as RangeName;
      if (!SAMPLED_RANGES.includes(range)) {
        throw invalid('key in sample', name, 'trace, debug or info: WARN and above are never sampled');
      }
      if (rate === undefined) continue;
      if (typeof rate !== 'number' || !(rate >= 0 && rate <= 1))
        throw invalid(`sample.${name}`, rate, 'a share from 0 to 1');
      if (rate < 1) this.#rates.set(range, rate);
    }
  }

  /** The share kept of this SeverityNumber's records, or undefined if all are. */
  rateFor(severityNumber: number): number | undefined {
    return this.#rates.get(rangeName(severityNumber));
  }
}

/** Whether a record of this trace is in the kept share. With no trace, chance decides. */
export function isInShare(rate: number, span: SpanContext | undefined): boolean {
  if (!span) return Math.random() < rate;
  const explicit = EXPLICIT_RANDOMNESS.exec(span.traceState?.get('ot') ?? '')?.[1];
  const randomness = BigInt(`0x${explicit ?? span.traceId.slice(-RANDOMNESS_DIGITS)}`);
  // The specification keeps R >= T, where T = (1 - rate) * 2^56.
  return 2n ** 56n - randomness <= Math.round(rate * 2 ** 56);
}
