/** The data model's six ranges, of four SeverityNumbers each. */
export const RANGES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'] as const;

export const ERROR = 17;

export type RangeName = (typeof RANGES)[number] | 'UNSPECIFIED';

/** Whether the value is a SeverityNumber that states a level: a whole number from 1 to 24. */
export function isSeverityNumber(value: unknown): value is number {
  return typeof value === 'number' && value >= 1 && value <= 24 && (value | 0) === value;
}

/** The name of a SeverityNumber's range: 10 is `INFO`, and 0 is `UNSPECIFIED`. */
export function rangeName(number: number): RangeName {
  return number > 0 ? (RANGES[(number - 1) >> 2] ?? 'UNSPECIFIED') : 'UNSPECIFIED';
}

/** The data model's short names, by SeverityNumber: 10 is `INFO2`. */
export const SHORT_NAMES: readonly string[] = [
  'UNSPECIFIED',
  ...RANGES.flatMap((range) => [range, ...[2, 3, 4].map((step) => range + step)]),
];

/** A level as filtering sees it. A record passes when its level's `weight` reaches the minimum's `threshold`. */
export interface Level {
  readonly number: number;
  /** The number plus a fraction, which orders the ranks that have to share a number. */
  readonly weight: number;
  readonly threshold: number;
}

/** The level of a plain SeverityNumber. It passes every ranked minimum that shares its number. */
export function levelOf(number: number): Level {
  return { number, weight: number + 0.999999, threshold: number };
}

/** On a record: never passed on. As a minimum: nothing passes. */
export const OFF: Level = { number: 0, weight: -1, threshold: Number.POSITIVE_INFINITY };

/** On a record: passes every minimum but `off`. As a minimum: only records with no level pass. */
export const UNSPECIFIED: Level = { number: 0, weight: 25, threshold: 25 };
