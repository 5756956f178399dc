const { PinoInstrumentation } = require('@opentelemetry/instrumentation-pino');
const { pinoGate } = require('otel-severity/node');
const { nowhere, startTelemetry } = require('./telemetry.cjs');

startTelemetry({ minimum: 'info,db=debug' }, new PinoInstrumentation());

// Under info, a call goes on only if the processor wants it.
const log = require('pino')(pinoGate({ name: 'shop', level: 'info', customLevels: { audit: 35 } }), nowhere);
log.debug('cart loaded');
log.child({ module: 'db' }).debug('query planned');
log.audit('role changed');
log.error('payment refused');
