const { Writable } = require('node:stream');
const { WinstonInstrumentation } = require('@opentelemetry/instrumentation-winston');
const { startTelemetry } = require('./telemetry.cjs');

startTelemetry({ minimum: 'info,db=debug', levels: { audit: 'info2' } }, new WinstonInstrumentation());

const winston = require('winston');
const log = winston.createLogger({
  levels: { error: 0, warn: 1, audit: 2, info: 3, verbose: 4, debug: 5 },
  level: 'debug',
  transports: [new winston.transports.Stream({ stream: new Writable({ write: (_, __, done) => done() }) })],
});
log.verbose('cart loaded');
log.child({ label: 'db' }).verbose('query planned');
log.audit('role changed');
log.error('payment refused');
