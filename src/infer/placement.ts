import type { Term, Vocabulary } from '../levels/Vocabulary.js';
import { MONGODB_LEVELS, termIn } from './formats.js';
import { DIGIT, INNER_UPPER, JOINER, LOWER, matchEnd } from './tokens.js';
import { EVERYDAY_LEVEL } from './words.js';

/** What the reader has seen on its way to a token. */
export interface Place {
  readonly text: string;
  /** How many brackets are open. */
  depth: number;
  /** The timestamp seen since the line, or the part after a prefix, began: none, any, or one in ISO 8601's form. */
  time: '' | 'plain' | 'iso';
  /** Tokens since the line, or the part after a prefix, began. */
  tokens: number;
  /** Tokens since the timestamp that are bare numbers. */
  numbers: number;
  /** Tokens since the timestamp that hold letters. */
  names: number;
  /** Plain words since the last separator, which may be names or the start of the message. */
  words: number;
  /** Whether one of those words reads like a verb. */
  afterVerb: boolean;
}

/** Padding, a separator, a bracket or a timestamp: what follows a header's field, and not a word in a sentence. */
const FIELD_FOLLOWS = /\t| {2}| ?[|[\]]| [-:>]{1,2} |[ ,;]\d{2,4}[-/:.]\d\d[-/:.]|[:;,]\S/y;
const CLOSES = / {0,8}[\])>}|,:]/y;
const LOWER_CASE_WORD_FOLLOWS = / [a-z]+(?![^\s,.])/y;
const ADDRESS_BEFORE = /\.\d{1,3}\.\d{1,3} $/;
const TAG_FOLLOWS = /! | \| | {1,2}[A-Za-z]{1,32}(?:\d|[._]\w)| {1,2}[^\s:]{1,64}(?:: | {2}| \[| \S{1,64}\(\d)/y;
/** Words that a scale has as levels, and that mostly name a topic or an outcome. */
const TOPIC = /^(?:http|config|note|fail|success|fine|finer|default|unknown|any|verb|trac|crt)$/i;

/** Whether a level's name stands where a header has its level. The less a name shouts, the more its place must say. */
export function standsAsLevel(place: Place, term: Term, start: number, end: number, bits: number): boolean {
  const { text, depth, time, tokens, words } = place;
  const word = term.word as string;
  const shouts = !(bits & LOWER);
  const next = text.charAt(end);
  const isEnclosed = depth > 0 && opensField(text, start, shouts) && matchEnd(CLOSES, text, end) > 0;

  // The usual case, which is settled without a regular expression.
  if (shouts && term.countsAsTag && time && depth === 0 && words === 0 && word !== 'TRACE') return true;
  if (!term.countsAsTag && TOPIC.test(word)) {
    if (word === 'Note') return isEnclosed;
    if (word === 'http') return start === 0 && next === ':' && text.charAt(end + 1) === ' ';
    const isFine = word.startsWith('FINE');
    return (
      words === 0 &&
      (isFine || word === 'CONFIG' || word === 'SUCCESS') &&
      (time ? depth === 0 || isFine : isFine && next === ':')
    );
  }
  if (isEnclosed) return shouts || words === 0 || time !== '';
  if (shouts) {
    if (depth > 0 && words > 0) return time !== '' && words <= 2 && !place.afterVerb && next === ' ';
    if (depth > 0) return !(text.charAt(start - 1) === '(' && /\w/.test(text.charAt(start - 2)));
    // TRACE is an HTTP method too.
    if (word === 'TRACE' && text.startsWith(' /', end) && (!time || ADDRESS_BEFORE.test(text.slice(0, start))))
      return false;
    // "state: ERROR" gives a value, since no message follows.
    if (words === 0) return end < text.length || tokens > 0 || start === 0 || !text.includes(':');
    return (time !== '' && !place.afterVerb) || next === ':' || matchEnd(FIELD_FOLLOWS, text, end) > 0;
  }

  if (words > 0) return false;
  if (depth > 0)
    return (
      time !== '' && text.charAt(start - 1) === ' ' && next === ' ' && !matchEnd(LOWER_CASE_WORD_FOLLOWS, text, end)
    );
  // An indented "error: ..." is a line of a printed object.
  if (next === ':') return tokens > 0 || !/^\s/.test(text);
  if (!time && tokens > 0 && !/[|\]\t] {0,8}$/.test(text.slice(Math.max(0, start - 9), start))) return false;
  if (matchEnd(FIELD_FOLLOWS, text, end)) return true;
  if (next !== ' ' && next !== '') return false;
  if (term.countsAsTag && !EVERYDAY_LEVEL.test(word)) return true;
  if (time === '' || place.names > (time === 'iso' || word === 'info' ? 1 : 0)) return false;
  return time === 'iso' || word === 'info' || !matchEnd(LOWER_CASE_WORD_FOLLOWS, text, end);
}

/** Whether a field in brackets starts here. In `rows[error]` and `f(ERROR)` the bracket is code. */
function opensField(text: string, start: number, shouts: boolean): boolean {
  let at = start - 1;
  while (text.charAt(at) === ' ') at--;
  const opener = text.charAt(at);
  if (opener === ':' || opener === '|' || opener === ',') return shouts || at === start - 1;
  return '[(<{'.includes(opener) && (!/[A-Za-z_]/.test(text.charAt(at - 1)) || (shouts && opener === '['));
}

/** The level of a single letter, which needs a timestamp before it and brackets, ids or a tag around it. */
export function letterLevel(place: Place, letter: string, start: number, vocabulary: Vocabulary): Term | undefined {
  const { text, depth, time, numbers, words } = place;
  const end = start + letter.length;
  if (!time) return undefined;
  const isCapital = letter < 'a';
  const stands =
    depth > 0
      ? isCapital && text.charAt(start - 1) === '[' && text.charAt(end) === ']'
      : (isCapital && numbers >= 2 && words <= 1 && text.charAt(end) === ' ') ||
        (words === 0 && matchEnd(TAG_FOLLOWS, text, end) > 0);
  return stands && letter !== 't' ? (vocabulary.name(letter) ?? termIn(MONGODB_LEVELS, letter)) : undefined;
}

const FACILITY = /^(?:kern|user|mail|daemon|auth(?:priv)?|syslog|lpr|news|uucp|cron|ftp|local[0-7])\.([a-z]{3,7})$/;
const CHANNEL = /^[\w-]{1,64}\.([A-Z]{4,9})$/;
const WITH_THREAD = /(?:^|\/)([A-Z]{4,8})(?:\/|$)/;
const BETWEEN_DASHES = /^-(?:[\w.]{1,64}-)?([A-Z]{4,8})(?:-|$)/;
const BESIDE_DIGITS = /^([A-Z]{4,7})\d{4,}$/;
const NUMBERED = /^(trace|debug)\d$/i;

/** The level inside a token: `daemon.err`, Monolog's `app.ERROR:`, `[main/INFO]`, `-INFO-`, Apache's `trace5`. */
export function levelWithin(
  place: Place,
  token: string,
  end: number,
  bits: number,
  vocabulary: Vocabulary,
): Term | undefined {
  const { text, depth, time } = place;
  const next = text.charAt(end);
  let match = bits & DIGIT && token.length === 6 && (next === ':' || next === ']') ? NUMBERED.exec(token) : null;
  if (!(bits & INNER_UPPER)) match ??= time && bits & JOINER ? FACILITY.exec(token) : null;
  else if (depth > 0) match ??= token[0] === '/' ? null : WITH_THREAD.exec(token);
  else if (next === ':') match ??= CHANNEL.exec(token);
  else if (time) match ??= (token[0] === '-' ? BETWEEN_DASHES : BESIDE_DIGITS).exec(token);
  const term = match ? vocabulary.name(match[1] as string) : undefined;
  return term && !TOPIC.test(term.word as string) ? term : undefined;
}
