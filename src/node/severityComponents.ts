import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';
import { levelsIn, parseDirectives } from '../filter/directives.js';
import { wordFor } from '../filter/readMinimum.js';
import { SCALES } from '../levels/scales.js';
import type { Vocabulary } from '../levels/Vocabulary.js';
import { checkKeys, invalid, isTable } from '../support/checks.js';
import { PLAIN_OPTION_NAMES, readPlainOptions } from './plainOptions.js';
import { processorWithPolicyFile } from './withPolicyFile.js';

/** As much of sdk-node's registry as is used here, so that these types do not need that package. */
interface Registry {
  LogRecordProcessor?: Record<string, ((registry: never, properties: never) => unknown) | undefined>;
}

const toSnakeCase = (name: string) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

const PROPERTIES = ['processor', 'levels_file', ...PLAIN_OPTION_NAMES.map(toSnakeCase)];

function createProcessor(registry: Registry, properties: unknown): LogRecordProcessor {
  checkKeys('the severity processor', properties, PROPERTIES);
  const { processor, levels_file: file, ...rest } = properties as Record<string, unknown>;
  // OpenTelemetry's configuration reads no variable that the file does not name.
  const options = { env: false as const, ...readPlainOptions(rest) };

  const [name = '', ...others] = isTable(processor) ? Object.keys(processor) : [];
  const providers = registry.LogRecordProcessor ?? {};
  const provide = others.length === 0 && Object.hasOwn(providers, name) ? providers[name] : undefined;
  if (!provide) throw invalid('processor', processor, `one of ${Object.keys(providers).join(', ')}, with its settings`);
  const wrapped = provide(
    registry as never,
    ((processor as Record<string, unknown>)[name] ?? {}) as never,
  ) as LogRecordProcessor;
  return processorWithPolicyFile(wrapped, options, file ?? undefined, ({ policy }) =>
    refuseLoggersNumbers(options.minimum, policy.resolver.vocabularyFor()),
  );
}

/** A number here may have come from LOG_LEVEL, where 20 is Python's info or pino's debug, and not ERROR4. */
function refuseLoggersNumbers(minimum: unknown, vocabulary: Vocabulary): void {
  for (const level of levelsIn(parseDirectives(minimum, 'minimum'))) {
    if (!wordFor(Number(level), SCALES.pino) || vocabulary.onScale(Number(level))) continue;
    throw invalid('minimum', level, 'a name, as loggers differ on what this number means, or its scale in "levels"');
  }
}

/** For `startNodeSdk({ componentProviderRegistries })`: lets a configuration file declare a `severity` processor. */
export const severityComponents = { LogRecordProcessor: { severity: createProcessor } };
