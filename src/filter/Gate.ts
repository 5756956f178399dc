import { type Context, trace } from '@opentelemetry/api';
import type { Outlet } from '../deliver/Outlet.js';
import type { Holder } from '../hold/Holder.js';
import { ERROR, type Level } from '../levels/severity.js';
import type { Collapser } from '../repeats/Collapser.js';
import type { Reading } from '../resolve/Evidence.js';
import { copyRecord, type LogRecord } from '../sdk/records.js';
import { decide } from './decide.js';
import type { Minimums } from './Minimums.js';
import { isInShare, type Sampler } from './Sampler.js';
import { minimumIn } from './withMinimum.js';

export const ATTR_SAMPLE_RATE = 'severity.sample_rate';

export interface GateParts {
  readonly minimums: Minimums;
  readonly perRequest: boolean;
  readonly sampler: Sampler | undefined;
  readonly holder: Holder | undefined;
  readonly collapser: Collapser | undefined;
  readonly outlet: Outlet;
}

/** Carries out what `decide` says of a record: drops it, holds it, or samples, collapses and passes it. */
export class Gate {
  readonly #parts: GateParts;

  constructor(parts: GateParts) {
    this.#parts = parts;
  }

  /** Whether a record that is not built yet would be passed on or held, under this configured minimum. */
  wants(level: Level, configured: Level, context: Context | undefined): boolean {
    const { minimums, perRequest, holder, outlet } = this.#parts;
    const minimum = minimums.within(perRequest ? minimumIn(context) : undefined, configured);
    const mayHold = holder !== undefined && context !== undefined && trace.getSpanContext(context) !== undefined;
    if (decide(level, minimum, mayHold) !== 'drop') return true;
    outlet.count('refused', { severityNumber: level.number });
    return false;
  }

  admit(record: LogRecord, { level, term, isSevere }: Reading, context: Context | undefined): void {
    const { minimums, perRequest, sampler, holder, outlet } = this.#parts;
    const request = perRequest ? minimumIn(context) : undefined;
    const minimum = minimums.within(request, minimums.forRecord(record, isSevere));
    const traceId = holder && record.spanContext?.traceId;
    const fate = decide(level, minimum, traceId !== undefined);
    const share =
      fate === 'pass' && level === term && !isSevere && !request ? sampler?.shareOf(level.number) : undefined;

    if (fate === 'drop') outlet.count('below_minimum', record);
    else if (fate === 'hold' || (share && !isInShare(share, record.spanContext))) {
      if (traceId) holder.hold(traceId, record, context);
      else outlet.count('sampled_out', record);
    } else if (share) {
      // A copy, because a sibling's exporter, which gets every record, must not see a rate.
      this.#pass(copyRecord(record).setAttribute(ATTR_SAMPLE_RATE, share.rate), context, false);
    } else if (traceId && Math.max(level.number, term?.number ?? 0) >= ERROR) {
      holder.release(traceId, (annotate) => this.#pass(annotate(record), context, request !== undefined));
    } else this.#pass(record, context, request !== undefined);
  }

  #pass(record: LogRecord, context: Context | undefined, isDebugged: boolean): void {
    const { collapser, outlet } = this.#parts;
    if (isDebugged || !collapser?.absorbs(record, context)) outlet.pass(record, context);
  }
}
