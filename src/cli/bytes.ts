import { isUtf8 } from 'node:buffer';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { decodeLines, detectUtf16 } from '../node/encoding.js';

type Chunks = AsyncIterable<Buffer>;

export const MAX_LINE_BYTES = 4 * 1024 * 1024;

const NEWLINE = 0x0a;
const SNIFFED_BYTES = 4096;

/** A stream's text, in blocks of whole lines. Only the last block, or a piece of an overlong line, lacks a newline. */
export async function* textOf(source: Chunks): AsyncGenerator<string> {
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  try {
    for await (const chunk of withNewlines(await toSingleBytes(source))) {
      const cut = chunk.lastIndexOf(NEWLINE) + 1;
      if (cut > 0 && pendingBytes + chunk.indexOf(NEWLINE) <= MAX_LINE_BYTES) {
        yield decodeLines(Buffer.concat([...pending, chunk.subarray(0, cut)]));
        [pending, pendingBytes] = [[chunk.subarray(cut)], chunk.length - cut];
      } else if (pendingBytes + chunk.length <= MAX_LINE_BYTES) {
        pending.push(chunk);
        pendingBytes += chunk.length;
      } else {
        const all = Buffer.concat([...pending, chunk]);
        let end = MAX_LINE_BYTES;
        // Not in the middle of a character.
        while (end > MAX_LINE_BYTES - 3 && ((all[end] as number) & 0xc0) === 0x80) end--;
        yield decodeLines(all.subarray(0, end));
        const rest = Math.max(end, all.lastIndexOf(NEWLINE) + 1);
        if (rest > end) yield decodeLines(all.subarray(end, rest));
        [pending, pendingBytes] = [[all.subarray(rest)], all.length - rest];
      }
    }
  } finally {
    // Also after a fault, so that what was read is not lost.
    if (pendingBytes > 0) yield `${decodeLines(Buffer.concat(pending))}\n`;
  }
}

/** Undoes gzip and UTF-16. @throws if the content is not text. */
async function toSingleBytes(source: Chunks): Promise<Chunks> {
  const [start, chunks] = await peek(source);
  if (start[0] === 0x1f && start[1] === 0x8b) {
    return toSingleBytes(
      pipeline(Readable.from(chunks, { objectMode: false }), createGunzip({ chunkSize: 65_536 }), () => {}),
    );
  }
  const utf16 = detectUtf16(start);
  if (utf16) return transcode(chunks, new TextDecoder(utf16));
  if (isBinary(start.subarray(0, SNIFFED_BYTES))) throw new Error('it is a binary file, not a log');
  return chunks;
}

/** The first bytes, and a stream that still has them. A file that was truncated under its writer starts with zeros. */
async function peek(source: Chunks): Promise<[Buffer, Chunks]> {
  const iterator = source[Symbol.asyncIterator]();
  let start: Buffer = Buffer.alloc(0);
  let sawZeros = false;
  while (start.length < 4 && !start.includes(NEWLINE)) {
    const { done, value } = await iterator.next();
    if (done) break;
    start = Buffer.concat([start, value]);
    if (start[0] !== 0 || (!sawZeros && (start.length < 16 || start.subarray(0, 16).some(Boolean)))) continue;
    sawZeros = true;
    const first = start.findIndex(Boolean);
    start = start.subarray(first < 0 ? start.length : first);
  }
  async function* chunks() {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [sawZeros && start.length === 0 ? Buffer.alloc(1) : start, chunks()];
}

async function* transcode(chunks: Chunks, decoder: InstanceType<typeof TextDecoder>): Chunks {
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Where a stream starts with more lone carriage returns than newlines, they are its line ends. */
async function* withNewlines(chunks: Chunks): Chunks {
  let endsInReturns: boolean | undefined;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    const count = (pattern: RegExp) => chunk.toString('latin1').split(pattern).length;
    endsInReturns ??= count(/\r(?![\r\n])/) > count(/\n/);
    yield endsInReturns ? Buffer.from(chunk.toString('latin1').replaceAll('\r', '\n'), 'latin1') : chunk;
  }
}

/** A stray control character does not make a log binary. */
function isBinary(start: Buffer): boolean {
  const controls = start.filter((byte) => byte < 0x07 || (byte > 0x0d && byte < 0x20 && byte !== 0x1b)).length;
  if (controls * 25 <= start.length) return false;
  return !isUtf8(start) || (start.includes(0) && controls * 8 > start.length);
}
