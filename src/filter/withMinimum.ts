import { type Context, createContextKey } from '@opentelemetry/api';
import { invalid } from '../support/checks.js';
import type { Minimum } from './directives.js';

const MINIMUM_KEY = createContextKey('otel-severity minimum');

/** What a context asks of the processors. */
export interface RequestMinimum {
  /** Holds in place of the configured minimums. */
  readonly exactly?: string | undefined;
  /** Holds where it is the lower. */
  readonly atMost?: string | undefined;
}

/**
 * Returns a Context in which `minimum` holds in place of the configured ones, and nothing is sampled.
 * What is `off` stays off. The minimum does not leave the process.
 *
 * @throws TypeError unless `minimum` is one name or number. A name that a processor does not know warns once.
 */
export function withMinimum(context: Context, minimum: Minimum): Context {
  if (typeof context?.setValue !== 'function') throw invalid('context', context, 'a Context, such as context.active()');
  return context.setValue(MINIMUM_KEY, { exactly: oneLevel(minimum) });
}

/** As `withMinimum`, but a minimum that is already lower stays. */
export function withMinimumAtMost(context: Context, minimum: Minimum): Context {
  return context.setValue(MINIMUM_KEY, { ...minimumIn(context), atMost: oneLevel(minimum) });
}

/** What these functions put in the context, if anything. */
export function minimumIn(context: Context | undefined): RequestMinimum | undefined {
  return context?.getValue(MINIMUM_KEY) as RequestMinimum | undefined;
}

function oneLevel(minimum: Minimum): string {
  if (typeof minimum === 'string' ? /^[^,=]+$/.test(minimum) : typeof minimum === 'number') return String(minimum);
  throw invalid('minimum', minimum, 'one level, such as "debug"');
}
