import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packed, ROOT, run, scratchFolder, start } from '../support/system.js';

/** Unpacks the tarball into a project that has this one's packages, but for those in `without`. Needs no network. */
export function install(without = []) {
  const project = scratchFolder();
  const modules = join(project, 'node_modules');
  for (const folder of ['otel-severity', '@opentelemetry']) mkdirSync(join(modules, folder), { recursive: true });
  execFileSync('tar', ['-xzf', packed(), '--strip-components=1', '-C', join(modules, 'otel-severity')]);
  const names = readdirSync(join(ROOT, 'node_modules/@opentelemetry')).filter((name) => !without.includes(name));
  for (const name of ['jsonc-parser', ...names.map((each) => `@opentelemetry/${each}`)]) {
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
  }
  return { project, bin: join(modules, 'otel-severity/dist/esm/cli/main.js') };
}

let installed;

export function command() {
  installed ??= install();
  return installed;
}

export const runCommand = (args, options) => run(command().bin, args, { cwd: command().project, ...options });
export const startCommand = (args, options) => start(command().bin, args, { cwd: command().project, ...options });

export function fileWith(content, name = 'app.log') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
