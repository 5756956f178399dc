import fc from 'fast-check';
import sinon from 'sinon';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20260304), numRuns: Number(process.env.RUNS ?? 300) });

function clearEnvironment() {
  for (const name of Object.keys(process.env)) {
    if (/^(?:OTEL_|LOG_LEVEL$|NO_COLOR$|APP_LEVEL$)/.test(name)) delete process.env[name];
  }
}

export const mochaHooks = {
  beforeAll: clearEnvironment,
  afterEach() {
    sinon.restore();
    clearEnvironment();
  },
};
