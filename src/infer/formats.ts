import { SCALES } from '../levels/scales.js';
import { numberTerm, type Term, termOf, type Vocabulary } from '../levels/Vocabulary.js';
import { isDigitAt } from './tokens.js';

type Alphabet = Readonly<Record<string, number>>;

/** A format whose level the general reader would miss or misread. */
interface Format {
  /** Fits its first two characters. A leading number and the character after it count as one `0`. */
  readonly starts: RegExp;
  /** Sticky, with bounded repeats only. Group 1 is the level. */
  readonly pattern: RegExp;
  /** What its levels mean, where the usual names do not say. */
  readonly levels?: Alphabet | ((found: string) => Term | undefined);
}

const SYSLOG_NAMES = Object.keys(SCALES.syslog.names);

export const MONGODB_LEVELS: Alphabet = { F: 21, E: 17, W: 13, I: 9, D: 5, D1: 5, D2: 5, D3: 5, D4: 5, D5: 5 };
export const POSTGRESQL_LEVELS: Alphabet = {
  DEBUG: 5,
  LOG: 9,
  INFO: 9,
  NOTICE: 10,
  WARNING: 13,
  ERROR: 17,
  FATAL: 21,
  PANIC: 21,
};

const FORMATS: Readonly<Record<string, Format>> = {
  syslog: {
    starts: /<\d/,
    pattern: /<(1[0-8]\d|19[01]|\d\d?)>/y,
    levels: (priority) => syslogTerm(Number(priority) % 8),
  },
  klog: { starts: /[IWEF]\d/, pattern: /([IWEF])\d{4}(?:\d{4})? \d\d:\d\d:\d\d(?:[.\d ]{1,32}[^\s\]]{1,128}\])?/y },
  logcat: {
    starts: /[VDIWEFA]\//,
    pattern: /([VDIWEFA])\/[^\s/(:][^\n/(:]{0,64}(?:\( {0,8}\d{1,8}\))?: /y,
    levels: { A: 21 },
  },
  cups: {
    starts: /[XACEWNIDd] /,
    pattern: /([XACEWNIDd]) \[\d\d\/[A-Z][a-z]{2}\/\d{4}:/y,
    levels: { X: 21, A: 19, C: 18, N: 10 },
  },
  tornado: { starts: /\[[DIWEC]/, pattern: /\[([DIWEC]) \d[\d-]{5,9} \d\d:/y, levels: { C: 21 } },
  redis: {
    starts: /0[A-Z]/,
    pattern: /(?:\d{1,8}:[MSCX] )?\d\d [A-Z][a-z]{2} (?:\d{4} )?[\d:.]{8,12} ([.*#-]) /y,
    levels: { '.': 5, '-': 6, '*': 10, '#': 13 },
  },
  npm: {
    starts: /np/,
    pattern: /npm (ERR!|error|WARN|warn|notice|http|info|verb(?:ose)?|silly?)(?!\S)/y,
    levels: { 'ERR!': 17, sill: 1 },
  },
  esxi: {
    starts: /Em|Al|Cr|Er|Wa|No|In|Db/,
    pattern: /([A-Z][a-z])\(\d{1,3}\)[ []/y,
    levels: { Em: 21, Al: 19, Cr: 18, Er: 17, Wa: 13, No: 10, In: 9, Db: 5 },
  },
  mysql: { starts: /0\[/, pattern: /\d{1,10} \[(System)\] \[MY-/y, levels: { System: 10 } },
  nestjs: { starts: /\[N/, pattern: /\[Nest\] \d{1,8} {1,4}- [^\n[]{1,40}? (LOG) /y, levels: { LOG: 9 } },
  dotnet: { starts: /fa/, pattern: /(fail): /y },
  php: {
    starts: /PH|Fa/,
    pattern: /(?:PHP |(?=Fatal))(Fatal error|Parse error|Warning|Notice|Deprecated):/y,
    levels: { 'Fatal error': 21, 'Parse error': 21, Deprecated: 13 },
  },
  'java.util.logging': {
    starts: /J[au]|Fe|Ma|A[pu]|Se|Oc|No|De/,
    pattern: /[A-Z][a-z]{2} \d\d?, \d{4} [\d:]{7,8}\s[AP]M [^\n]{1,256}\n([A-Z]{4,7}): /y,
  },
};

const formatsByStart: (Format[] | undefined)[] = new Array(128 * 128);

/** The few formats that could start here: a regular expression is slow to say no. */
function formatsAt(text: string, at: number): readonly Format[] {
  let next = at;
  while (isDigitAt(text, next)) next++;
  if (next + 1 >= text.length) return [];
  const first = next > at ? 48 : text.charCodeAt(at) & 127;
  const second = text.charCodeAt(next + 1) & 127;
  formatsByStart[first * 128 + second] ??= Object.values(FORMATS).filter(({ starts }) =>
    starts.test(String.fromCharCode(first, second)),
  );
  return formatsByStart[first * 128 + second] as Format[];
}

/** The level of a format that starts at `at`, and where that format's header ends. */
export function readFormat(text: string, at: number, vocabulary: Vocabulary): { term: Term; end: number } | undefined {
  for (const { pattern, levels = {} } of formatsAt(text, at)) {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[1];
    if (found === undefined) continue;
    const term = typeof levels === 'function' ? levels(found) : (termIn(levels, found) ?? vocabulary.name(found));
    if (term) return { term, end: pattern.lastIndex };
  }
  return undefined;
}

export function termIn(alphabet: Alphabet, found: unknown): Term | undefined {
  if (typeof found !== 'string' || !Object.hasOwn(alphabet, found)) return undefined;
  return termOf(numberTerm(alphabet[found] as number), found);
}

/** The level of syslog's 0 to 7, as a number or a digit, under its keyword. */
export function syslogTerm(severity: unknown): Term | undefined {
  const isDigit = (typeof severity === 'string' || typeof severity === 'number') && /^[0-7]$/.test(`${severity}`);
  return isDigit
    ? termOf(numberTerm(SCALES.syslog.read(Number(severity)) as number), SYSLOG_NAMES[Number(severity)])
    : undefined;
}
