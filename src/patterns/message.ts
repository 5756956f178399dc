import { readHeader } from '../infer/header.js';
import { MAX_HEADER_LENGTH } from '../infer/inferSeverity.js';
import { matchEnd } from '../infer/tokens.js';
import { Vocabulary } from '../levels/Vocabulary.js';
import { stripAnsi } from '../support/ansi.js';
import { firstLine } from '../support/firstLine.js';
import { MAX_MESSAGE_LENGTH } from './mask.js';

const vocabulary = new Vocabulary();

const JSON_BODY = /^\s{0,64}(?:\{\s{0,64}["}]|\[\s{0,64}(?:[{"\]]|[\d.]+\s?,)[^\n]*\]\s*$|\[\s*\n)/;
const LOGFMT_MESSAGE = /(?:^|\s)(?:msg|message)=(?:"((?:[^"\\]|\\.)*)"|(\S+))/;
/** What is left of the field that held the level or the time. */
const REST_OF_FIELD = /[^[\]\n]{0,128}\]|[)>}*]/y;
/** The fields that may stand between the level and the message. */
const FIELDS = [
  /\[[^\]\n]{0,256}\]+/,
  /\([^)\n]{0,128}\)(?=[: ])/,
  /(?<=[A-Z]):[a-z_][\w.]{0,128}:(?!\/)/,
  /[-:|>]{1,3}(?=\s)|[:|]/,
  // A timestamp, and a process id
  /\d[\d/.-]{4,9}[ T]\d\d:[\w:.,+-]+/,
  /\d+(?= {1,8}[-[]|#\d+:)(?:#\d+: \*\d+)?/,
  // A logger: any name before a separator, a qualified one before a colon, or a class
  /[\w.$#/-]{1,128}(?= {0,64}\|| {1,64}- )/,
  /[\w$/-]{1,128}(?:[.:]{1,2}[\w$/<>-]{1,128}){1,16}(?=\]|\t| {0,64}[-:] |:[A-Za-z])\]?/,
  /(?:[a-z]\w{0,64}\.){2,16}[A-Z][\w$.]{0,128}(?= )/,
];
const FIELD = new RegExp(String.raw`\s*(?:${FIELDS.map(({ source }) => source).join('|')})`, 'y');
/** Left off, so that the header behind it is read. */
const SYSLOG_PRIORITY = /^<\d{1,3}>(?:1 \S+ \S+ \S+ \S+ \S+ -?)?/;

/** The first line of the message in a body, without its header. Undefined for a structured body. */
export function messageOf(body: unknown): string | undefined {
  if (typeof body !== 'string') return undefined;
  const text = stripAnsi(body.slice(0, MAX_MESSAGE_LENGTH + MAX_HEADER_LENGTH + 1)).replace(SYSLOG_PRIORITY, '');
  if (JSON_BODY.test(text)) return undefined;
  const header = readHeader(text.slice(0, MAX_HEADER_LENGTH), vocabulary);
  if (header.jsonAt !== undefined) return undefined;

  const logfmt = /^\s*[\w.]+=/.test(text) && LOGFMT_MESSAGE.exec(text);
  if (logfmt) return logfmt[1] ?? logfmt[2];
  let start = header.end;
  if (start > 0) {
    if (text.lastIndexOf('[', start - 1) > text.lastIndexOf(']', start - 1) || /[)>}*]/.test(text.charAt(start))) {
      start = matchEnd(REST_OF_FIELD, text, start) || start;
    }
    for (let end = matchEnd(FIELD, text, start); end; end = matchEnd(FIELD, text, start)) start = end;
  }
  const lineFrom = (at: number) => firstLine(text.slice(at).trimStart());
  return lineFrom(start) || lineFrom(header.end) || lineFrom(0);
}
