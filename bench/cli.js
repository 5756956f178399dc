// npm run bench:cli: the command against a bare readline copy, and its peak memory.
import { spawnSync } from 'node:child_process';
import { appendFileSync, closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asJson, asLogfmt, recordMaker, TEXT_LAYOUTS } from './logs.js';
import { machine, median, printTable } from './support.js';

const COMMAND = fileURLToPath(new URL('../dist/esm/cli/main.js', import.meta.url));
const COPY = `
  const out = require('node:fs').createWriteStream('', { fd: 1 });
  require('node:readline').createInterface({ input: require('node:fs').createReadStream(process.argv[1]) })
    .on('line', (line) => out.write(line + '\\n'));`;
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const folder = mkdtempSync(join(tmpdir(), 'otel-severity-'));
const input = join(folder, 'input.log');

function writeInput(layouts, megabytes) {
  const next = recordMaker();
  rmSync(input, { force: true });
  for (let written = 0; written < megabytes * 1e6; ) {
    const block = Array.from({ length: 1000 }, (_, index) => `${layouts[index % layouts.length](next())}\n`).join('');
    appendFileSync(input, block);
    written += block.length;
  }
}

function measure(args, runs) {
  const results = Array.from({ length: runs }, () => {
    const output = openSync(join(folder, 'output.log'), 'w');
    const start = performance.now();
    const { stderr, status } = spawnSync(process.execPath, ['--import', PRINT_PEAK, ...args, input], {
      stdio: ['ignore', output, 'pipe'],
    });
    closeSync(output);
    if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
    return { seconds: (performance.now() - start) / 1000, peak: Number(stderr) / 1024 };
  });
  return { seconds: median(results.map(({ seconds }) => seconds)), peak: Math.max(...results.map(({ peak }) => peak)) };
}

const MIXED = [...TEXT_LAYOUTS, asJson, asLogfmt];
const INPUTS = [
  ['text', TEXT_LAYOUTS, 100],
  ['JSON', [asJson], 100],
  ['logfmt', [asLogfmt], 100],
  ['mixed', MIXED, 100],
  ['mixed', MIXED, 1000],
];

console.log(`${machine}. Seconds are the median of 3 runs, or one run for 1,000 MB.\n`);
try {
  printTable(
    INPUTS.map(([name, layouts, megabytes]) => {
      writeInput(layouts, megabytes);
      const runs = megabytes > 100 ? 1 : 3;
      const copy = measure(['--input-type=commonjs', '-e', COPY], runs);
      const filter = measure([COMMAND, 'filter', '--minimum', 'info'], runs);
      const report = measure([COMMAND, 'report'], 1);
      return {
        input: `${name}, ${megabytes} MB`,
        'copy s': copy.seconds.toFixed(2),
        'filter s': filter.seconds.toFixed(2),
        ratio: (filter.seconds / copy.seconds).toFixed(2),
        'filter MB': filter.peak.toFixed(0),
        'report s': report.seconds.toFixed(2),
        'report MB': report.peak.toFixed(0),
      };
    }),
  );
} finally {
  rmSync(folder, { recursive: true });
}
