import { stripAnsi } from '../support/ansi.js';
import { MAX_LINE_BYTES } from './bytes.js';
import { continues } from './continuation.js';
import { LineRecord } from './LineRecord.js';

/** Joins lines into records: a line, and the stack trace or other continuation after it. */
export class Assembler {
  readonly #onLongLine: (lineNumber: number) => void;
  #lineNumber = 1;
  /** The current record's first and last line, without colour. */
  #head = '';
  #previous = '';
  /** What has not been handed on yet of the current record. */
  #text = '';
  /** The current record's start, if that has been handed on. */
  #opening: string | undefined;
  #isInLongLine = false;

  constructor(onLongLine: (lineNumber: number) => void) {
    this.#onLongLine = onLongLine;
  }

  get isWaiting(): boolean {
    return this.#text !== '';
  }

  /** Takes a block from `textOf`, and returns the records that are known to be complete. */
  push(block: string): LineRecord[] {
    const records: LineRecord[] = [];
    if (!block.endsWith('\n')) {
      if (!this.#isInLongLine) this.#onLongLine(this.#lineNumber);
      this.#add(block, records);
      this.#isInLongLine = true;
      return [...records, ...this.flush(true)];
    }
    for (let start = 0; start < block.length; this.#lineNumber++) {
      const newline = block.indexOf('\n', start);
      let end = newline;
      while (end > start && block.charCodeAt(end - 1) === 13) end--;
      this.#add(block.slice(block.charCodeAt(start) === 0xfeff ? start + 1 : start, end), records);
      this.#isInLongLine = false;
      start = newline + 1;
    }
    return records;
  }

  /** Hands on what there is of the current record. What follows of it gets the same level. */
  flush(isCut = false): LineRecord[] {
    if (this.#text === '') return [];
    const record = new LineRecord(this.#text, this.#opening, isCut);
    this.#opening ??= this.#text;
    this.#text = '';
    return [record];
  }

  #add(line: string, records: LineRecord[]): void {
    if (!this.#isInLongLine && !(line.charCodeAt(0) > 32) && line.trim() === '') return;
    const plain = stripAnsi(line);
    if (this.#isInLongLine || (this.#head !== '' && continues(plain, this.#head, this.#previous))) {
      if (this.#text.length + line.length > MAX_LINE_BYTES) records.push(...this.flush());
      this.#text = this.#text === '' ? line : `${this.#text}\n${line}`;
    } else {
      if (this.#text !== '') records.push(new LineRecord(this.#text, this.#opening));
      this.#head = plain;
      this.#text = line;
      this.#opening = undefined;
    }
    this.#previous = plain;
  }
}
