import type { Context } from '@opentelemetry/api';
import type { Waiting } from '../deliver/Downstream.js';
import type { LogRecord } from '../sdk/records.js';
import { checkKeys, positiveInteger } from '../support/checks.js';
import { later } from '../support/timer.js';

/** Limits on the records that wait for an error. Past a limit, the oldest record expires. */
export interface HoldLimits {
  /** Default 100. */
  maxPerTrace?: number | undefined;
  /** Default 10,000. */
  maxTotal?: number | undefined;
  /** Default 30,000. */
  maxAgeMillis?: number | undefined;
}

/** A link in the list of all held records, in order of arrival. */
interface Entry extends Waiting {
  readonly traceId: string;
  readonly expiresAt: number;
  older: Entry | undefined;
  newer: Entry | undefined;
}

/** Records that wait, by trace, until they are taken or expire. */
export class HoldBuffer {
  readonly maxTotal: number;
  readonly #maxPerTrace: number;
  readonly #maxAgeMillis: number;
  readonly #onExpired: (record: LogRecord) => void;
  readonly #traces = new Map<string, Entry[]>();
  #oldest: Entry | undefined;
  #newest: Entry | undefined;
  #size = 0;
  #cancelSweep: (() => void) | undefined;

  constructor(limits: HoldLimits, onExpired: (record: LogRecord) => void) {
    checkKeys('holdUntilError', limits, ['maxPerTrace', 'maxTotal', 'maxAgeMillis']);
    this.#maxPerTrace = positiveInteger('holdUntilError.maxPerTrace', limits.maxPerTrace ?? 100);
    this.maxTotal = positiveInteger('holdUntilError.maxTotal', limits.maxTotal ?? 10_000);
    this.#maxAgeMillis = positiveInteger('holdUntilError.maxAgeMillis', limits.maxAgeMillis ?? 30_000);
    this.#onExpired = onExpired;
  }

  add(traceId: string, record: LogRecord, context: Context | undefined): void {
    const expiresAt = Date.now() + this.#maxAgeMillis;
    const entry: Entry = { record, context, traceId, expiresAt, older: this.#newest, newer: undefined };
    if (this.#newest) this.#newest.newer = entry;
    else this.#oldest = entry;
    this.#newest = entry;
    this.#size++;

    const entries = this.#traces.get(traceId);
    if (!entries) this.#traces.set(traceId, [entry]);
    else if (entries.push(entry) > this.#maxPerTrace) this.#expireOldestOf(traceId);
    if (this.#oldest && this.#size > this.maxTotal) this.#expireOldestOf(this.#oldest.traceId);
    this.#cancelSweep ??= later(this.#maxAgeMillis, this.#sweep);
  }

  /** Removes and returns a trace's records, oldest first. */
  take(traceId: string): Waiting[] {
    this.#expireUntil(Date.now());
    const entries = this.#traces.get(traceId) ?? [];
    this.#traces.delete(traceId);
    for (const entry of entries) this.#unlink(entry);
    return entries;
  }

  /** Lets everything expire. */
  clear(): void {
    this.#cancelSweep?.();
    this.#cancelSweep = undefined;
    this.#expireUntil(Number.POSITIVE_INFINITY);
  }

  readonly #sweep = () => {
    const now = Date.now();
    this.#expireUntil(now);
    // The bound matters when the clock has been set back.
    this.#cancelSweep = this.#oldest && later(Math.min(this.#oldest.expiresAt - now, this.#maxAgeMillis), this.#sweep);
  };

  #expireUntil(time: number): void {
    while (this.#oldest && this.#oldest.expiresAt <= time) this.#expireOldestOf(this.#oldest.traceId);
  }

  #expireOldestOf(traceId: string): void {
    const entries = this.#traces.get(traceId) as Entry[];
    const entry = entries.shift() as Entry;
    if (entries.length === 0) this.#traces.delete(traceId);
    this.#unlink(entry);
    this.#onExpired(entry.record);
  }

  #unlink(entry: Entry): void {
    if (entry.older) entry.older.newer = entry.newer;
    else this.#oldest = entry.newer;
    if (entry.newer) entry.newer.older = entry.older;
    else this.#newest = entry.older;
    entry.older = entry.newer = undefined;
    this.#size--;
  }
}
