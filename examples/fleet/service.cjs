// A Node service with pino. With `--require otel-severity/register`, it applies the policy before it sends.
const { logs } = require('@opentelemetry/api-logs');
const { OTLPLogExporter } = require('@opentelemetry/exporter-logs-otlp-http');
const { registerInstrumentations } = require('@opentelemetry/instrumentation');
const { PinoInstrumentation } = require('@opentelemetry/instrumentation-pino');
const { resourceFromAttributes } = require('@opentelemetry/resources');
const { BatchLogRecordProcessor, LoggerProvider } = require('@opentelemetry/sdk-logs');

const provider = new LoggerProvider({
  resource: resourceFromAttributes({ 'service.name': 'node' }),
  processors: [new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() })],
});
logs.setGlobalLoggerProvider(provider);
registerInstrumentations({ instrumentations: [new PinoInstrumentation()] });

const log = require('pino')({ name: 'shop', level: 'debug', customLevels: { audit: 35 } });
log.debug('cart loaded');
log.child({ name: 'shop.db' }).debug('query planned');
log.child({ name: 'shop.health' }).info('probe answered');
log.info('order placed');
log.audit('role changed');
log.warn('low stock');
log.error('payment refused');
log.fatal('out of memory');

provider.shutdown();
