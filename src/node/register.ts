// For `node --require otel-severity/register` and `--import`.
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import { warnOperatorOnce } from '../support/diagnostics.js';
import { later } from '../support/timer.js';
import { installNowOrLater, NO_PROVIDER } from './install.js';
import { globalProviders, onGlobalProvider } from './provider.js';

/** How long the SDK may take to start before its absence is worth a warning. */
const PATIENCE_MILLIS = 3000;
const KEY = 'otel-severity installed';

// Shared with the workers, since pino's transport has the only provider in one of them.
const inAnyThread = (getEnvironmentData(KEY) as Int32Array | undefined) ?? new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData(KEY, inAnyThread);

if (isMainThread) {
  const { providers } = installNowOrLater({});
  const warnIfIdle = () => {
    if (providers.length === 0 && Atomics.load(inAnyThread, 0) === 0) warnOperatorOnce(NO_PROVIDER);
  };
  later(PATIENCE_MILLIS, warnIfIdle);
  process.once('exit', warnIfIdle);
} else {
  // Most workers never have a provider, and should not pay for one.
  const installInWorker = () => {
    installNowOrLater({});
    Atomics.store(inAnyThread, 0, 1);
  };
  if (globalProviders().length > 0) installInWorker();
  else onGlobalProvider(installInWorker);
}
