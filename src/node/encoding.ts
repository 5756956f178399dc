import { isUtf8 } from 'node:buffer';

/** Windows-1252's 0x80 to 0x9F. Some releases of Node decode that encoding as Latin-1, which lacks them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Which UTF-16 a text that starts so is in, by its BOM or by the zero half of its ASCII characters. */
export function detectUtf16(start: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(start.length, 1024) >> 1;
  let [little, big] = [0, 0];
  const isText = (byte = 0) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d);
  for (let at = 0; at < pairs * 2; at += 2) {
    if (start[at + 1] === 0 && isText(start[at])) little++;
    if (start[at] === 0 && isText(start[at + 1])) big++;
  }
  return little > pairs * 0.6 ? 'utf-16le' : big > pairs * 0.6 ? 'utf-16be' : undefined;
}

/** Reads each line as UTF-8 if it is that, else as Windows-1252: a log may have had writers of both kinds. */
export function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[^\n]+/g, (line) => {
    const raw = Buffer.from(line, 'latin1');
    return isUtf8(raw)
      ? raw.toString()
      : line.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  });
}

/** A whole file's text, without its BOM. */
export function decodeFile(bytes: Buffer): string {
  const utf16 = detectUtf16(bytes);
  return (utf16 ? new TextDecoder(utf16).decode(bytes) : decodeLines(bytes)).replace(/^\ufeff/, '');
}
