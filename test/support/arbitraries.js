import { ROOT_CONTEXT } from '@opentelemetry/api';
import fc from 'fast-check';
import { fromRanks, LevelSwitch, withMinimum } from '../../src/index.ts';
import { inTrace } from './sdk.js';

export const optional = (fields) => fc.record(fields, { requiredKeys: [] });
export const word = fc.constantFrom(
  'debug',
  'verbose',
  'info',
  'INFO',
  'INFO2',
  'notice',
  'audit',
  'Warning',
  'error',
  'crit',
  'critical',
  'emerg',
  'unknown',
  'mute',
  'db',
  '30',
  '',
);

export const levelOptions = optional({
  levels: fc.constantFrom(
    'syslog',
    'rails',
    'winston',
    'python',
    'zap',
    'gcp',
    { audit: 'warn2', info: 'debug', mute: 'off' },
    fromRanks({ mute: -1, error: 0, audit: 1, info: 2, notice: 3 }),
  ),
  precedence: fc.constantFrom('number', 'name'),
  levelKeys: fc.constantFrom(['level'], ['prio', 'severity']),
  tagKeys: fc.constant(['labels', 'tags']),
  text: fc.constantFrom('range', 'short', 'original'),
  unspecified: fc.constantFrom('keep', 'drop', 'warn', 6),
  infer: fc.constantFrom(true, false, 'always'),
});

export const minimums = fc.constantFrom('all', 'debug', 'info', 'notice', 'warn', 'fatal', 'off', 11);

export const records = optional({
  severityNumber: fc.oneof(fc.integer({ min: 0, max: 24 }), fc.constantFrom(30, 50, 999, -1, 5.5, '5', '50')),
  severityText: word,
  body: fc.constantFrom('plain', 'ERROR x', '[debug] x', 'npm ERR! x', '<10>x', '{"level":50}', { level: 'warn' }),
  attributes: optional({
    level: fc.oneof(word, fc.nat(60)),
    tags: fc.array(word, { maxLength: 3 }),
    name: fc.constantFrom('db', 'db.pool', 'web'),
  }),
});

export const controls = fc.record(
  {
    minimum: fc.oneof(
      minimums,
      minimums.map((level) => new LevelSwitch(`${level},web=warn`)),
    ),
    overrides: fc.dictionary(
      fc.constantFrom('db', 'd*', '*.pool', 'test'),
      fc.oneof(minimums, fc.constantFrom({ levels: 'syslog' }, { levels: { error: 'debug', warning: 'off' } })),
    ),
    loggerNameKeys: fc.constantFrom([], ['name'], ['logger', 'name']),
    sample: fc.constantFrom({ info: 0.5, debug: 0.5 }, { info: 0 }),
    holdUntilError: fc.boolean(),
    perRequest: fc.boolean(),
  },
  { requiredKeys: ['minimum'] },
);

/** A trace that every share above 0 keeps. */
export const LUCKY = 'f'.repeat(32);

export const contexts = fc
  .tuple(fc.constantFrom(ROOT_CONTEXT, inTrace(LUCKY)), fc.option(minimums, { freq: 2 }))
  .map(([context, minimum]) => (minimum === null ? context : withMinimum(context, minimum)));

const level = fc.oneof(word, fc.constantFrom(3, 7, 10, 20, 30, 40, 50));
const tags = fc.array(word, { maxLength: 3 });

/** Whatever may stand in attributes or a structured body, and look like a level. */
export const fields = fc
  .array(
    fc.oneof(
      fc.tuple(fc.constantFrom('level', 'Level', 'severity', 'levelname', 'prio', '@l', 'severity.original'), level),
      fc.tuple(fc.constantFrom('log', 'config'), fc.record({ level }, { noNullPrototype: true })),
      fc.tuple(fc.constantFrom('tags', 'labels'), tags),
      fc.tuple(
        fc.constantFrom('@t', '@mt', 'msg', 'short_message', 'exception.type', 'severity.inferred'),
        fc.constant('x'),
      ),
    ),
    { maxLength: 5 },
  )
  .map(Object.fromEntries);
