// Coverage, accuracy and invented levels of inferSeverity, for bench/accuracy.js.
import { createHash } from 'node:crypto';
import { inferSeverity } from 'otel-severity';
import { percent, printTable } from './support.js';

const RANGES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];

/** The ranges that agree with a level as Loghub spells it. Written out, so that the library does not mark itself. */
const LOGHUB_RANGES = {
  V: ['TRACE', 'DEBUG'],
  D: ['DEBUG'],
  I: ['INFO'],
  W: ['WARN'],
  E: ['ERROR'],
  F: ['FATAL'],
  NOTICE: ['INFO'],
  WARNING: ['WARN'],
  SEVERE: ['ERROR', 'FATAL'],
};

/**
 * A third of the unfamiliar families, chosen by a hash of the name, show how the reader does on formats that it was not
 * fitted to. That holds only while nobody looks at them, so they are left out unless asked for.
 */
export const isSetAside = ({ family }) => createHash('sha256').update(family).digest()[0] % 3 === 0;

function judge({ family, line, expect }, infer) {
  const found = infer(line);
  const range = found && RANGES[(found.severityNumber - 1) >> 2];
  return { family, line, expect, range, states: expect.length > 0, right: expect.includes(range) };
}

const share = (part, whole) => `${percent(part.length, whole.length)} (${part.length}/${whole.length})`;

function row(name, results) {
  const stating = results.filter(({ states }) => states);
  const covered = stating.filter(({ range }) => range);
  const right = covered.filter((result) => result.right);
  const silent = results.filter(({ states }) => !states);
  const invented = silent.filter(({ range }) => range);
  return {
    lines: name,
    families: new Set(results.map(({ family }) => family)).size,
    coverage: share(covered, stating),
    accuracy: share(right, covered),
    invented: share(invented, silent),
  };
}

/** Loghub's lines that have a level, in the form of the others. */
function loghubLines(systems) {
  return Object.entries(systems).flatMap(([system, records]) =>
    records
      .filter(({ level }) => level)
      .map(({ line, level }) => {
        const expect = LOGHUB_RANGES[level.toUpperCase()] ?? [level.toUpperCase()];
        return { family: `loghub/${system}`, line, expect };
      }),
  );
}

/** Prints a row for each set of lines. `infer` may be another build's `inferSeverity`, to compare with. */
export function printInference(lines, systems, { unfamiliar = [], showErrors, showSetAside, infer = inferSeverity }) {
  const sets = Object.entries({
    'many formats, fitted': lines,
    'Loghub, fitted': loghubLines(systems),
    'unfamiliar, fitted': unfamiliar.filter((line) => !isSetAside(line)),
    'unfamiliar, set aside': showSetAside ? unfamiliar.filter(isSetAside) : [],
  })
    .filter(([, set]) => set.length > 0)
    .map(([name, set]) => [name, set.map((line) => judge(line, infer))]);
  if (sets.length > 0) printTable(sets.map(([name, results]) => row(name, results)));
  if (!showErrors) return;
  for (const { family, line, expect, range, states, right } of sets.flatMap(([, results]) => results)) {
    if (states ? right : !range) continue;
    console.log(`${family}: expected ${expect.join(' or ') || 'none'}, got ${range ?? 'none'}: ${line.slice(0, 200)}`);
  }
}
