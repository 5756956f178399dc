import { type Context, trace } from '@opentelemetry/api';
import { ERROR, isSeverityNumber, type Level, OFF } from '../levels/severity.js';
import type { Downstream } from '../support/Downstream.js';
import { copyRecord, type EnabledOptions, type LogRecord } from '../support/sdk.js';
import type { Count } from './counters.js';
import { HoldBuffer, type HoldLimits } from './HoldBuffer.js';
import type { Minimums } from './Minimums.js';
import { ReleaseQueue } from './ReleaseQueue.js';
import { isInShare, type Sampler } from './Sampler.js';
import { minimumIn } from './withMinimum.js';

const ATTR_SAMPLE_RATE = 'severity.sample_rate';

export interface GateOptions {
  minimums: Minimums;
  /** The level at which a record that has none is judged. */
  unspecified: Level;
  /** Whether a stated SeverityNumber is sure to stand, whatever else the record holds. */
  numbersStand: boolean;
  sampler: Sampler | undefined;
  hold: HoldLimits | undefined;
  count: Count | undefined;
}

/** Decides what becomes of a record: passed on, dropped, sampled out or held. */
export class Gate {
  readonly #downstream: Downstream;
  readonly #options: GateOptions;
  /** Whether nothing is sampled, held or counted. */
  readonly #onlyFilters: boolean;
  /** Set where a number under every minimum is all it takes to refuse. */
  readonly #shortCut: Minimums | undefined;
  readonly #held: HoldBuffer | undefined;
  readonly #released: ReleaseQueue | undefined;

  constructor(downstream: Downstream, options: GateOptions) {
    const { hold, count } = options;
    this.#downstream = downstream;
    this.#options = options;
    this.#onlyFilters = !(options.sampler || hold || count);
    this.#shortCut = options.numbersStand && !hold && !count ? options.minimums : undefined;
    this.#held = hold && new HoldBuffer(hold, (record) => count?.('expired', record.severityNumber ?? 0));
    this.#released = this.#held && new ReleaseQueue(downstream, this.#held.maxTotal, count);
  }

  /** False only if `admit` would drop every record that fits these options. */
  mayAdmit(options: EnabledOptions): boolean {
    return !this.#shortCut?.areAllAbove(options.severityNumber) && this.#mayAdmitInFull(options);
  }

  #mayAdmitInFull(options: EnabledOptions): boolean {
    const { minimums, numbersStand, count } = this.#options;
    const number = options.severityNumber;
    const threshold = minimums.lowestFor(options);
    const isFinal = numbersStand && isSeverityNumber(number);
    // A threshold with a fraction is a rank, which a record of that same number may still reach by its name.
    const isUnder = isFinal && number + 1 <= threshold;
    if (threshold === OFF.threshold || (isUnder && !(this.#held && trace.getSpanContext(options.context)))) {
      count?.('refused', isSeverityNumber(number) ? number : 0);
      return false;
    }
    return isFinal ? this.#downstream.enabled(options) : this.#downstream.enabledAtAnySeverity(options);
  }

  admit(record: LogRecord, ownLevel: Level | undefined, context: Context | undefined): void {
    if (!this.#onlyFilters) this.#admitInFull(record, ownLevel, context);
    else if ((ownLevel ?? this.#options.unspecified).weight >= this.#options.minimums.for(record, context))
      this.#downstream.emit(record, context);
  }

  #admitInFull(record: LogRecord, ownLevel: Level | undefined, context: Context | undefined): void {
    const { minimums, unspecified, sampler, count } = this.#options;
    const { number, weight } = ownLevel ?? unspecified;
    const threshold = minimums.for(record, context);
    const traceId = this.#held && record.spanContext?.traceId;

    if (weight >= threshold) {
      const rate = ownLevel && sampler?.rateFor(number);
      if (rate === undefined || minimumIn(context) !== undefined) this.#pass(record, number, context);
      else if (!isInShare(rate, record.spanContext)) count?.('sampled_out', number);
      // A copy, because a sibling's exporter, which gets every record, must not see a rate.
      else this.#pass(copyRecord(record).setAttribute(ATTR_SAMPLE_RATE, rate), number, context);
    } else if (!traceId || threshold === OFF.threshold || weight === OFF.weight) {
      count?.('below_minimum', number);
      return;
    } else if (number < ERROR) {
      this.#held?.add(traceId, copyRecord(record), context);
      count?.('held', number);
    } else {
      // Even under a minimum of FATAL, the error goes out with the records that explain it.
      this.#pass(record, number, context);
    }
    // After the error, so that they cannot take its place in a queue.
    if (traceId && number >= ERROR) this.#released?.release(this.#held?.take(traceId) ?? []);
  }

  #pass(record: LogRecord, number: number, context: Context | undefined): void {
    this.#options.count?.('passed', number);
    this.#downstream.emit(record, context);
  }

  /** Settles when every released record has been passed on. Undefined if none is waiting. */
  get releasing(): Promise<void> | undefined {
    return this.#released?.draining;
  }

  expireHeld(): void {
    this.#held?.clear();
  }
}
