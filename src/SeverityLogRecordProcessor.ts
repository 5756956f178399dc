import type { Context } from '@opentelemetry/api';
import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';
import { assemble } from './assemble.js';
import type { Gate } from './filter/Gate.js';
import type { SeverityOptions } from './options.js';
import { Downstream, type Step } from './support/Downstream.js';
import type { EnabledOptions, FlushOptions, LogRecord } from './support/sdk.js';

/** Gives every record an OpenTelemetry severity, and passes those that matter on to the processor that it wraps. */
export class SeverityLogRecordProcessor implements LogRecordProcessor {
  readonly #downstream: Downstream;
  readonly #gate: Gate;
  readonly #process: Step;
  readonly #unfollow: (() => void) | undefined;

  /** @throws TypeError for a wrong option, naming it, its value and what is valid. */
  constructor(downstream: LogRecordProcessor, options: SeverityOptions = {}) {
    this.#downstream = new Downstream(downstream);
    const { normalizer, gate, unfollow } = assemble(this.#downstream, options);
    this.#process = (record, context) => gate.admit(record, normalizer.normalize(record), context);
    this.#gate = gate;
    this.#unfollow = unfollow;
  }

  /** Never throws. */
  onEmit(record: LogRecord, context?: Context): void {
    this.#downstream.guard(this.#process, record, context);
  }

  /** False only if nothing else in the record could get it passed on. Never throws. */
  enabled(options: EnabledOptions): boolean {
    try {
      return this.#gate.mayAdmit(options);
    } catch (error) {
      this.#downstream.report('failed in enabled(), and answered true', error);
      return true;
    }
  }

  /** Flushes the wrapped processor. Records that wait for an error go on waiting. */
  forceFlush(options?: FlushOptions): Promise<void> {
    const flush = () => this.#downstream.forceFlush(options);
    return this.#gate.releasing?.then(flush) ?? flush();
  }

  /** Shuts the wrapped processor down, once. Records that wait for an error expire, and later ones are ignored. */
  shutdown(): Promise<void> {
    this.#unfollow?.();
    this.#gate.expireHeld();
    return this.#downstream.shutdown(this.#gate.releasing);
  }
}
