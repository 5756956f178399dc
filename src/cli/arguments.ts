import { parseArgs } from 'node:util';
import { SCALES } from '../levels/scales.js';
import type { Levels } from '../levels/Vocabulary.js';
import type { SeverityOptions } from '../options.js';

export const HELP = `Usage: otel-severity <command> [options] [file ...]

Reads text, logfmt and JSON logs from files, gzip files or standard input (no file, or -).

Commands:
  filter   print the records that reach the minimum
  send     export them over OTLP/HTTP, set up by the OTEL_EXPORTER_OTLP_* variables
  report   show what the logs hold, and what each minimum would save

Options:
  -m, --minimum <level>      a level, or directives such as info,db=debug
                             (default: OTEL_SEVERITY_MINIMUM, then LOG_LEVEL, else keep all)
  -l, --levels <levels>      a scale, or your own names such as audit=info2; may be repeated
                             (${Object.keys(SCALES).join(', ')})
      --unspecified <what>   for a record with no level: keep (default), drop, or a level
      --json                 filter, report: write JSON
      --service <name>       send: the service.name (default: OTEL_SERVICE_NAME)
      --price-per-gb <price> report: show savings in money too
      --top <count>          report: how many patterns to show (default: 8)
  -h, --help
  -v, --version

Examples:
  rails server | otel-severity filter --minimum warn
  otel-severity send --service billing --levels serilog app.log
  otel-severity report --minimum info --price-per-gb 0.50 logs/*.log
`;

const COMMANDS = ['filter', 'send', 'report'] as const;
type Command = (typeof COMMANDS)[number];

const FLAGS = {
  minimum: { type: 'string', short: 'm' },
  levels: { type: 'string', short: 'l', multiple: true },
  unspecified: { type: 'string' },
  json: { type: 'boolean' },
  service: { type: 'string' },
  'price-per-gb': { type: 'string' },
  top: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const ONLY_FOR: Partial<Record<string, readonly Command[]>> = {
  json: ['filter', 'report'],
  service: ['send'],
  'price-per-gb': ['report'],
  top: ['report'],
};

export interface Settings {
  command: Command;
  files: string[];
  options: SeverityOptions;
  json: boolean;
  service: string | undefined;
  pricePerGb: number | undefined;
  top: number;
}

/** The command line is wrong. */
export class UsageError extends Error {
  constructor(message: string) {
    super(`${message}. See otel-severity --help`);
  }
}

export function readArguments(args: string[]): Settings | 'help' | 'version' {
  const { values, positionals } = parse(args);
  const [name, ...files] = positionals;
  if (values.help || name === 'help') return 'help';
  if (values.version) return 'version';

  const command = COMMANDS.find((known) => known === name);
  if (!command)
    throw new UsageError(`${name ? `unknown command "${name}"` : 'no command'}: expected filter, send or report`);
  for (const [flag, value] of Object.entries(values)) {
    if (ONLY_FOR[flag]?.includes(command) === false) throw new UsageError(`--${flag} is not an option of ${command}`);
    if (value === '') throw new UsageError(`--${flag} needs a value`);
  }
  if (files.length === 0 && process.stdin.isTTY) throw new UsageError('no input: name a file, or pipe logs in');

  return {
    command,
    files: files.length > 0 ? files : ['-'],
    options: {
      minimum: values.minimum,
      levels: values.levels && readLevels(values.levels),
      unspecified: values.unspecified,
    },
    json: values.json ?? false,
    service: values.service,
    pricePerGb: readNumber('price-per-gb', values['price-per-gb'], /^(?:\d+\.?\d*|\.\d+)$/, 'a number such as 0.50'),
    top: readNumber('top', values.top, /^\d+$/, 'a whole number') ?? 8,
  };
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const [firstSentence = ''] = (error as Error).message.split(/\.\s|\.$/);
    throw new UsageError(firstSentence.charAt(0).toLowerCase() + firstSentence.slice(1));
  }
}

function readLevels(lists: string[]): Levels {
  return lists
    .flatMap((list) => list.split(','))
    .map((item) => {
      const [, name, level] = /^([^=]+)=(.*)$/.exec(item) ?? [];
      if (name !== undefined && level !== undefined) return { [name]: /^\d+$/.test(level) ? Number(level) : level };
      const scale = item.trim().toLowerCase();
      if (Object.hasOwn(SCALES, scale)) return scale as keyof typeof SCALES;
      throw new UsageError(
        `invalid --levels "${item}": expected name=level, or one of ${Object.keys(SCALES).join(', ')}`,
      );
    });
}

function readNumber(flag: string, text: string | undefined, form: RegExp, expected: string): number | undefined {
  if (text !== undefined && !form.test(text)) throw new UsageError(`invalid --${flag} "${text}": expected ${expected}`);
  return text === undefined ? undefined : Number(text);
}
