// Runs in the browser, and posts what the real SDK exported.
import { InMemoryLogRecordExporter, LoggerProvider, SimpleLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { inferSeverity, LevelSwitch, SeverityLogRecordProcessor } from 'otel-severity';
import Llevel from 'otel-severity/llevel';
import { PatternLogRecordProcessor } from 'otel-severity/patterns';

async function use() {
  const exporter = new InMemoryLogRecordExporter();
  const patterns = new PatternLogRecordProcessor(new SimpleLogRecordProcessor({ exporter }));
  const minimum = new LevelSwitch('info');
  const processor = new SeverityLogRecordProcessor(patterns, { minimum, holdUntilError: true });
  const logger = new LoggerProvider({ processors: [processor] }).getLogger('page');
  // Reads the environment, which a browser does not have.
  new SeverityLogRecordProcessor(patterns);

  logger.emit({ severityText: 'Verbose', body: 'dropped' });
  logger.emit({ body: '09:15:02 [ERROR] order 7 failed' });
  minimum.set('debug', { forMillis: 1 });
  logger.emit({ attributes: { level: 20 }, body: 'kept' });
  await new Promise((resolve) => setTimeout(resolve, 50));
  logger.emit({ attributes: { level: 20 }, body: 'dropped again' });
  await processor.forceFlush();
  return {
    records: exporter
      .getFinishedLogRecords()
      .map(({ severityText, attributes }) => [severityText, attributes['pattern.template']]),
    inferred: inferSeverity('W0304 09:15:02.123456 1 cart.go:88] low stock'),
    important: new Llevel('warn').importantSync(['db', 'error']),
  };
}

const result = await use().catch((error) => ({ error: error.stack }));
await fetch('/result', { method: 'POST', body: JSON.stringify(result) });
