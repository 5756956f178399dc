import { type Context, trace } from '@opentelemetry/api';
import type { Downstream, Waiting } from '../deliver/Downstream.js';
import { ERROR, type Level } from '../levels/severity.js';
import type { Reading } from '../resolve/Evidence.js';
import { markOf } from '../resolve/stamp.js';
import { copyRecord, type LogRecord } from '../sdk/records.js';
import type { Count } from './counters.js';
import { decide } from './decide.js';
import { HoldBuffer, type HoldLimits } from './HoldBuffer.js';
import type { Minimums } from './Minimums.js';
import { isInShare, type Sampler } from './Sampler.js';
import { minimumIn } from './withMinimum.js';

const ATTR_SAMPLE_RATE = 'severity.sample_rate';

export interface GateOptions {
  minimums: Minimums;
  perRequest: boolean;
  sampler: Sampler | undefined;
  hold: HoldLimits | undefined;
  count: Count | undefined;
}

/** Carries out what `decide` says of a record: passes it on, samples it, holds it or drops it. */
export class Gate {
  readonly #downstream: Downstream;
  readonly #options: GateOptions;
  readonly #held: HoldBuffer | undefined;

  constructor(downstream: Downstream, options: GateOptions) {
    const { hold, count } = options;
    this.#downstream = downstream;
    this.#options = options;
    this.#held = hold && new HoldBuffer(hold, (record) => count?.('expired', record.severityNumber));
  }

  /** Whether a record that is not built yet would be passed on or held, under this configured minimum. */
  wants(level: Level, configured: Level, context: Context | undefined): boolean {
    const { minimums, perRequest, count } = this.#options;
    const minimum = minimums.within(perRequest ? minimumIn(context) : undefined, configured);
    const mayHold = this.#held !== undefined && context !== undefined && trace.getSpanContext(context) !== undefined;
    if (decide(level, minimum, mayHold) !== 'drop') return true;
    count?.('refused', level.number);
    return false;
  }

  admit(record: LogRecord, reading: Reading, context: Context | undefined): void {
    const { minimums, perRequest, sampler, count } = this.#options;
    const { level, term, isSevere } = reading;
    const request = perRequest ? minimumIn(context) : undefined;
    const minimum = minimums.within(request, minimums.forRecord(record, isSevere));
    const traceId = this.#held && record.spanContext?.traceId;
    const fate = decide(level, minimum, traceId !== undefined);
    const share = level === term && !isSevere && !request ? sampler?.shareOf(level.number) : undefined;

    if (fate === 'drop') {
      count?.('below_minimum', record.severityNumber);
      return;
    }
    if (fate === 'hold') {
      this.#held?.add(traceId as string, copyRecord(record), context);
      count?.('held', record.severityNumber);
    } else if (!share) this.#pass(record, context);
    else if (!isInShare(share, record.spanContext)) count?.('sampled_out', record.severityNumber);
    // A copy, because a sibling's exporter, which gets every record, must not see a rate.
    else this.#pass(copyRecord(record).setAttribute(ATTR_SAMPLE_RATE, share.rate), context);
    // After the error, so that they cannot take its place in a queue.
    if (traceId && Math.max(level.number, term?.number ?? 0) >= ERROR) this.#release(this.#held?.take(traceId) ?? []);
  }

  #pass(record: LogRecord, context: Context | undefined, outcome: 'passed' | 'released' = 'passed'): void {
    this.#options.count?.(outcome, record.severityNumber);
    const mark = markOf(record);
    if (mark) mark.isBeingPassed = true;
    this.#downstream.emit(record, context);
    if (mark) mark.isBeingPassed = false;
  }

  #release(records: readonly Waiting[]): void {
    for (const { record, context } of records) {
      const isTaken = this.#downstream.pace(() => this.#pass(record, context, 'released'), this.#held?.maxTotal ?? 0);
      if (!isTaken) this.#options.count?.('expired', record.severityNumber);
    }
  }

  expireHeld(): void {
    this.#held?.clear();
  }
}
