import { type Context, createContextKey } from '@opentelemetry/api';
import { invalid } from '../support/checks.js';
import type { Minimum } from './directives.js';

const MINIMUM_KEY = createContextKey('otel-severity minimum');
const USAGE_KEY = Symbol.for('otel-severity withMinimum usage');

// Until `withMinimum` is called, no record pays for a context look-up. Global, so the ESM and CommonJS builds agree.
const globals = globalThis as { [USAGE_KEY]?: { used: boolean } };
globals[USAGE_KEY] ??= { used: false };
export const usage = globals[USAGE_KEY];

/**
 * Returns a Context in which `minimum` holds in place of the configured ones, and nothing is sampled.
 * What is `off` stays off. The minimum does not leave the process.
 *
 * @throws TypeError unless `minimum` is one name or number. A name that a processor does not know warns once.
 */
export function withMinimum(context: Context, minimum: Minimum): Context {
  if (typeof context?.setValue !== 'function') throw invalid('context', context, 'a Context, such as context.active()');
  if (typeof minimum === 'string' ? !/^[^,=]+$/.test(minimum) : typeof minimum !== 'number') {
    throw invalid('minimum', minimum, 'one level, such as "debug"');
  }
  usage.used = true;
  return context.setValue(MINIMUM_KEY, String(minimum));
}

/** The minimum that `withMinimum` put in the context, if any. */
export function minimumIn(context: Context | undefined): string | undefined {
  return usage.used ? (context?.getValue(MINIMUM_KEY) as string | undefined) : undefined;
}
