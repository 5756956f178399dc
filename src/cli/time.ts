/** Seconds and nanoseconds since the epoch, as the SDK has them. */
export type Time = [seconds: number, nanos: number];

const ISO_TIME = /^\[?(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d{1,9})\d*)?(?: ?(Z|UTC|[+-]\d\d:?\d\d)(?![\w:]))?/;
const EPOCH = /^(\d{10})(\d{3}|\d{6}|\d{9})?(?:\.(\d+))?$/;

/** Reads a leading ISO 8601 time (local if it has no zone), or an epoch in seconds, milli-, micro- or nanoseconds. */
export function readTime(value: unknown): Time | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const [, seconds, finer = '', decimals = ''] = EPOCH.exec(`${value}`) ?? [];
  if (seconds) return [Number(seconds), nanosOf(finer + decimals)];
  const [, date, clock, fraction = '', zone = ''] = ISO_TIME.exec(`${value}`) ?? [];
  const millis = Date.parse(`${date}T${clock}${zone.replace('UTC', 'Z').replace(/(\d\d)(\d\d)$/, '$1:$2')}`);
  return date && millis >= 0 ? [millis / 1000, nanosOf(fraction)] : undefined;
}

function nanosOf(fraction: string): number {
  return Number(fraction.slice(0, 9).padEnd(9, '0'));
}

export function timeOfMillis(millis: number): Time {
  return [Math.floor(millis / 1000), (millis % 1000) * 1e6];
}

export function formatTime([seconds, nanos]: Time): string {
  const fraction = String(nanos)
    .padStart(9, '0')
    .replace(/(?:000){1,2}$/, '');
  return `${new Date(seconds * 1000).toISOString().slice(0, -4)}${fraction}Z`;
}
