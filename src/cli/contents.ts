import { parseObject } from '../infer/fields.js';
import { ATTR_INFERRED, ATTR_ORIGINAL } from '../resolve/Stamper.js';
import { isTable } from '../support/checks.js';
import { firstLine } from '../support/firstLine.js';
import { type Fields, jsonOf, type LineRecord } from './LineRecord.js';
import { readTime, type Time } from './time.js';

const MESSAGE_KEYS = [
  'msg',
  'message',
  'Message',
  'MESSAGE',
  '@m',
  '@mt',
  '@message',
  'RenderedMessage',
  'MessageTemplate',
  'short_message',
  'body',
  'event',
  'log',
];
const TIME_KEYS = [
  'time',
  'timestamp',
  'Timestamp',
  '@timestamp',
  '@t',
  'ts',
  't',
  'asctime',
  'datetime',
  '__REALTIME_TIMESTAMP',
];
const TRACE_ID_KEYS = ['trace_id', 'traceId', 'TraceId', 'traceID', 'trace.id', '@tr'];
const SPAN_ID_KEYS = ['span_id', 'spanId', 'SpanId', 'spanID', 'span.id', '@sp'];
const TRACE_FLAGS_KEYS = ['trace_flags', 'traceFlags', 'TraceFlags'];

/** JSON that nests deeper stays text: receivers refuse it, and writing it out could overflow the stack. */
const MAX_DEPTH = 24;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** A record's parts, each in the place that the log data model has for it. */
export interface Contents {
  body: string;
  time: Time | undefined;
  span: { traceId: string; spanId: string | undefined; traceFlags: number } | undefined;
  attributes: Fields;
}

export function contentsOf(record: LineRecord): Contents {
  const { text, format } = record;
  if (format === 'text' || record.isLaterPart || isDeeperThan(MAX_DEPTH, record.attributes)) {
    const time = readTime(typeof record.body === 'string' ? record.body : undefined);
    return { body: text, time, span: undefined, attributes: ownAttributes(record) };
  }
  const structured = format === 'json' ? jsonOf(text) : firstLine(text);
  const attributes = {
    ...record.attributes,
    ...(format === 'json' && withExactIntegers(structured)),
    ...ownAttributes(record),
  };
  const take = <T>(keys: readonly string[], read: (value: unknown) => T | undefined): T | undefined => {
    for (const key of keys) {
      const value = read(attributes[key]);
      if (value === undefined) continue;
      delete attributes[key];
      return value;
    }
    return undefined;
  };
  const message = take(MESSAGE_KEYS, (value) => (typeof value === 'string' ? value : undefined));
  const time = take(TIME_KEYS, (value) => readTime(isTable(value) ? value.$date : value));
  const traceId = take(TRACE_ID_KEYS, idOf(32));
  const span = traceId && {
    traceId,
    spanId: take(SPAN_ID_KEYS, idOf(16)),
    traceFlags: take(TRACE_FLAGS_KEYS, (value) => (/^0?[0-3]$/.test(`${value}`) ? Number(value) : undefined)) ?? 0,
  };
  return {
    body: message === undefined ? text : message + text.slice(structured.length),
    time,
    span: span || undefined,
    attributes,
  };
}

/** A structured record's message, if it has one. */
export function messageField({ attributes }: LineRecord): string | undefined {
  return MESSAGE_KEYS.map((key) => attributes[key]).find((value) => typeof value === 'string');
}

function isDeeperThan(depth: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((inner) => isDeeperThan(depth - 1, inner));
}

function ownAttributes({ attributes }: LineRecord): Fields {
  return Object.fromEntries(
    [ATTR_ORIGINAL, ATTR_INFERRED].filter((key) => key in attributes).map((key) => [key, attributes[key]]),
  );
}

/** The fields again with integers past 2^53 as strings, if it has any: JSON.parse rounds ids and nanosecond times. */
function withExactIntegers(json: string): Fields | undefined {
  if (!/\d{16}/.test(json)) return undefined;
  const isRounded = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return parseObject(json.replace(STRING_OR_NUMBER, (token) => (isRounded(token) ? `"${token}"` : token)));
}

function idOf(digits: number): (value: unknown) => string | undefined {
  return (value) =>
    typeof value === 'string' && value.length === digits && /^(?!0+$)[\da-f]+$/i.test(value)
      ? value.toLowerCase()
      : undefined;
}
