import fc from 'fast-check';
import { fromRanks } from '../../src/index.ts';

const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const word = fc.constantFrom(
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
