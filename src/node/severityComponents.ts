import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';
import type { Minimum } from '../filter/directives.js';
import { LevelSwitch } from '../filter/LevelSwitch.js';
import { OPTION_NAMES, type SeverityOptions } from '../options.js';
import { SeverityLogRecordProcessor } from '../SeverityLogRecordProcessor.js';
import { checkKeys, invalid, isTable, reasonOf } from '../support/checks.js';
import { warnOperator } from '../support/diagnostics.js';
import { type LevelsWatcher, watchLevels } from './watchLevels.js';

/** As much of sdk-node's registry as is used here, so that these types do not need that package. */
interface Registry {
  LogRecordProcessor?: Record<string, ((registry: never, properties: never) => unknown) | undefined>;
}

const toSnakeCase = (name: string) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
const toCamelCase = (name: string) => name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

const PROPERTIES = [
  'processor',
  'levels_file',
  ...OPTION_NAMES.filter((name) => name !== 'meterProvider').map(toSnakeCase),
];

/** An unset `${VARIABLE}` arrives as null, and means the default. */
function camelCased(table: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(table).flatMap(([key, value]) => (value === null ? [] : [[toCamelCase(key), value]])),
  );
}

function createProcessor(registry: Registry, properties: unknown): LogRecordProcessor {
  checkKeys('the severity processor', properties, PROPERTIES);
  const { processor, levelsFile, ...rest } = camelCased(properties as Record<string, unknown>);
  if (isTable(rest.holdUntilError)) rest.holdUntilError = camelCased(rest.holdUntilError);
  // OpenTelemetry's configuration reads no variable that the file does not name.
  const options: SeverityOptions = { env: false, ...rest };

  const [name = '', ...others] = isTable(processor) ? Object.keys(processor) : [];
  const providers = registry.LogRecordProcessor ?? {};
  const provide = others.length === 0 && Object.hasOwn(providers, name) ? providers[name] : undefined;
  if (!provide) throw invalid('processor', processor, `one of ${Object.keys(providers).join(', ')}, with its settings`);
  const wrapped = provide(
    registry as never,
    ((processor as Record<string, unknown>)[name] ?? {}) as never,
  ) as LogRecordProcessor;
  if (levelsFile === undefined && options.minimum === undefined)
    return new SeverityLogRecordProcessor(wrapped, options);

  const minimum = new LevelSwitch();
  const severity = new SeverityLogRecordProcessor(wrapped, { ...options, minimum });
  try {
    minimum.set((options.minimum as Minimum | undefined) ?? 'all');
  } catch (error) {
    // It mostly comes from a variable, and an error here would stop the whole SDK.
    warnOperator(`${reasonOf(error)}. Ignoring it and keeping every record.`);
  }
  return levelsFile === undefined ? severity : closingWith(severity, watchLevels(levelsFile as string, minimum));
}

function closingWith(severity: LogRecordProcessor, watcher: LevelsWatcher): LogRecordProcessor {
  const shutdown = severity.shutdown.bind(severity);
  severity.shutdown = () => {
    watcher.close();
    return shutdown();
  };
  return severity;
}

/** For `startNodeSdk({ componentProviderRegistries })`: lets a configuration file declare a `severity` processor. */
export const severityComponents = { LogRecordProcessor: { severity: createProcessor } };
