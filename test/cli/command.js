import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install } from '../support/install.js';
import { run, scratchFolder, start } from '../support/system.js';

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
