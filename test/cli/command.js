import { EventEmitter } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { run } from '../../src/cli/run.ts';
import { scratchFolder } from '../support/system.js';

export const lines = (...all) => `${all.flat().join('\n')}\n`;

/** Starts the command in this process. `output` grows as it writes. `terminal` names the streams that are one. */
export function startCommand(args, { env = {}, terminal = [] } = {}) {
  const output = { stdout: '', stderr: '' };
  const host = Object.assign(new EventEmitter(), { stdin: new PassThrough() });
  for (const name of ['stdout', 'stderr']) {
    const write = (text, _, done) => {
      output[name] += text;
      done();
    };
    host[name] = new Writable({ write, decodeStrings: false });
  }
  for (const name of terminal) host[name].isTTY = true;

  const before = { ...process.env };
  Object.assign(process.env, env);
  const exited = new Promise((resolve) => Object.assign(host, { exit: resolve }));
  const done = Promise.race([run(args, host), exited]).then((code) => {
    for (const name of Object.keys(env)) {
      if (name in before) process.env[name] = before[name];
      else delete process.env[name];
    }
    return { ...output, code };
  });
  return { host, output, done };
}

export function runCommand(args, { input, ...options } = {}) {
  const { host, done } = startCommand(args, options);
  host.stdin.end(input);
  return done;
}

/** What `filter --json` makes of the input. */
export async function recordsOf(input, ...args) {
  const { stdout } = await runCommand(['filter', '--json', ...args], { input });
  return stdout.split('\n').filter(Boolean).map(JSON.parse);
}

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (content, name = 'app.log') => join(folderWith({ [name]: content }), name);
