import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { InMemoryLogRecordExporter, LoggerProvider, SimpleLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { SeverityLogRecordProcessor } from '../../src/index.ts';

/** A real processor and exporter, and the records that reach them. */
export function destination() {
  const exporter = new InMemoryLogRecordExporter();
  return { processor: new SimpleLogRecordProcessor({ exporter }), records: exporter.getFinishedLogRecords() };
}

/** The severity processor on the real SDK. `emit` returns the last record that it got exported, if any. */
export function pipeline(options, config = {}) {
  const { processor: wrapped, records } = destination();
  const processor = new SeverityLogRecordProcessor(wrapped, options);
  const provider = new LoggerProvider({ ...config, processors: [processor, ...(config.processors ?? [])] });
  const emit = (record, scope = 'test') => {
    const before = records.length;
    provider.getLogger(scope).emit(record);
    return records.length > before ? records.at(-1) : undefined;
  };
  return {
    emit,
    records,
    processor,
    wrapped,
    provider,
    logger: provider.getLogger('test'),
    bodies: () => records.map(({ body }) => body),
  };
}

/** The number and text with which one record arrives, or 'dropped'. */
export function severityOf(record, options) {
  const exported = pipeline(options).emit(record);
  return exported ? [exported.severityNumber ?? 0, exported.severityText] : 'dropped';
}

export const numberOf = (record, options) => pipeline(options).emit(record)?.severityNumber ?? 0;

/** The lowest SeverityNumber that gets through, or undefined if none does. */
export function lowestKept({ emit }, record = {}, scope = undefined) {
  return Array.from({ length: 24 }, (_, index) => index + 1).find((severityNumber) =>
    emit({ ...record, severityNumber }, scope),
  );
}

export function inTrace(id, traceState = undefined) {
  const traceId = typeof id === 'string' ? id : id.toString(16).padStart(32, '0');
  return trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId: '00000000000000a1', traceFlags: 1, traceState });
}
