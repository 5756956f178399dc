import { createReadStream, fstatSync, type Stats, statSync } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { reasonOf } from '../support/checks.js';
import { later } from '../support/timer.js';
import { Assembler } from './Assembler.js';
import { MAX_LINE_BYTES, textOf } from './bytes.js';
import type { LineRecord } from './LineRecord.js';
import { complain, tell } from './output.js';
import { Progress } from './Progress.js';

export interface InputOptions {
  /** How long a live pipe's last record waits for a continuation. Default: until the next line. */
  patienceMillis?: number;
  showsProgress?: boolean;
  /** Ends the reading, with what has been read. */
  stop?: AbortSignal;
}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** Hands the files' records to `take`, and reads on only when that has settled. Returns how many files were read. */
export async function readRecords(
  files: readonly string[],
  take: (records: LineRecord[]) => void | Promise<void>,
  options: InputOptions = {},
): Promise<number> {
  const sizes = files.map(sizeOf);
  const total = sizes.reduce((sum, size) => (sum === undefined || size === undefined ? undefined : sum + size), 0);
  const progress = options.showsProgress ? new Progress(total) : undefined;
  let filesRead = 0;
  for (const [index, file] of files.entries()) {
    const name = file === '-' ? 'standard input' : file;
    const isLive = sizes[index] === undefined;
    const assembler = new Assembler((line) =>
      tell(`${name}:${line}: the line is over ${MAX_LINE_BYTES / 2 ** 20} MiB, and is passed on in parts`),
    );
    const blocks = textOf(chunksOf(file, options.stop, progress));
    for (;;) {
      const next = blocks.next().catch((error: NodeJS.ErrnoException) => error);
      if (isLive && assembler.isWaiting && (await outlasts(next, options.patienceMillis)))
        await take(assembler.flush());
      const result = await next;
      if (result instanceof Error) complain(`cannot read ${name}: ${REASONS[result.code ?? ''] ?? reasonOf(result)}`);
      else if (result.done) filesRead++;
      if (result instanceof Error || result.done) break;
      await take(assembler.push(result.value));
    }
    await take(assembler.flush());
    if (options.stop?.aborted && !isLive) complain(`stopped before the end of ${name}`);
  }
  progress?.clear();
  return filesRead;
}

/** Undefined for a pipe, or for a file that reading will complain of. */
function sizeOf(file: string): number | undefined {
  let stats: Stats;
  try {
    stats = file === '-' ? fstatSync(0) : statSync(file);
  } catch {
    return undefined;
  }
  return stats.isFile() ? stats.size : undefined;
}

async function* chunksOf(
  file: string,
  stop: AbortSignal | undefined,
  progress: Progress | undefined,
): AsyncGenerator<Buffer> {
  const stream: Readable = file === '-' ? process.stdin : createReadStream(file);
  try {
    for await (const chunk of stop ? addAbortSignal(stop, stream) : stream) {
      progress?.advance(chunk.length);
      yield chunk;
    }
  } catch (error) {
    if (!stop?.aborted) throw error;
  }
}

function outlasts(promise: Promise<unknown>, millis: number | undefined): Promise<boolean> {
  if (millis === undefined) return Promise.resolve(false);
  return new Promise((resolve) => {
    const cancel = later(millis, () => resolve(true));
    promise.then(() => {
      cancel();
      resolve(false);
    });
  });
}
