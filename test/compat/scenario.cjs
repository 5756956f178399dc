// Runs in a scratch project, on whichever SDK that has. The arguments say how the processor is registered, and on which.
const { ROOT_CONTEXT, trace } = require('@opentelemetry/api');
const { OTLPLogExporter } = require('@opentelemetry/exporter-logs-otlp-http');
const { BatchLogRecordProcessor, LoggerProvider } = require('@opentelemetry/sdk-logs');
const { LevelSwitch, SeverityLogRecordProcessor, withMinimum } = require('otel-severity');
const { install } = require('otel-severity/node');
const { PatternLogRecordProcessor } = require('otel-severity/patterns');

const [way, version] = process.argv.slice(2);
const exporter = new OTLPLogExporter();
const isOld = ['0.57', '0.202'].includes(version);
const batch = new BatchLogRecordProcessor(isOld ? exporter : { exporter });
const minimum = new LevelSwitch('info');
const options = {
  minimum,
  overrides: { db: 'debug' },
  sample: { info: 0.5 },
  holdUntilError: true,
  collapseRepeats: { maxPerWindow: 1 },
};
const mining = new PatternLogRecordProcessor(batch);
const processor = new SeverityLogRecordProcessor(mining, options);
const logs = require('@opentelemetry/api').logs ?? require('@opentelemetry/api-logs').logs;

const WAYS = {
  processors: () => new LoggerProvider({ processors: [processor] }),
  addLogRecordProcessor() {
    const loggerProvider = new LoggerProvider();
    loggerProvider.addLogRecordProcessor(processor);
    return loggerProvider;
  },
  install() {
    const loggerProvider = new LoggerProvider(isOld ? {} : { processors: [mining] });
    if (isOld) loggerProvider.addLogRecordProcessor(mining);
    logs.setGlobalLoggerProvider(loggerProvider);
    const early = logs.getLogger('compat');
    for (const _ of [1, 2]) install(options);
    return { getLogger: () => early, shutdown: () => loggerProvider.shutdown() };
  },
  NodeSDK() {
    const { NodeSDK } = require('@opentelemetry/sdk-node');
    const sdk = new NodeSDK({ logRecordProcessors: [processor] });
    sdk.start();
    return { getLogger: (name) => logs.getLogger(name), shutdown: () => sdk.shutdown() };
  },
};

const provider = WAYS[way]();
const logger = provider.getLogger('compat');
const inTrace = (digit) =>
  trace.setSpanContext(ROOT_CONTEXT, { traceId: digit.repeat(32), spanId: '00000000000000a1', traceFlags: 1 });

logger.emit({ severityNumber: 5, body: 'dropped by number' });
logger.emit({ severityText: 'Verbose', body: 'dropped by text' });
logger.emit({ severityText: 'Warning', body: 'only 3 left' });
logger.emit({ attributes: { tags: ['db', 'error'] }, body: 'tagged' });
logger.emit({ body: '[FATAL] inferred' });
for (const _ of [1, 2, 3]) logger.emit({ body: 'unspecified' });
logger.emit({ severityNumber: 5, attributes: { name: 'db' }, body: 'overridden' });
logger.emit({ severityNumber: 5, context: withMinimum(ROOT_CONTEXT, 'debug'), body: 'debugged' });
logger.emit({ severityNumber: 9, context: inTrace('1'), body: 'sampled out' });
logger.emit({ severityNumber: 9, context: inTrace('f'), body: 'sampled' });
logger.emit({ severityNumber: 5, context: inTrace('2'), body: 'expired' });
logger.emit({ severityNumber: 5, context: inTrace('3'), body: 'held' });
minimum.set('trace');
logger.emit({ severityNumber: 1, body: 'switched' });
setImmediate(() => {
  logger.emit({ severityNumber: 17, context: inTrace('3'), body: 'failed' });
  provider.shutdown();
});
