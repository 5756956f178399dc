import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';

// All that this package knows of OpenTelemetry's insides. The compatibility tests run it on every supported SDK.

/** Where `@opentelemetry/api-logs` keeps a getter for the global provider, whichever copy of it is loaded. */
const LOGS_API = Symbol.for('io.opentelemetry.js.api.logs');
/** Where `@opentelemetry/api` keeps its globals, among them the provider of SDK 3. */
const API = Symbol.for('opentelemetry.js.api.1');

interface Globals {
  [LOGS_API]?: (version: number) => object;
  [API]?: { logs?: object };
}

const globals = globalThis as Globals;

/** The list that a started provider hands its records to. The SDK has no public way to change it. */
export function processorsOf(provider: object): LogRecordProcessor[] | undefined {
  const list = (provider as { _sharedState?: Record<string, unknown> })._sharedState?.registeredLogRecordProcessors;
  return Array.isArray(list) ? list : undefined;
}

/** The global logger providers: a process may have one on each API. */
export function globalProviders(): object[] {
  return [globals[API]?.logs, globals[LOGS_API]?.(1)].filter((provider) => provider !== undefined);
}

/** Calls `listener` as soon as a global logger provider is set, before it can take a record. */
export function onGlobalProvider(listener: () => void): void {
  onceSet(globals, LOGS_API, listener);
  const watchApi = () => onceSet(globals[API] as object, 'logs', listener);
  if (globals[API]) watchApi();
  else onceSet(globals, API, watchApi);
}

function onceSet(target: object, key: PropertyKey, listener: () => void): void {
  if (Reflect.get(target, key) !== undefined) return;
  Object.defineProperty(target, key, {
    configurable: true,
    set(value) {
      Object.defineProperty(target, key, { value, configurable: true, enumerable: true, writable: true });
      listener();
    },
  });
}
