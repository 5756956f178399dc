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

/** A quarter of the families, chosen by a hash of the name, were not looked at while the reader was designed. */
const isHeldOut = (family) => createHash('sha256').update(family).digest()[0] % 4 === 0;

function judge({ family, line, expect }) {
  const found = inferSeverity(line);
  const range = found && RANGES[(found.severityNumber - 1) >> 2];
  return { family, line, expect, range, states: expect.length > 0, right: expect.includes(range) };
}

function row(name, results) {
  const stating = results.filter(({ states }) => states);
  const covered = stating.filter(({ range }) => range);
  const silent = results.filter(({ states }) => !states);
  return {
    family: name,
    lines: results.length,
    coverage: percent(covered.length, stating.length),
    accuracy: percent(covered.filter(({ right }) => right).length, covered.length),
    invented: percent(silent.filter(({ range }) => range).length, silent.length),
  };
}

export function printInference(lines, systems, { showErrors }) {
  const ofLines = lines.map(judge);
  const ofLoghub = Object.entries(systems).flatMap(([system, records]) =>
    records
      .filter(({ level }) => level)
      .map(({ line, level }) => {
        const expect = LOGHUB_RANGES[level.toUpperCase()] ?? [level.toUpperCase()];
        return judge({ family: `loghub/${system}`, line, expect });
      }),
  );
  const all = [...ofLines, ...ofLoghub];
  const families = [...new Set(all.map(({ family }) => family))];
  const ofFamily = (name) => all.filter(({ family }) => family === name);
  printTable([
    ...families.map((name) => row(name, ofFamily(name))),
    row(
      'lines, seen in design',
      ofLines.filter(({ family }) => !isHeldOut(family)),
    ),
    row(
      'lines, held out',
      ofLines.filter(({ family }) => isHeldOut(family)),
    ),
    row('lines, all', ofLines),
    row('loghub, all', ofLoghub),
    row('overall', all),
  ]);
  if (!showErrors) return;
  for (const { family, line, expect, range } of all.filter(({ states, right, range }) => (states ? !right : range))) {
    console.log(`${family}: expected ${expect.join(' or ') || 'none'}, got ${range ?? 'none'}: ${line.slice(0, 200)}`);
  }
}
