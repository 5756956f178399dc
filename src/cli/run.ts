import { createRequire } from 'node:module';
import { reasonOf } from '../support/checks.js';
import { HELP, readArguments } from './arguments.js';
import { collector } from './collector.js';
import { filter } from './filter.js';
import { report } from './report/report.js';
import { send } from './send/send.js';
import { type Host, Terminal } from './Terminal.js';
import { UsageError } from './values.js';

/** Runs the command line, and returns its exit code. Never rejects. */
export async function run(args: string[], host: Host): Promise<number> {
  const terminal = new Terminal(host);
  host.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code !== 'EPIPE') terminal.complain(`cannot write the output: ${error.message}`);
    host.exit(terminal.exitCode);
  });
  host.stderr.on('error', () => {});

  try {
    const settings = readArguments(args);
    if (settings === 'help') await terminal.print(HELP);
    else if (settings === 'version') await terminal.print(`${version()}\n`);
    else await { filter, send, report, collector }[settings.command](settings, terminal);
  } catch (error) {
    terminal.complain(reasonOf(error), error instanceof UsageError ? 2 : 1);
  }
  return terminal.exitCode;
}

const version = (): string => createRequire(import.meta.url)('otel-severity/package.json').version;
