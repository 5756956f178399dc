import { MAX_LINE_BYTES } from './blocks.js';
import { Arrival, Draft } from './Draft.js';
import type { Line, Setup } from './Line.js';
import type { LineRecord } from './LineRecord.js';
import { place } from './placement.js';

/** Past this, the streams that have been quiet longest are forgotten. */
export const MAX_STREAMS = 256;
/** How many later records wait for one that may still get lines. */
const MAX_WAITING = 2000;
const MAX_UNDECIDED = 100;

/** Joins each stream's lines into records, and hands those on in the order in which they started. */
export class Joiner {
  readonly #setup: Setup;
  readonly #open = new Map<string, Draft>();
  #queue: Draft[] = [];
  /** The record that got the last line, and its stream. It is put into `#open` only when another stream speaks. */
  #last: Draft | undefined;
  #lastStream = '';

  constructor(setup: Setup) {
    this.#setup = setup;
  }

  get isWaiting(): boolean {
    return this.#queue.length > 0 || this.#last?.undecided !== undefined;
  }

  push(line: Line): void {
    const isBlank = !(line.text.charCodeAt(0) > 32 && line.text.charCodeAt(0) < 127) && line.text.trim() === '';
    if (line.stream !== this.#lastStream && !this.#staysOnStream(line, isBlank)) this.#turnTo(line);
    const draft = this.#last;
    if (isBlank) {
      if (draft && (draft.undecided?.length ?? 0) < MAX_UNDECIDED) draft.undecided = [...(draft.undecided ?? []), line];
      return;
    }
    const arrival = new Arrival(line, this.#setup, draft?.hasException === true);
    const placement = draft ? place(arrival, draft) : 'start';
    if (draft && placement === 'part') {
      if (draft.written === '') this.#queue.push(draft);
      draft.add(arrival);
    } else if (draft && placement === 'undecided' && (draft.undecided?.length ?? 0) < MAX_UNDECIDED) {
      draft.undecided = [...(draft.undecided ?? []), line];
    } else {
      if (draft?.undecided) this.#settle();
      if (this.#last) this.#last.isClosed = true;
      this.#last = new Draft(arrival);
      this.#queue.push(this.#last);
    }
  }

  /** Adds the next piece of an overlong line to the record that has its start. */
  extend(line: Line): void {
    if (!this.#last) return void this.push(line);
    if (this.#last.written === '') this.#queue.push(this.#last);
    this.#last.append(line);
  }

  /** The records that are complete, and the starts of those that have kept the others waiting too long. */
  takeReady(): LineRecord[] {
    const queue = this.#queue;
    let count = 0;
    while (queue[count]?.isClosed) count++;
    let length = 0;
    for (let index = queue.length - 1; index >= count; index--) {
      length += (queue[index] as Draft).written.length;
      if (length <= MAX_LINE_BYTES && queue.length - index <= MAX_WAITING) continue;
      for (count = index + 1; queue[count]?.isClosed; ) count++;
    }
    this.#queue = queue.slice(count);
    return queue.slice(0, count).map((draft) => draft.take(this.#setup, false));
  }

  /** All that there is. `isCut` says that the last line has not ended. */
  takeAll(isCut = false): LineRecord[] {
    const stream = this.#lastStream;
    for (const [other, draft] of [...this.#open]) {
      if (!draft.undecided) continue;
      this.#swap(other);
      this.#settle(true);
    }
    this.#swap(stream);
    this.#settle(true);
    const queue = this.#queue;
    this.#queue = [];
    return queue.map((draft) => draft.take(this.#setup, isCut && draft === this.#last));
  }

  /** journalctl and others mark only the first line of a message. */
  #staysOnStream(line: Line, isBlank: boolean): boolean {
    if (line.envelopes.length > 0 || !this.#last) return false;
    if (isBlank) return true;
    const arrival = new Arrival(line, this.#setup, this.#last.hasException);
    const mayBeAnothers = arrival.exception && !this.#last.hasException && arrival.text.charCodeAt(0) > 32;
    return !mayBeAnothers && place(arrival, this.#last) === 'part';
  }

  #turnTo({ stream, number }: Line): void {
    if (this.#open.size >= MAX_STREAMS) {
      const byAge = [...this.#open].filter(([, draft]) => draft.lastNumber <= number - MAX_STREAMS / 2);
      for (const [quiet] of byAge) {
        this.#swap(quiet);
        this.#settle();
        if (this.#last) this.#last.isClosed = true;
        this.#last = undefined;
        this.#open.delete(quiet);
      }
    }
    this.#swap(stream);
  }

  #swap(stream: string): void {
    if (this.#last) this.#open.set(this.#lastStream, this.#last);
    this.#last = this.#open.get(stream);
    this.#lastStream = stream;
  }

  /** No later line has claimed the undecided ones, so they are read again as lines that follow the record. */
  #settle(keepsBlanks = false): void {
    const draft = this.#last;
    const lines = draft?.undecided;
    if (!draft || !lines || (keepsBlanks && lines.every(({ text }) => text.trim() === ''))) return;
    draft.undecided = draft.next = undefined;
    for (const line of lines) this.push(line);
  }
}
