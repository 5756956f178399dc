import { WARN } from '../levels/severity.js';
import { stripAnsi } from '../support/ansi.js';
import { type Line, levelInside, type Setup, termIn } from './Line.js';
import { LineRecord } from './LineRecord.js';
import { type Before, type Candidate, JAVA_UTIL_HEAD, nextAfter, restOfMessage } from './placement.js';
import { type ExceptionStart, exceptionAt, FRAME, restOfTraceAt } from './traces.js';

/** A time that may be a program's own or a log service's. Before a piece of a trace it is the service's. */
const LEADING_TIME = /^\d\d\d\d-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)?:? /;

/** How many lines of other threads may stand between two lines of a crash. */
const MAX_CUTTING_LINES = 3;

/** Rails puts its tags before each line of a message, whatever they are. */
const TAGS = /^(?:\[[^\]]+\] )+/;

/** The line without what stands before each line of a trace, and is too plain to be known as an envelope. */
function withoutLead(text: string, before: Before | undefined): string {
  if (text.charCodeAt(10) === 84) return text.replace(LEADING_TIME, '');
  const tags = text.charCodeAt(0) === 91 && before?.head.includes(' -- : [') && TAGS.exec(text)?.[0];
  return tags && before?.head.includes(tags) ? text.slice(tags.length) : text;
}

/** A line, with what the rules of joining ask about it. */
export class Arrival implements Candidate {
  readonly line: Line;
  readonly text: string;
  readonly exception: ExceptionStart | undefined;
  readonly #setup: Setup;
  #levels: { severity: number; statesLevel: boolean } | undefined;

  constructor(line: Line, setup: Setup, before: Before | undefined) {
    this.line = line;
    this.#setup = setup;
    const text = line.fields ? line.text : stripAnsi(line.text);
    const first = text.charCodeAt(0);
    const startsWithDigit = first >= 48 && first <= 57;
    const rest = line.fields ? text : withoutLead(text, before);
    this.exception = line.fields || (startsWithDigit && rest === text) ? undefined : exceptionAt(rest);
    if (before?.mayCutCrash) this.exception ??= restOfTraceAt(rest);
    this.text =
      rest !== text && (this.exception || before?.hasException || /^\t|^ *$/.test(rest) || FRAME.test(rest))
        ? rest
        : text;
  }

  get severity(): number {
    return this.#readLevels().severity;
  }

  get statesLevel(): boolean {
    return this.#readLevels().statesLevel;
  }

  #readLevels() {
    if (this.#levels) return this.#levels;
    const { text, fields, envelopes } = this.line;
    const own = termIn(fields ?? text, this.#setup);
    // An envelope's label for a whole stream says nothing of one line.
    const labelled = envelopes.filter(({ labelsStream }) => !labelsStream);
    this.#levels = { severity: levelInside(labelled, own, this.#setup)?.number ?? 0, statesLevel: !!own?.number };
    return this.#levels;
  }
}

/** A record that may get more lines. */
export class Draft implements Before {
  readonly head: string;
  previous: string;
  isCrash: boolean;
  hasException: boolean;
  next: Before['next'];
  /** Whether no more lines can come. */
  isClosed = false;
  /** What has not been handed on yet. */
  written: string;
  #text: string;
  lastNumber: number;
  readonly #first: Line;
  /** The line that has the record's level. */
  #header: Arrival;
  #isPython = false;
  /** How many records back on its stream the last crash is. */
  readonly #sinceCrash: number;
  /** Its text, as of when its start was handed on. */
  #opening: string | undefined;

  constructor(first: Arrival, before: Draft | undefined) {
    this.#sinceCrash = before ? (before.isCrash ? 1 : before.#sinceCrash + 1) : MAX_CUTTING_LINES + 1;
    this.#first = first.line;
    this.#header = first;
    this.head = this.previous = first.text;
    this.isCrash = this.hasException = first.exception !== undefined;
    this.next = first.exception?.next;
    this.written = first.line.written;
    this.#text = first.line.text;
    this.lastNumber = first.line.number;
  }

  get severity(): number {
    return this.#header.severity;
  }

  get mayCutCrash(): boolean {
    return this.#sinceCrash <= MAX_CUTTING_LINES && !this.hasException && this.head === this.previous;
  }

  /** Adds a line that belongs, and the undecided ones before it. */
  add(arrival: Arrival, undecided: readonly Line[]): void {
    for (const line of undecided) this.append(line);
    this.append(arrival.line);
    if (this.head === this.previous && JAVA_UTIL_HEAD.test(this.head)) this.#header = arrival;
    this.#isPython ||= this.next === 'python';
    // An exception need not be called one, but only an exception has a stack.
    const hasStack = !this.hasException && FRAME.test(arrival.text);
    this.isCrash ||= hasStack && !this.#header.statesLevel && this.severity < WARN && !this.head.startsWith('{');
    this.hasException ||= arrival.exception !== undefined || this.isCrash;
    this.next = this.hasException ? nextAfter(arrival, this.next) : undefined;
    this.previous = arrival.text;
  }

  /** Takes out of the undecided lines those that end the message of its exception. */
  takeMessage(undecided: Line[]): void {
    if (!this.#isPython || this.next !== 'message' || this.written === '') return;
    const texts = undecided.map(({ text }) => stripAnsi(text));
    for (const line of undecided.splice(0, restOfMessage(texts, this))) this.append(line);
  }

  /** Adds text, and leaves what the rules know as it is. */
  append({ written, text, number, isShared }: Line): void {
    const isEmpty = this.written === '';
    // Where nothing was unwrapped, one string serves as both.
    const isBare = text === written && this.#text === this.written;
    if (isEmpty) this.written = written;
    else if (!isShared || number !== this.lastNumber) this.written += `\n${written}`;
    this.#text = isBare ? this.written : isEmpty ? text : `${this.#text}\n${text}`;
    this.lastNumber = number;
  }

  /** Hands on what there is. What follows of it gets the same level. */
  take(setup: Setup, isCut: boolean): LineRecord {
    const { written, lastNumber, isCrash } = this;
    const parts = { written, text: this.#text, opening: this.#opening, lastNumber, isCrash, isCut };
    this.#opening ??= this.#text;
    this.written = this.#text = '';
    return new LineRecord(this.#first, parts, setup);
  }
}
