import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const folders = [];
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  folders.push(mkdtempSync(join(process.env.SCRATCH_ROOT ?? tmpdir(), 'otel-severity-')));
  return folders.at(-1);
}

/** Starts a program. `output` grows as it writes, and `done` gives all of it with the exit code. */
export function start(command, args, { env, cwd = ROOT } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {});
  return { child, output, done: once(child, 'close').then(([code]) => ({ ...output, code })) };
}

export function run(command, args, { input, ...options } = {}) {
  const { child, done } = start(command, args, options);
  child.stdin.end(input);
  return done;
}

export const runNode = (args, options) => run(process.execPath, args, options);

export async function until(condition) {
  for (let waited = 0; !condition(); waited += 10) {
    if (waited > 15_000) throw new Error(`never came true: ${condition}`);
    await sleep(10);
  }
}

let tarball;

/** The package as `npm pack` makes it, of the build that precedes every test run. */
export function packed() {
  if (tarball) return tarball;
  const folder = scratchFolder();
  const output = execFileSync('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  tarball = join(folder, output.trim().split('\n').at(-1));
  return tarball;
}
