// npm run bench:cli [-- megabytes [name]]: the command against a bare readline copy, and its peak memory.
import { spawnSync } from 'node:child_process';
import { appendFileSync, closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asJson, asLogfmt, recordMaker, TEXT_LAYOUTS, WRAPPERS } from './logs.js';
import { machine, median, printTable } from './support.js';

const COMMAND = fileURLToPath(new URL('../dist/esm/cli/main.js', import.meta.url));
const COPY = `
  const out = require('node:fs').createWriteStream('', { fd: 1 });
  require('node:readline').createInterface({ input: require('node:fs').createReadStream(process.argv[1]) })
    .on('line', (line) => out.write(line + '\\n'));`;
const PRINT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

const folder = mkdtempSync(join(tmpdir(), 'otel-severity-'));
const input = join(folder, 'input.log');

function writeInput(layouts, megabytes, wrap = (line) => line) {
  const next = recordMaker();
  rmSync(input, { force: true });
  for (let written = 0; written < megabytes * 1e6; ) {
    const block = Array.from({ length: 1000 }, (_, index) => {
      const record = next();
      return `${wrap(layouts[index % layouts.length](record), record, index)}\n`;
    }).join('');
    appendFileSync(input, block);
    written += block.length;
  }
}

function runOnce(args) {
  const output = openSync(join(folder, 'output.log'), 'w');
  const start = performance.now();
  const { stderr, status } = spawnSync(process.execPath, ['--import', PRINT_USAGE, ...args, input], {
    stdio: ['ignore', output, 'pipe'],
  });
  closeSync(output);
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr);
  return { seconds: (performance.now() - start) / 1000, cpu: (userCPUTime + systemCPUTime) / 1e6, peak: maxRSS / 1024 };
}

/** Runs the commands in turns, so that a change in the machine's load meets them all. */
function measure(commands, runs) {
  const rounds = Array.from({ length: runs }, () => commands.map(runOnce));
  return commands.map((_, index) => {
    const all = (key) => rounds.map((round) => round[index][key]);
    return { seconds: median(all('seconds')), cpu: median(all('cpu')), peak: Math.max(...all('peak')) };
  });
}

const [size = 100, only = ''] = process.argv.slice(2);
const MIXED = [...TEXT_LAYOUTS, asJson, asLogfmt];
const INPUTS = [
  ['text', TEXT_LAYOUTS, size],
  ['JSON', [asJson], size],
  ['logfmt', [asLogfmt], size],
  ['mixed', MIXED, size],
  ...Object.entries(WRAPPERS).map(([name, wrap]) => [`mixed in ${name}`, MIXED, size, wrap]),
  ['mixed, long', MIXED, 10 * size],
];
const COMMANDS = [
  ['--input-type=commonjs', '-e', COPY],
  [COMMAND, 'filter', '--minimum', 'info'],
  [COMMAND, 'report'],
];

console.log(`${machine}. Times are the median of 3 runs, or one run for the long input.\n`);
try {
  printTable(
    INPUTS.filter(([name]) => new RegExp(only).test(name)).map(([name, layouts, megabytes, wrap]) => {
      writeInput(layouts, megabytes, wrap);
      const [copy, filter, report] = measure(COMMANDS, megabytes > Number(size) ? 1 : 3);
      const ratio = (one, other) =>
        `${(one.seconds / other.seconds).toFixed(2)} (CPU ${(one.cpu / other.cpu).toFixed(2)})`;
      return {
        input: `${name}, ${megabytes} MB`,
        'copy s': copy.seconds.toFixed(2),
        'filter / copy': ratio(filter, copy),
        'report / filter': ratio(report, filter),
        'filter MB': filter.peak.toFixed(0),
        'report MB': report.peak.toFixed(0),
      };
    }),
  );
} finally {
  rmSync(folder, { recursive: true });
}
