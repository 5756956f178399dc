import { BODY_LEVEL_KEYS } from '../infer/fields.js';
import { RANGES, type RangeName, rangeName } from '../levels/severity.js';
import { PatternLogRecordProcessor } from '../patterns/PatternLogRecordProcessor.js';
import type { PatternSummary } from '../patterns/PatternMiner.js';
import { ATTR_INFERRED } from '../resolve/Stamper.js';
import { detach } from '../support/memoize.js';
import { messageField } from './contents.js';
import type { LineRecord } from './LineRecord.js';
import { sinkOf } from './pipeline.js';

const MAX_UNKNOWN_NAMES = 100;
const MAX_NAME_LENGTH = 40;

export interface Amount {
  records: number;
  bytes: number;
}

export interface Saving extends Amount {
  minimum: string;
  money?: number;
}

/** What `report --json` prints. */
export interface Report extends Amount {
  version: 1;
  severities: Record<RangeName, Amount>;
  levels: { stated: number; inferred: number; missing: number };
  unknownLevels: { name: string; records: number }[];
  patterns: PatternSummary[];
  savings: Saving[];
  /** What the minimum in force drops. */
  chosen?: Saving;
}

export function sumOf(amounts: readonly Amount[]): Amount {
  return amounts.reduce((sum, { records, bytes }) => ({ records: sum.records + records, bytes: sum.bytes + bytes }), {
    records: 0,
    bytes: 0,
  });
}

export function sizeOf({ text, isCut }: LineRecord): Amount {
  return { records: 1, bytes: Buffer.byteLength(text) + (isCut ? 0 : 1) };
}

/** Counts records that have their severity. */
export class Tally {
  readonly severities = Object.fromEntries(
    [...RANGES, 'UNSPECIFIED'].map((range) => [range, sumOf([])]),
  ) as Report['severities'];
  readonly levels = { stated: 0, inferred: 0, missing: 0 };
  readonly #unknown = new Map<string, number>();
  readonly #patterns = new PatternLogRecordProcessor(
    sinkOf(() => {}),
    { extractValues: false },
  );

  /** `hasLevel` says whether the severity is the record's own, and not that of `--unspecified`. */
  add(record: LineRecord, hasLevel: boolean): void {
    const range = rangeName(record.severityNumber ?? 0);
    this.severities[range] = sumOf([this.severities[range], sizeOf(record)]);
    if (!hasLevel) this.#noteUnknownName(record);
    // A key in JSON or logfmt states a level, wherever the library finds it.
    this.levels[
      !hasLevel ? 'missing' : record.format === 'text' && record.attributes[ATTR_INFERRED] ? 'inferred' : 'stated'
    ]++;

    if (record.isLaterPart) return;
    if (record.format === 'json') record.body = messageField(record) ?? record.body;
    this.#patterns.onEmit(record.asLogRecord());
  }

  #noteUnknownName({ attributes }: LineRecord): void {
    const key = Object.keys(attributes).find((name) => BODY_LEVEL_KEYS.has(name.toLowerCase()));
    const value = key && attributes[key];
    if (value === '' || (typeof value !== 'string' && typeof value !== 'number')) return;
    const name = detach(String(value).slice(0, MAX_NAME_LENGTH));
    const count = this.#unknown.get(name) ?? 0;
    if (count > 0 || this.#unknown.size < MAX_UNKNOWN_NAMES) this.#unknown.set(name, count + 1);
  }

  unknownLevels(): Report['unknownLevels'] {
    return Array.from(this.#unknown, ([name, records]) => ({ name, records })).sort((a, b) => b.records - a.records);
  }

  patterns(count: number): PatternSummary[] {
    return this.#patterns
      .patterns()
      .slice(0, count)
      .map(({ workload: _, ...pattern }) => pattern);
  }
}
