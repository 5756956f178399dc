#!/usr/bin/env node
import { createRequire } from 'node:module';
import { reasonOf } from '../support/checks.js';
import { HELP, readArguments, UsageError } from './arguments.js';
import { filter } from './filter.js';
import { complain, print } from './output.js';
import { report } from './report.js';
import { send } from './send.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code !== 'EPIPE') complain(`cannot write the output: ${error.message}`);
  process.exit();
});
process.stderr.on('error', () => {});

try {
  const settings = readArguments(process.argv.slice(2));
  if (settings === 'help') await print(HELP);
  else if (settings === 'version')
    await print(`${createRequire(import.meta.url)('otel-severity/package.json').version}\n`);
  else await { filter, send, report }[settings.command](settings);
} catch (error) {
  complain(reasonOf(error), error instanceof UsageError ? 2 : 1);
}
