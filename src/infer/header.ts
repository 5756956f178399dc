import type { Term, Vocabulary } from '../levels/Vocabulary.js';
import { BODY_LEVEL_KEYS } from './fields.js';
import { POSTGRESQL_LEVELS, readFormat, termIn } from './formats.js';
import { letterLevel, levelWithin, type Place, standsAsLevel } from './placement.js';
import { CLOCK, classOf, DIGIT, INNER_UPPER, JOINER, LOWER, matchEnd, scanToken, UPPER } from './tokens.js';
import { roleOf } from './words.js';

/** What the walk through a header met: a level, a JSON object, or neither. */
export interface Header {
  readonly term?: Term | undefined;
  readonly jsonAt?: number;
  /** Where the level ends. With no level, where the last prefix (a timestamp, or a tag after one) does. */
  readonly end: number;
}

/** Plain words that a header may have in a row after its timestamp (host and program), and in all. */
const MAX_WORDS_IN_A_ROW = 2;
const MAX_WORDS = 12;

const SEPARATOR_STARTS = new Set(' |-');
const JSON_START = /\{\s{0,64}"/y;
const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/y;
const BARE_VALUE = /\S*/y;
const VALUE_IN_BRACKETS = /[^\s,\])}>]*/y;
const CONTAINER_STREAM = /std(?:out|err) [FP] /y;
const DATE_OR_EPOCH = /\d{2,4}[-/.]\d\d[-/.]\d{2,4}(?![.\d])|\d{8,19}(?!\d)/y;
/** PostgreSQL's prefix may hold any words, and two spaces follow its level. */
const POSTGRESQL_LEVEL = /[^:"'\n]{0,48}?(?<![A-Za-z_])([A-Z]{3,9})[1-5]?: {2}/y;
const POSTGRESQL_WORD = /(?:LOG|NOTICE|WARNING|ERROR|FATAL|PANIC|DETAIL|HINT|STATEMENT|CONTEXT|QUERY)$/;

/** Walks a line's header, field by field, until it meets a level or the message. */
export function readHeader(text: string, vocabulary: Vocabulary): Header {
  return new HeaderReader(text, vocabulary).read();
}

class HeaderReader implements Place {
  readonly text: string;
  readonly #vocabulary: Vocabulary;
  depth = 0;
  time: Place['time'] = '';
  tokens = 0;
  numbers = 0;
  names = 0;
  words = 0;
  afterVerb = false;
  #at = 0;
  #allWords = 0;
  #wordsOutside = 0;
  #startsSentence = false;
  #prefixEnd = 0;
  /** Whether a line of another program may start here. */
  #atBoundary = true;

  constructor(text: string, vocabulary: Vocabulary) {
    this.text = text;
    this.#vocabulary = vocabulary;
  }

  read(): Header {
    const { text } = this;
    while (this.#at < text.length) {
      const code = text.charCodeAt(this.#at);
      if (code === 32) {
        this.#at++;
        continue;
      }
      const format = this.#atBoundary ? readFormat(text, this.#at, this.#vocabulary) : undefined;
      this.#atBoundary = false;
      const header = format ?? (classOf(code) ? this.#token() : this.#punctuation());
      if (header) return header;
    }
    return { end: this.#prefixEnd };
  }

  #punctuation(): Header | undefined {
    const { text } = this;
    const at = this.#at++;
    switch (text[at]) {
      case '\n':
      case '\r':
        this.#atBoundary = true;
        return this.tokens > 0 || this.#allWords > 0 || this.#prefixEnd > 0 ? { end: this.#prefixEnd } : undefined;
      // biome-ignore lint/suspicious/noFallthroughSwitchClause: any other brace is a bracket
      case '{':
        if (matchEnd(JSON_START, text, at)) return this.#mayBeJson() ? { jsonAt: at, end: at } : this.#message(at);
      case '[':
      case '(':
      case '<':
        if (this.depth++ === 0) this.#wordsOutside = this.words;
        if (this.time) this.words = 0;
        return undefined;
      case '}':
      case ']':
      case ')':
      case '>':
        if (this.depth === 0 || --this.depth > 0) return undefined;
        this.words = this.#wordsOutside;
        if (this.words === 0) this.#separator();
        return undefined;
      case '"':
      case "'":
      case '`':
        // A quoted value inside a field is skipped. Anywhere else it is a request line or the message.
        if (this.depth === 0) return { end: this.#prefixEnd };
        this.#at = matchEnd(QUOTED, text, at) || this.#at;
        return undefined;
      case ':':
        if (text.startsWith('//', at + 1)) this.#at = matchEnd(BARE_VALUE, text, at);
        else if (this.depth === 0 && text[at + 1] === ' ' && text[at - 1] !== ' ') this.#endOfPrefix();
        else this.#separator();
        return undefined;
      case '|':
      case '\t':
      case '\ufeff':
        this.#separator();
        return undefined;
      default:
        return undefined;
    }
  }

  /** JSON after words is a message's data, unless they are the host and program after a timestamp. */
  #mayBeJson(): boolean {
    return this.depth === 0 && (this.words === 0 || (this.time !== '' && this.words === 2 && this.numbers > 0));
  }

  #separator(): void {
    this.words = 0;
    this.afterVerb = this.#startsSentence = false;
    this.#atBoundary = this.depth === 0;
  }

  /** After `program[pid]: ` comes a line that has to show a header of its own. */
  #endOfPrefix(): void {
    if (this.time) this.#prefixEnd = this.#at;
    this.#separator();
    this.time = '';
    this.tokens = this.numbers = 0;
  }

  #token(): Header | undefined {
    const { text } = this;
    const start = this.#at;
    const scanned = scanToken(text, start);
    const end = scanned >> 6;
    const bits = scanned & 63;
    this.#at = end;
    if (text[end] === '=') return this.#pair(start, end);

    let header: Header | undefined;
    if (bits & CLOCK || !(bits & (LOWER | UPPER))) this.#figure(start, end, bits);
    else header = this.#name(start, end, bits);
    if (this.#prefixEnd !== this.#at || this.time) this.tokens++;
    return header;
  }

  #figure(start: number, end: number, bits: number): void {
    const { text } = this;
    if (bits & CLOCK || (end - start >= 8 && !this.time && matchEnd(DATE_OR_EPOCH, text, start))) {
      this.time = text[start + 10] === 'T' ? 'iso' : 'plain';
      this.numbers = this.names = 0;
      if (this.words === 0) this.#prefixEnd = end;
      this.#separator();
    } else if (bits === DIGIT) {
      this.numbers++;
    } else if (!(bits & DIGIT) && text[start] === '-') {
      this.#separator();
    }
  }

  #name(start: number, end: number, bits: number): Header | undefined {
    const { text } = this;
    const token = text.slice(start, end);
    const isWord = !(bits & (DIGIT | JOINER));
    let term: Term | undefined;
    if (token.length === 1 || (token.length === 2 && bits === (UPPER | DIGIT))) {
      term = letterLevel(this, token, start, this.#vocabulary);
    } else {
      // A name may hold a digit or an offset (INFO2, INFO+2), or be the user's own.
      term =
        isWord || (token.length < 9 && bits & UPPER) || this.#vocabulary.hasOwnNames
          ? this.#vocabulary.name(token)
          : undefined;
      if (term && !standsAsLevel(this, term, start, end, bits)) term = undefined;
      else if (!isWord) term ??= levelWithin(this, token, end, bits, this.#vocabulary);
    }
    if (term) return { term, end };
    this.names++;
    if (!(bits & LOWER) && text.startsWith(':  ', end) && POSTGRESQL_WORD.test(token)) return this.#message(start);
    if (!isWord) return undefined;
    if (token[0] === 's' && matchEnd(CONTAINER_STREAM, text, start)) {
      this.#at = CONTAINER_STREAM.lastIndex;
      this.#endOfPrefix();
      return undefined;
    }
    return this.#isProse(token, bits) ? this.#message(start) : undefined;
  }

  /** Counts a plain word, and says whether the message has begun. */
  #isProse(word: string, bits: number): boolean {
    const role = roleOf(word);
    if (role === 'calendar') {
      this.names--;
      return false;
    }
    if (++this.#allWords > MAX_WORDS) return true;
    if (this.depth > 0) {
      this.words++;
      this.afterVerb ||= role !== 'name';
      return false;
    }
    const isBare = this.text[this.#at] === ' ' && !SEPARATOR_STARTS.has(this.text.charAt(this.#at + 1));
    if (role === 'prose' && isBare) return true;
    // After a timestamp, CamelCase and CAPITALS are names of threads, components and time zones.
    if (this.time && bits & INNER_UPPER) return false;
    if (this.#startsSentence && !(bits & UPPER) && (isBare || !this.time)) return true;
    this.#startsSentence = this.words === 0 && (bits & UPPER) !== 0;
    this.afterVerb ||= role === 'verb';
    return ++this.words > (this.time ? MAX_WORDS_IN_A_ROW : 1);
  }

  /** Reads `key=value`, and goes on behind it unless the key is a level's. */
  #pair(start: number, end: number): Header | undefined {
    const { text } = this;
    const quotedEnd = text[end + 1] === '"' || text[end + 1] === "'" ? matchEnd(QUOTED, text, end + 1) : -1;
    if (quotedEnd === 0) return { end: this.#prefixEnd };
    this.#at = quotedEnd > 0 ? quotedEnd : matchEnd(this.depth > 0 ? VALUE_IN_BRACKETS : BARE_VALUE, text, end + 1);
    this.tokens++;

    const key = text.slice(start, end).toLowerCase();
    const inHeader = this.words === 0 || (this.time !== '' && this.numbers > 0 && !this.afterVerb);
    if (!inHeader || !(BODY_LEVEL_KEYS.has(key) || key === 'at')) return undefined;
    const term = this.#vocabulary.name(text.slice(end + 1, this.#at).replace(/^["']|["',;]$/g, ''));
    // Heroku's `at` mostly names a place or a time.
    if (key === 'at' && !term?.countsAsTag) return undefined;
    return { term, end: this.#at };
  }

  #message(start: number): Header {
    POSTGRESQL_LEVEL.lastIndex = start;
    const term = this.text.includes(':  ', start) && termIn(POSTGRESQL_LEVELS, POSTGRESQL_LEVEL.exec(this.text)?.[1]);
    return term ? { term, end: POSTGRESQL_LEVEL.lastIndex } : { end: this.#prefixEnd };
  }
}
