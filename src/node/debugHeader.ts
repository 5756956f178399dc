import { createHash, timingSafeEqual } from 'node:crypto';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import type { Minimum } from '../filter/directives.js';
import { minimumIn, withMinimum } from '../filter/withMinimum.js';
import { checkKeys, invalid } from '../support/checks.js';
import { warnOperatorOnce } from '../support/diagnostics.js';

export interface DebugHeaderOptions {
  /** The secret that `X-Debug-Log` must equal. */
  token: string;
  /** The minimum for a request that carries it. Default: `'debug'`. */
  minimum?: Minimum;
}

type Middleware = <T>(request: { headers: Record<string, unknown> }, response: unknown, next: () => T) => T;

/**
 * Middleware for `node:http` and Express. If `X-Debug-Log` equals the token, `next` runs under `withMinimum`.
 *
 * @throws TypeError for an empty token, or one that no header could carry.
 */
export function debugHeader(options: DebugHeaderOptions): Middleware {
  checkKeys('the options of debugHeader', options, ['token', 'minimum']);
  const { minimum = 'debug' } = options;
  // A secret read from a file ends in a newline, and HTTP trims a header's value.
  const token = typeof options.token === 'string' ? options.token.trim() : '';
  if (!/^[\x20-\x7e]+$/.test(token)) {
    throw invalid('token', token ? '(not shown)' : '', 'a secret of printable ASCII characters that is not empty');
  }
  withMinimum(ROOT_CONTEXT, minimum);
  const expected = digest(token);

  return (request, _response, next) => {
    const offered = request.headers['x-debug-log'];
    if (typeof offered !== 'string' || !timingSafeEqual(digest(offered), expected)) return next();
    return context.with(withMinimum(context.active(), minimum), () => {
      if (minimumIn(context.active()) === undefined) {
        warnOperatorOnce('debugHeader has no effect until a context manager is registered, as NodeSDK does.');
      }
      return next();
    });
  };
}

/** Digests have one length, so comparing them does not give the token's away. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
