import { formatBytes } from './format.js';
import type { Host } from './Terminal.js';

const QUIET_MILLIS = 500;
const INTERVAL_MILLIS = 100;

/** A line on a terminal's stderr that says how far long work has got. */
export class Progress {
  readonly #stderr: Host['stderr'];
  readonly #totalBytes: number | undefined;
  #bytes = 0;
  #nextAt = Date.now() + QUIET_MILLIS;
  #isShown = false;

  constructor(stderr: Host['stderr'], totalBytes: number | undefined) {
    this.#stderr = stderr;
    this.#totalBytes = totalBytes;
  }

  advance(bytes: number): void {
    this.#bytes += bytes;
    if (!this.#stderr.isTTY || Date.now() < this.#nextAt) return;
    const share = this.#totalBytes ? ` (${Math.min(100, Math.floor((100 * this.#bytes) / this.#totalBytes))}%)` : '';
    this.#stderr.write(`\r\x1b[Kread ${formatBytes(this.#bytes)}${share}`);
    this.#nextAt = Date.now() + INTERVAL_MILLIS;
    this.#isShown = true;
  }

  clear(): void {
    if (this.#isShown) this.#stderr.write('\r\x1b[K');
  }
}
