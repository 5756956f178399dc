import type { Attempts, Outcome } from './Attempts.js';
import { exporterVariable } from './exporter.js';
import type { Sized } from './wire.js';

/** Under nginx's default limit of 1 MiB. */
const MAX_BATCH_BYTES = 1_000_000;
/** How long a receiver that names its waits is waited for. */
const MAX_TOLD_MILLIS = 15 * 60_000;
/** How long any other is, in timeouts of the exporter. One that has never answered is more likely a wrong address. */
const PATIENCE = { answered: 6, never: 3 };
/** After giving up, so that a long file does not take a timeout for each of its batches. */
const PAUSE_MILLIS = 10_000;
const [FIRST_BACKOFF_MILLIS, MAX_BACKOFF_MILLIS] = [250, 5000];

/** Gets batches delivered: waits for a receiver that is busy or away, and splits what it finds too large. */
export class Delivery {
  /** Records that the receiver has accepted. */
  sent = 0;
  /** The size of batch that the receiver is thought to take. */
  maxBytes = MAX_BATCH_BYTES;
  readonly #attempts: Attempts;
  readonly #tell: (message: string) => void;
  readonly #timeoutMillis = Number(exporterVariable('TIMEOUT')) || 10_000;
  #hasAnswered = false;
  /** Since when nothing has got through, if the last batch was given up. */
  #downSince: number | undefined;
  #pausedUntil = 0;

  constructor(attempts: Attempts, tell: (message: string) => void) {
    this.#attempts = attempts;
    this.#tell = tell;
  }

  /** Settles when each record has been accepted, refused or given up. */
  async deliver(batch: readonly Sized[]): Promise<void> {
    if (Date.now() < this.#pausedUntil) return;
    const bytes = batch.reduce((sum, each) => sum + each.bytes, 0);
    const isKnownTooLarge = bytes > this.maxBytes && batch.length > 1;
    const outcome = isKnownTooLarge ? undefined : await this.#exportPatiently(batch.map(({ record }) => record));
    if (outcome?.kind === 'accepted') {
      this.sent += Math.max(0, batch.length - outcome.rejected);
    } else if (!outcome || (outcome.kind === 'too large' && batch.length > 1)) {
      // Unless one record is most of it, which says nothing of the others.
      if (outcome && batch.every((each) => each.bytes * 2 <= bytes)) this.maxBytes = Math.floor(bytes * 0.6);
      await this.deliver(batch.slice(0, batch.length >> 1));
      await this.deliver(batch.slice(batch.length >> 1));
    } else {
      this.#tell(`could not deliver a ${outcome.kind === 'too large' ? 'record' : 'batch'}: ${outcome.cause}`);
    }
  }

  async #exportPatiently(records: unknown[]): Promise<Outcome> {
    const since = this.#downSince ?? Date.now();
    for (let backoff = FIRST_BACKOFF_MILLIS; ; backoff = Math.min(2 * backoff, MAX_BACKOFF_MILLIS)) {
      const outcome = await this.#attempts.export(records);
      this.#hasAnswered ||= outcome.kind !== 'unreachable';
      this.#downSince = undefined;
      if (outcome.kind !== 'busy' && outcome.kind !== 'unreachable') return outcome;

      const { retryAt, cause } = outcome;
      const patience = retryAt
        ? MAX_TOLD_MILLIS
        : this.#timeoutMillis * PATIENCE[this.#hasAnswered ? 'answered' : 'never'];
      if (Date.now() - since >= patience) {
        this.#downSince = since;
        this.#pausedUntil = Math.max(retryAt ?? 0, Date.now() + PAUSE_MILLIS);
        return outcome;
      }
      if (!retryAt) this.#tell(`${cause}. Trying again for up to ${Math.ceil(patience / 1000)} s`);
      await new Promise((resolve) => setTimeout(resolve, retryAt ? retryAt - Date.now() + 1 : backoff));
    }
  }
}
