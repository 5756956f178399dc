const { PinoInstrumentation } = require('@opentelemetry/instrumentation-pino');
const { nowhere, startTelemetry } = require('./telemetry.cjs');

startTelemetry({ minimum: 'info,db=debug' }, new PinoInstrumentation());

// The logger's own level has to let through whatever the processor may want.
const log = require('pino')({ name: 'shop', level: 'trace', customLevels: { audit: 35 } }, nowhere);
log.debug('cart loaded');
log.child({ module: 'db' }).debug('query planned');
log.audit('role changed');
log.error('payment refused');
