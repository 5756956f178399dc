import { isTable } from '../support/checks.js';
import { type Form, type Token, tokenOf } from './form.js';
import { KINDS, type Kind } from './kinds.js';
import { COUNTED_RANGES, Pattern } from './Pattern.js';

const FORMAT = 'otel-severity/patterns';
const VERSION = 1;

/** What a miner has learned, ready for `JSON.stringify`. */
export interface MinerState {
  format: string;
  version: number;
  patterns: unknown[];
}

export function saveState(patterns: Iterable<Pattern>, now: number): MinerState {
  const saveToken = ({ text, kind, wide, spaced }: Token) => ({
    ...(kind ? { kind } : { text }),
    ...(wide !== undefined && { wide }),
    spaced,
  });
  return {
    format: FORMAT,
    version: VERSION,
    patterns: Array.from(patterns, ({ template, form, counts, lastSeen }) => ({
      template: template.text,
      counts: [...counts],
      idle: now - lastSeen,
      words: form.words.map(saveToken),
      gaps: form.gaps.map((gap) => gap.map(saveToken)),
    })),
  };
}

/** The patterns of a saved state or of its JSON text, as at a message count of 0. @throws TypeError with the cause. */
export function loadState(saved: unknown): Pattern[] {
  let state = saved;
  try {
    if (typeof saved === 'string') state = JSON.parse(saved.trim());
  } catch (error) {
    throw refusal(`it is not JSON (${(error as Error).message})`);
  }
  if (!isTable(state) || state.format !== FORMAT) throw refusal(`it has no "format": "${FORMAT}"`);
  if (state.version !== VERSION) {
    const isNewer = typeof state.version === 'number' && state.version > VERSION;
    throw refusal(
      isNewer
        ? `its version, ${state.version}, is newer than ${VERSION}: upgrade otel-severity`
        : 'its version is damaged',
    );
  }
  if (!Array.isArray(state.patterns)) throw refusal('its list of patterns is damaged');
  return state.patterns.map((entry, index) => {
    const pattern = loadPattern(entry);
    if (!pattern) throw refusal(`pattern ${index + 1} is damaged`);
    return pattern;
  });
}

const refusal = (cause: string) => new TypeError(`otel-severity: cannot restore the saved patterns: ${cause}`);
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

function loadPattern(entry: unknown): Pattern | undefined {
  if (!isTable(entry)) return undefined;
  const { counts, idle, template } = entry;
  const form = loadForm(entry.words, entry.gaps);
  if (!form || !isCount(idle) || !Array.isArray(counts) || counts.length !== COUNTED_RANGES.length) return undefined;
  const pattern = new Pattern(form);
  pattern.addCounts(counts);
  pattern.lastSeen = -idle;
  return counts.every(isCount) && pattern.template.text === template ? pattern : undefined;
}

function loadForm(savedWords: unknown, savedGaps: unknown): Form | undefined {
  const words = loadTokens(savedWords);
  if (!words?.every(({ text }) => text) || !Array.isArray(savedGaps) || savedGaps.length !== words.length + 1)
    return undefined;
  const gaps = savedGaps.map(loadTokens);
  const isGap = (gap?: Token[]): gap is Token[] =>
    gap !== undefined && gap.filter(({ wide }) => wide !== undefined).length <= 1;
  return gaps.every(isGap) ? { words, gaps } : undefined;
}

function loadTokens(saved: unknown): Token[] | undefined {
  if (!Array.isArray(saved) || !saved.every(isTable)) return undefined;
  const tokens: Token[] = [];
  for (const { text, kind, wide, spaced } of saved) {
    if (typeof spaced !== 'boolean') return undefined;
    if (typeof text === 'string' && text !== '') tokens.push(tokenOf(text, spaced));
    else if (KINDS.includes(kind as Kind) && (wide === undefined || isCount(wide)))
      tokens.push(tokenOf('', spaced, kind as Kind, wide));
    else return undefined;
  }
  return tokens;
}
