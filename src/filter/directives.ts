import { isSeverityNumber, OFF } from '../levels/severity.js';
import type { Vocabulary } from '../levels/Vocabulary.js';
import { invalid } from '../support/checks.js';
import { checkLoggerRule } from '../support/LoggerRules.js';

/** A level's name or SeverityNumber, `'off'`, or directives such as `'info,db=debug'`. */
export type Minimum = string | number;

/** A minimum taken apart. Its levels are still as written, because each processor has its own names. */
export interface Directives {
  readonly base: Minimum | undefined;
  readonly loggers: readonly (readonly [rule: string, level: Minimum])[];
  /** The setting that it came from, for errors. */
  readonly source: string;
  /** Whether a number is a logger's own and needs a scale, as in LOG_LEVEL, rather than a SeverityNumber. */
  readonly nativeNumbers?: boolean;
}

export const KEEP_ALL = 0;

const SPECIAL_THRESHOLDS = new Map([
  ['all', KEEP_ALL],
  ['off', OFF.threshold],
  ['none', OFF.threshold],
  ['silent', OFF.threshold],
]);

/** The text without padding or the quotes that an env file may leave around it. */
export function unquote(text: string): string {
  const trimmed = text.trim();
  return /^(["']).*\1$/s.test(trimmed) ? trimmed.slice(1, -1).trim() : trimmed;
}

/** @throws TypeError if the minimum is not a level or a list of directives. Level names are checked later. */
export function parseDirectives(minimum: unknown, source: string): Directives {
  if (typeof minimum === 'number') return { base: minimum, loggers: [], source };
  const refuse = () => invalid(source, minimum, 'a level, "off", or directives such as "info,db=debug"');
  if (typeof minimum !== 'string') throw refuse();

  let base: string | undefined;
  const loggers: [string, string][] = [];
  for (const directive of unquote(minimum).split(',')) {
    const [first = '', level, ...rest] = directive.split('=').map(unquote);
    if (rest.length > 0 || (level === undefined && first && base)) throw refuse();
    if (level === undefined) base ||= first || undefined;
    else if (first === '*') base = level;
    else loggers.push([first, level]);
  }
  for (const [rule] of loggers) checkLoggerRule(rule);
  return { base, loggers, source };
}

/** The weight that a record needs in order to pass `level`. @throws TypeError if the level is not known. */
export function thresholdOf(
  level: unknown,
  vocabulary: Vocabulary,
  { source, nativeNumbers }: Pick<Directives, 'source' | 'nativeNumbers'>,
): number {
  const name = typeof level === 'string' ? level.trim().toLowerCase() : '';
  if (typeof level === 'number' || /^-?\d+$/.test(name)) {
    const number = Number(level);
    if (!nativeNumbers && (number === KEEP_ALL || isSeverityNumber(number))) return number;
    const term = vocabulary.onScale(number);
    if (term) return term.threshold;
    const expected = nativeNumbers
      ? 'a name, as loggers differ on what a number means'
      : 'a SeverityNumber from 1 to 24';
    throw invalid(source, level, `${expected}, or a number of the scale given in "levels"`);
  }
  const threshold = vocabulary.name(name)?.threshold ?? SPECIAL_THRESHOLDS.get(name);
  if (threshold !== undefined) return threshold;
  throw invalid(source, level, 'trace, debug, info, warn, error, fatal, off, or a name given in "levels"');
}
