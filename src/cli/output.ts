import type { RangeName } from '../levels/severity.js';

const COLOURS: Partial<Record<RangeName, string>> = { TRACE: '90', DEBUG: '2', WARN: '33', ERROR: '31', FATAL: '1;31' };

const { NO_COLOR, TERM } = process.env;
export const usesColour = process.stdout.isTTY === true && !NO_COLOR && TERM !== 'dumb';

export function paint(text: string, range: RangeName): string {
  const colour = usesColour && COLOURS[range];
  return colour ? `\x1b[${colour}m${text}\x1b[0m` : text;
}

/** Writes to stdout, and settles once the reader has room for more. */
export async function print(text: string): Promise<void> {
  if (text !== '' && !process.stdout.write(text)) await new Promise((resolve) => process.stdout.once('drain', resolve));
}

/** Writes one line to stderr, over the progress line if there is one. */
export function tell(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}otel-severity: ${escapeControls(message)}\n`);
}

/** As `tell`, and makes the command fail in the end. */
export function complain(message: string, exitCode = 1): void {
  tell(message);
  process.exitCode = exitCode;
}

/** Text that cannot move the cursor, change colours or reorder a line. It stays valid inside a JSON string. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export const formatCount = (count: number) => count.toLocaleString('en-US');

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${' kMGT'[power]}B`;
}
