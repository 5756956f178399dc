import type { Downstream } from '../support/Downstream.js';
import type { Count } from './counters.js';
import type { Held } from './HoldBuffer.js';

/** Half of a batch processor's default queue. The other half stays free for errors. */
const RECORDS_PER_FLUSH = 1024;

/**
 * Passes released records on, with a flush of the wrapped processor between large bursts. Otherwise, when many
 * traces fail at once, the records of the first would fill the batch queue and push out the errors of the rest.
 */
export class ReleaseQueue {
  readonly #downstream: Downstream;
  readonly #maxWaiting: number;
  readonly #count: Count | undefined;
  readonly #waiting: Held[] = [];
  #allowance = RECORDS_PER_FLUSH;
  /** Settles when nothing waits any more. Undefined if nothing does. */
  draining: Promise<void> | undefined;

  constructor(downstream: Downstream, maxWaiting: number, count: Count | undefined) {
    this.#downstream = downstream;
    this.#maxWaiting = maxWaiting;
    this.#count = count;
  }

  release(records: readonly Held[]): void {
    for (const held of records) {
      if (this.#waiting.length < this.#maxWaiting) this.#waiting.push(held);
      else this.#count?.('expired', held.record.severityNumber ?? 0);
    }
    this.#passOn();
    if (this.#waiting.length > 0) this.draining ??= this.#drain();
  }

  #passOn(): void {
    const batch = this.#waiting.splice(0, this.#allowance);
    this.#allowance -= batch.length;
    for (const { record, context } of batch) {
      this.#count?.('released', record.severityNumber ?? 0);
      this.#downstream.emit(record, context);
    }
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) {
      await this.#downstream.forceFlush().catch((error) => this.#downstream.report('a flush failed', error));
      this.#allowance = RECORDS_PER_FLUSH;
      this.#passOn();
    }
    this.draining = undefined;
  }
}
