import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';
import type { SeverityOptions } from '../options.js';
import { SeverityLogRecordProcessor } from '../SeverityLogRecordProcessor.js';
import { reasonOf } from '../support/checks.js';
import { UsageError } from './arguments.js';
import type { LineRecord } from './LineRecord.js';

/** The end of a chain of processors. */
export function sinkOf(take: (record: LineRecord) => void): LogRecordProcessor {
  return {
    onEmit: (record) => take(record as unknown as LineRecord),
    forceFlush: async () => {},
    shutdown: async () => {},
  };
}

/** Returns a function that puts records through the library's processor, and gives back those that pass. */
export function createFilter(options: SeverityOptions): (records: readonly LineRecord[]) => LineRecord[] {
  let passed: LineRecord[] = [];
  let processor: SeverityLogRecordProcessor;
  try {
    processor = new SeverityLogRecordProcessor(
      sinkOf((record) => void passed.push(record)),
      options,
    );
  } catch (error) {
    throw new UsageError(
      reasonOf(error)
        .replace(/^invalid /, 'invalid --')
        .replace('"levels"', '--levels')
        .replace(/\. For a table.*/, ''),
    );
  }
  return (records) => {
    passed = [];
    for (const record of records) processor.onEmit(record.asLogRecord());
    return passed;
  };
}
