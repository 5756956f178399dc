import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';

/** Serilog's and .NET's levels, by their number in the enumeration. 6 is .NET's `None`. */
const ENUMERATED_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'off'];

/** One directive of a levels file, with where it stands. */
export interface Setting {
  readonly directive: string;
  readonly offset: number;
}

/** What is wrong in a levels file, and where. */
export class LevelsFileError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** The directives in our own form, Serilog's or .NET's, in that order of choice. @throws LevelsFileError */
export function readLevelsFile(text: string): Setting[] {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new LevelsFileError(`not JSON: ${cause}`, errors[0].offset);
  }
  const [minimum, overrides] = [child(root, 'minimum'), child(root, 'overrides')];
  if (minimum || overrides) {
    const loggers = entriesOf(overrides).map(([rule, level]) => setting(level, rule));
    return minimum ? [setting(minimum), ...loggers] : loggers;
  }

  const serilog = child(child(root, 'Serilog'), 'MinimumLevel');
  if (serilog) return readSerilog(serilog, child(child(root, 'Serilog'), 'LevelSwitches'));

  const dotnet = child(child(root, 'Logging'), 'LogLevel');
  if (dotnet) {
    const loggers = entriesOf(dotnet).filter(([rule]) => rule.toLowerCase() !== 'default');
    return inDotnet(child(dotnet, 'Default'), loggers);
  }
  throw new LevelsFileError(
    'found none of "minimum", "overrides", Serilog.MinimumLevel and Logging.LogLevel',
    root?.offset ?? 0,
  );
}

function readSerilog(minimum: Node, switches: Node | undefined): Setting[] {
  if (minimum.type !== 'object') return inDotnet(minimum, []);
  const resolve = (level: Node) => {
    const name = String(level.value).replace(/^\$/, '');
    return child(switches, `$${name}`) ?? child(switches, name) ?? level;
  };
  const base = child(minimum, 'ControlledBy') ?? child(minimum, 'Default');
  const loggers = entriesOf(child(minimum, 'Override')).map(([rule, level]): [string, Node] => [rule, resolve(level)]);
  return inDotnet(base && resolve(base), loggers);
}

/** Both libraries default to Information, and take a level's number for its name. */
function inDotnet(base: Node | undefined, loggers: [string, Node][]): Setting[] {
  const named = (level: Node) => ({
    ...level,
    value:
      (/^\d$/.test(`${level.value}`) && ENUMERATED_LEVELS[level.value]) ||
      `${level.value ?? ''}`.replace(/^critical$/i, 'fatal'),
  });
  const first = base ? setting(named(base)) : { directive: 'info', offset: 0 };
  return [first, ...loggers.map(([rule, level]) => setting(named(level), rule))];
}

function setting({ value, offset }: Node, rule?: string): Setting {
  const level = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  if (level === '' || (rule !== undefined && /[,=]/.test(rule + level))) {
    throw new LevelsFileError(
      `expected ${rule === undefined ? 'a level' : `one logger and one level for "${rule}"`}`,
      offset,
    );
  }
  return { directive: rule === undefined ? level : `${rule}=${level}`, offset };
}

function entriesOf(node: Node | undefined): [string, Node][] {
  if (node && node.type !== 'object')
    throw new LevelsFileError('expected an object of logger names and levels', node.offset);
  return (node?.children ?? []).map(({ children: [key, value] = [] }) => [key?.value, value as Node]);
}

/** The last entry with this key, in any case. */
function child(node: Node | undefined, key: string): Node | undefined {
  if (node?.type !== 'object') return undefined;
  return entriesOf(node).findLast(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
}
