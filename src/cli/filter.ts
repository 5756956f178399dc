import { rangeName } from '../levels/severity.js';
import type { Settings } from './arguments.js';
import { contentsOf } from './contents.js';
import { readRecords } from './input.js';
import type { LineRecord } from './LineRecord.js';
import { paint, print, usesColour } from './output.js';
import { createFilter } from './pipeline.js';
import { formatTime } from './time.js';

/** Prints the records that pass. */
export async function filter({ files, options, json }: Settings): Promise<void> {
  const keep = createFilter(options);
  const format = json ? asJson : asWritten;
  await readRecords(files, (records) => print(keep(records).map(format).join('')), { patienceMillis: json ? 100 : 20 });
}

function asWritten({ text, severityNumber, isCut }: LineRecord): string {
  const shown = usesColour && !text.includes('\x1b') ? paint(text, rangeName(severityNumber ?? 0)) : text;
  return isCut ? shown : `${shown}\n`;
}

function asJson(record: LineRecord): string {
  const { severityNumber = 0, severityText } = record;
  const { body, time, span, attributes } = contentsOf(record);
  const timestamp = time && formatTime(time);
  return `${JSON.stringify({ timestamp, severityNumber, severityText, body, traceId: span?.traceId, spanId: span?.spanId, attributes })}\n`;
}
