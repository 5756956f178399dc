import { createCount } from './filter/counters.js';
import { type Minimum, parseDirectives } from './filter/directives.js';
import { applyEnvironment, DEFAULT_VARIABLES } from './filter/environment.js';
import { Gate } from './filter/Gate.js';
import { isLevelSwitch } from './filter/LevelSwitch.js';
import { Minimums } from './filter/Minimums.js';
import { Sampler } from './filter/Sampler.js';
import { LEVEL_KEYS } from './levels/names.js';
import { isSeverityNumber, OFF, UNSPECIFIED } from './levels/severity.js';
import { type Levels, numberTerm, type Term, termOf, Vocabulary } from './levels/Vocabulary.js';
import { OPTION_NAMES, type SeverityOptions } from './options.js';
import { Normalizer } from './resolve/Normalizer.js';
import { Resolver, TAG_KEYS } from './resolve/Resolver.js';
import { Stamper, TEXT_STYLES } from './resolve/Stamper.js';
import { checkKeys, invalid, isTable, nameList, oneOf } from './support/checks.js';
import type { Downstream } from './support/Downstream.js';
import { LOGGER_NAME_KEYS, LoggerRules } from './support/LoggerRules.js';

export interface Parts {
  normalizer: Normalizer;
  gate: Gate;
  /** Lets go of the LevelSwitch, if there is one. */
  unfollow: (() => void) | undefined;
}

/** Checks the options and builds the processor's parts from them. */
export function assemble(downstream: Downstream, options: SeverityOptions): Parts {
  checkKeys('options', options, OPTION_NAMES);
  const { sample, holdUntilError: hold = false, meterProvider } = options;
  if (typeof hold !== 'boolean' && !isTable(hold)) throw invalid('holdUntilError', hold, 'true, false, or its limits');
  const infer = oneOf('infer', options.infer, [true, false, 'always'] as const) ?? true;
  const stamper = new Stamper(oneOf('text', options.text, TEXT_STYLES) ?? 'range');
  const loggerNameKeys = nameList('loggerNameKeys', options.loggerNameKeys ?? LOGGER_NAME_KEYS);

  const resolver = createResolver(options, options.levels, 'levels');
  const { overrides, resolvers } = readOverrides(options);
  const byLogger = resolvers.size > 0 ? new LoggerRules(resolvers, loggerNameKeys) : undefined;
  const unspecified = readUnspecified(options.unspecified, resolver.vocabulary);
  const vocabularyFor = (rule?: string) => ((rule && byLogger?.forName(rule)) || resolver).vocabulary;
  const minimums = new Minimums({ overrides, loggerNameKeys, vocabularyFor });

  return {
    normalizer: new Normalizer({ resolver, byLogger, stamper, infer, unspecified }),
    gate: new Gate(downstream, {
      minimums,
      unspecified,
      numbersStand: infer !== 'always' && ![resolver, ...resolvers.values()].some(({ namesWin }) => namesWin),
      sampler: sample === undefined ? undefined : new Sampler(sample),
      hold: hold === true ? {} : hold || undefined,
      count: meterProvider === undefined ? undefined : createCount(meterProvider, downstream.report),
    }),
    // Last, so that a processor with a wrong option leaves nothing behind in a switch.
    unfollow: applyMinimum(minimums, options),
  };
}

function createResolver(options: SeverityOptions, levels: Levels | undefined, option: string): Resolver {
  return new Resolver({
    vocabulary: new Vocabulary(levels, option),
    precedence: oneOf('precedence', options.precedence, ['number', 'name'] as const) ?? (levels ? 'name' : 'number'),
    levelKeys: nameList('levelKeys', options.levelKeys ?? LEVEL_KEYS),
    tagKeys: nameList('tagKeys', options.tagKeys ?? TAG_KEYS),
  });
}

function readOverrides(options: SeverityOptions) {
  const { overrides: table = {}, levels = [] } = options;
  if (!isTable(table)) throw invalid('overrides', table, 'logger names with minimums, such as { db: "debug" }');
  const overrides: [string, Minimum][] = [];
  const resolvers = new Map<string, Resolver>();
  for (const [rule, override] of Object.entries(table)) {
    const own = typeof override === 'object' ? override : { minimum: override };
    checkKeys(`overrides["${rule}"]`, own, ['minimum', 'levels']);
    if (own.minimum !== undefined) overrides.push([rule, own.minimum]);
    if (own.levels === undefined) continue;
    resolvers.set(rule, createResolver(options, [levels, own.levels].flat(), `overrides["${rule}"].levels`));
  }
  return { overrides, resolvers };
}

function readUnspecified(value: unknown = 'keep', vocabulary: Vocabulary): Term {
  if (value === 'keep') return termOf(UNSPECIFIED);
  if (value === 'drop') return termOf(OFF);
  if (isSeverityNumber(value)) return numberTerm(value);
  const term = typeof value === 'string' && Number.isNaN(Number(value)) ? vocabulary.name(value) : undefined;
  if (term && term.number > 0) return termOf(term);
  throw invalid('unspecified', value, '"keep", "drop", a level such as "info", or a SeverityNumber from 1 to 24');
}

function applyMinimum(minimums: Minimums, { minimum, env = DEFAULT_VARIABLES }: SeverityOptions): Parts['unfollow'] {
  const variables = env === false ? [] : nameList('env', env);
  if (isLevelSwitch(minimum)) return minimum.follow((directives) => minimums.prepare(directives));
  if (minimum === undefined || minimum === '') applyEnvironment(variables, (found) => minimums.prepare(found)());
  else minimums.prepare(parseDirectives(minimum, 'minimum'))();
  return undefined;
}
