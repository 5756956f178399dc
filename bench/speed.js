// npm run bench [-- <data folder>] [--rounds 5] [--only <part of a name>]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { machine, median, printTable } from './support.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, only: { type: 'string', default: '' } },
});

/** [contender, what it is compared with, the highest ratio aimed at] */
const COMPARISONS = [
  ['pino, gated', 'pino, open', 1 / 30],
  ['pino, gated', 'pino, closed'],
  ['winston, gated', 'winston, open', 1 / 30],
  ['winston, gated', 'winston, closed'],
  ['kept, numbered', 'pass-through', 1.2],
  ['kept, tagged error', 'pass-through, tagged', 1.3],
  ['kept, tagged warning', 'pass-through, tagged', 1.3],
  ['dropped', 'one comparison in enabled()', 1.5],
  ['dropped', 'filter in onEmit'],
  ['dropped', 'loggerConfigurator'],
  ['sample, a tenth kept', 'pass-through, in a trace', 1.5],
  ['sample, all kept', 'pass-through, in a trace', 1.5],
  ['holdUntilError, passed', 'pass-through, in a trace', 1.5],
  ['holdUntilError, held', 'pass-through, in a trace', 1.5],
  ['meterProvider', 'pass-through', 1.5],
  ['collapseRepeats, no repeat', 'pass-through, unrepeated', 1.6],
  ['1,000 overrides', '1 override', 1.2],
  ['kept, numbered', 'kept, numbered, infer off'],
  ['inferSeverity, text lines', 'pass-through', 1.3],
  ...(positionals[0] ? [['inferSeverity, Loghub', 'pass-through', 1.3]] : []),
  ['inferSeverity, 10 MB body', 'inferSeverity, short body'],
  ['PatternMiner.add', 'pass-through', 5],
  ['add, 200,000 lines', 'add, 20,000 lines'],
].filter(([name]) => name.includes(values.only));

const script = fileURLToPath(new URL('contenders.js', import.meta.url));
const times = new Map(COMPARISONS.flatMap(([ours, other]) => [ours, other].map((name) => [name, []])));
// Round after round, so that a busy moment of the machine does not fall on one contender alone.
for (let round = 0; round < Number(values.rounds); round++) {
  for (const [name, list] of times) list.push(Number(execFileSync(process.execPath, [script, name, ...positionals])));
}

console.log(`${machine}. Nanoseconds per operation: the median of ${values.rounds} processes' fastest samples.\n`);
printTable(
  COMPARISONS.map(([name, other, target]) => {
    const [time, otherTime] = [median(times.get(name)), median(times.get(other))];
    const ratio = time / otherTime;
    return {
      contender: name,
      ns: time.toFixed(1),
      against: other,
      'its ns': otherTime.toFixed(1),
      ratio: ratio.toFixed(3),
      target: target ? `${target.toFixed(3)} ${ratio <= target ? 'met' : 'MISSED'}` : '',
    };
  }),
);
