const { BunyanInstrumentation } = require('@opentelemetry/instrumentation-bunyan');
const { nowhere, startTelemetry } = require('./telemetry.cjs');

startTelemetry({ minimum: 'warn', overrides: { 'shop.db': 'debug' } }, new BunyanInstrumentation());

const bunyan = require('bunyan');
const log = bunyan.createLogger({ name: 'shop', level: 'trace', stream: nowhere });
const dbLog = bunyan.createLogger({ name: 'shop.db', level: 'trace', stream: nowhere });
log.info('cart loaded');
dbLog.debug('query planned');
log.fatal('disk gone');
