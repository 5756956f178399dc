/** What a token is made of, as bits. */
export const LOWER = 1;
export const UPPER = 2;
export const DIGIT = 4;
export const JOINER = 8;
/** A capital that is not the token's first character. */
export const INNER_UPPER = 16;
/** Holds a time of day. */
export const CLOCK = 32;

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[a-z]/.test(character)) return LOWER;
  if (/[A-Z]/.test(character)) return UPPER;
  if (/\d/.test(character)) return DIGIT;
  return /[-_./\\@$%&+?^]/.test(character) ? JOINER : 0;
});

/** A character's class, or 0 for one that parts tokens: white space, punctuation, symbols and emoji. */
export function classOf(code: number): number {
  if (code < 128) return CLASSES[code] as number;
  return (code >= 0xc0 && code < 0x2000) || (code >= 0x3040 && code < 0xd800) ? LOWER : 0;
}

const COLON = 58;
const COMMA = 44;
const DASH = 45;

/** The bits that a character adds inside a token, or 0 for one that needs a closer look. */
const INNER_CLASSES = CLASSES.map((bits, code) => (code === DASH ? 0 : bits === UPPER ? UPPER | INNER_UPPER : bits));

/** Reads the token at `start`, and returns its end times 64 plus its bits: one number, so that nothing is allocated. */
export function scanToken(text: string, start: number): number {
  let bits = classOf(text.charCodeAt(start));
  let end = start + 1;
  for (const { length } = text; end < length; end++) {
    const code = text.charCodeAt(end);
    const inner = code < 128 ? (INNER_CLASSES[code] as number) : classOf(code);
    if (inner !== 0) {
      bits |= inner;
    } else if (code === DASH) {
      if (bits & CLOCK && !isDigitAt(text, end + 1)) break;
      bits |= JOINER;
    } else {
      if ((code !== COLON && code !== COMMA) || !isDigitAt(text, end - 1) || !isDigitAt(text, end + 1)) break;
      if (code === COLON && isDigitAt(text, end + 2) && !isDigitAt(text, end + 3)) bits |= CLOCK;
    }
  }
  return end * 64 + bits;
}

export function isDigitAt(text: string, at: number): boolean {
  return at < text.length && (text.charCodeAt(at) - 48) >>> 0 < 10;
}

/** Where the sticky pattern's match at `at` ends, or 0 if there is none. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : 0;
}
