// npm start: sends logs of several dialects through the processor, a batch processor and the OTLP/HTTP exporter.
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-http';
import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs';
import { SeverityLogRecordProcessor } from 'otel-severity';
import { startReceiver } from './receiver.js';

/** [source, how it spells the level, the record] */
const LOGS = [
  ['Serilog', 'text Verbose', { severityText: 'Verbose', body: 'entering Checkout' }],
  ['pino', 'level: 20', { attributes: { level: 20 }, body: 'cache miss' }],
  ['pino', 'level: 30', { attributes: { level: 30 }, body: 'order placed' }],
  ['Java', 'text FINE', { severityText: 'FINE', body: 'pool resized' }],
  ['syslog', 'text notice', { severityText: 'notice', body: 'settings reloaded' }],
  ['hapi', 'tags db,warning', { attributes: { tags: ['db', 'warning'] }, body: 'slow query' }],
  ['winston', 'text error, in red', { severityText: '\x1b[31merror\x1b[39m', body: 'payment refused' }],
  ['Python', 'text CRITICAL', { severityText: 'CRITICAL', body: 'disk full' }],
  ['stdout', 'inside the line', { body: '09:15:02 [ERROR] no stock' }],
  ['stdout', 'none', { body: 'GET /debug/error 200' }],
  ['own', 'text audit', { severityText: 'audit', body: 'role changed' }],
];

const { OTEL_EXPORTER_OTLP_ENDPOINT, OTEL_EXPORTER_OTLP_LOGS_ENDPOINT, OTEL_SEVERITY_MINIMUM, LOG_LEVEL } = process.env;
const collector = OTEL_EXPORTER_OTLP_LOGS_ENDPOINT || OTEL_EXPORTER_OTLP_ENDPOINT;
const receiver = collector ? undefined : await startReceiver();
const fromEnvironment = OTEL_SEVERITY_MINIMUM?.trim() || LOG_LEVEL?.trim();

// Notes what is exported, since a real collector cannot be asked what it got.
const exported = [];
let failure;
const exporter = new OTLPLogExporter({ url: receiver?.url });
const exportRecords = exporter.export.bind(exporter);
exporter.export = (records, done) => {
  exported.push(...records);
  exportRecords(records, (result) => {
    failure ??= result.error;
    done(result);
  });
};

const processor = new SeverityLogRecordProcessor(new BatchLogRecordProcessor({ exporter }), {
  minimum: fromEnvironment ? undefined : 'info',
  levels: { audit: 'info2' },
});
const provider = new LoggerProvider({ processors: [processor] });
for (const [source, , record] of LOGS) provider.getLogger(source).emit(record);
await provider.shutdown().catch((error) => {
  failure ??= error;
});
receiver?.close();

const arrived = receiver?.records ?? exported;
const rows = LOGS.map(([source, level, { body }]) => {
  const record = arrived.find((candidate) => candidate.body === body);
  const severity = record?.severityNumber
    ? `${String(record.severityNumber).padStart(2)} ${record.severityText}`
    : 'no level, kept';
  return [source, level, body, record ? severity : 'dropped'];
});
console.log(`Minimum: ${fromEnvironment || 'info (set LOG_LEVEL to change it)'}\n`);
for (const [source, level, body, result] of [['SOURCE', 'LEVEL GIVEN AS', 'BODY', 'RESULT'], ...rows]) {
  console.log(source.padEnd(9) + level.padEnd(20) + body.padEnd(27) + result);
}
if (failure) {
  console.error(`\nCould not send to ${collector}: ${failure.message || failure.code}`);
  process.exitCode = 1;
} else {
  console.log(
    `\n${arrived.length} arrived at ${collector ?? "the example's receiver"}, ${LOGS.length - arrived.length} dropped.`,
  );
}
