import { later } from '../support/timer.js';
import { contentsOf } from './contents.js';
import { type Exporter, type ExportResult, loadExporter } from './exporter.js';
import type { LineRecord } from './LineRecord.js';
import { tell } from './output.js';
import { timeOfMillis } from './time.js';

const MAX_BATCH_RECORDS = 512;
const MAX_BATCH_LENGTH = 1_000_000;
const BATCH_DELAY_MILLIS = 300;
/** Each batch to a receiver that is gone takes the exporter's whole timeout, so after a few it is left alone a while. */
const FAILURES_BEFORE_PAUSE = 3;
const PAUSE_MILLIS = 10_000;

/** Hands records to the exporter one batch at a time. There is no queue that could overflow. */
export class Sender {
  /** Records that the receiver has accepted. */
  sent = 0;
  readonly #exporter: Exporter;
  readonly #resource: unknown;
  readonly #told = new Set<string>();
  #batch: unknown[] = [];
  #batchLength = 0;
  #cancelFlush: (() => void) | undefined;
  #rejected = 0;
  #failuresInARow = 0;
  #pausedUntil = 0;
  #sending: Promise<void> = Promise.resolve();

  constructor(service: string | undefined) {
    ({ exporter: this.#exporter, resource: this.#resource } = loadExporter(service, (parts) => this.#onWarning(parts)));
  }

  async add(records: readonly LineRecord[]): Promise<void> {
    await this.#sending;
    const now = timeOfMillis(Date.now());
    for (const record of records) {
      const { body, time, span, attributes } = contentsOf(record);
      this.#batch.push({
        hrTime: time ?? now,
        hrTimeObserved: now,
        severityNumber: record.severityNumber,
        severityText: record.severityText,
        body,
        attributes,
        droppedAttributesCount: 0,
        spanContext: span,
        resource: this.#resource,
        instrumentationScope: record.instrumentationScope,
      });
      this.#batchLength += record.text.length;
      if (this.#batch.length >= MAX_BATCH_RECORDS || this.#batchLength >= MAX_BATCH_LENGTH) await this.flush();
    }
    if (this.#batch.length > 0) this.#cancelFlush ??= later(BATCH_DELAY_MILLIS, () => this.flush());
  }

  /** Settles when everything added so far has been accepted or has failed. */
  flush(): Promise<void> {
    this.#cancelFlush?.();
    this.#cancelFlush = undefined;
    const batch = this.#batch;
    [this.#batch, this.#batchLength] = [[], 0];
    if (batch.length > 0) this.#sending = this.#sending.then(() => this.#export(batch));
    return this.#sending;
  }

  async close(): Promise<void> {
    await this.flush();
    await this.#exporter.shutdown();
  }

  async #export(batch: unknown[]): Promise<void> {
    if (Date.now() < this.#pausedUntil) return;
    this.#rejected = 0;
    const { code, error } = await new Promise<ExportResult>((resolve) => this.#exporter.export(batch, resolve)).catch(
      (error): ExportResult => ({ code: 1, error }),
    );
    const status = typeof error?.code === 'number' ? error.code : undefined;
    if (code === 0) this.sent += Math.max(0, batch.length - this.#rejected);
    else
      this.#tellOnce(`could not deliver a batch: ${status ? `HTTP ${status} ` : ''}${error?.message || error?.code}`);

    this.#failuresInARow = code === 0 || status ? 0 : this.#failuresInARow + 1;
    if (this.#failuresInARow >= FAILURES_BEFORE_PAUSE) this.#pausedUntil = Date.now() + PAUSE_MILLIS;
  }

  #onWarning(parts: unknown[]): void {
    const warning = parts.filter((part) => typeof part === 'string').join(' ');
    this.#rejected += Number(/"rejectedLogRecords":"?(\d+)/.exec(warning)?.[1] ?? 0);
    this.#tellOnce(warning);
  }

  #tellOnce(message: string): void {
    if (this.#told.size >= 10 || this.#told.has(message)) return;
    this.#told.add(message);
    tell(message);
  }
}
