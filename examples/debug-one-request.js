// 200 concurrent requests to a server that runs at info. One carries the debug header and one fails:
// only those two export their debug records.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { context } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-http';
import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import { SeverityLogRecordProcessor } from 'otel-severity';
import { debugHeader } from 'otel-severity/node';
import { startReceiver } from './receiver.js';

// NodeSDK and the HTTP instrumentation would set up the context manager and the spans.
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
const tracer = new TracerProvider().getTracer('shop');

const receiver = await startReceiver();
const batch = new BatchLogRecordProcessor({ exporter: new OTLPLogExporter({ url: receiver.url }) });
const processor = new SeverityLogRecordProcessor(batch, { minimum: 'info', holdUntilError: true });
const provider = new LoggerProvider({ processors: [processor] });
const logger = provider.getLogger('shop');

async function handle({ url }, response) {
  const log = (severityText, body) => logger.emit({ severityText, body, attributes: { url } });
  log('debug', 'loading the cart');
  await sleep(20);
  log('debug', 'charging the card');
  if (url === '/orders/150') log('error', 'payment refused');
  else log('info', 'order placed');
  response.end();
}

const token = randomUUID();
const debugMiddleware = debugHeader({ token });
const server = createServer((request, response) =>
  debugMiddleware(request, response, () =>
    tracer.startActiveSpan('request', (span) => handle(request, response).finally(() => span.end())),
  ),
);
await once(server.listen(0, '127.0.0.1'), 'listening');

const order = (id) =>
  fetch(`http://127.0.0.1:${server.address().port}/orders/${id}`, {
    headers: id === 42 ? { 'X-Debug-Log': token } : {},
  });
await Promise.all(Array.from({ length: 200 }, (_, id) => order(id)));
server.close();
await provider.shutdown();
receiver.close();

console.log(`200 requests exported ${receiver.records.length} records. The debug records among them:`);
const debugRecords = receiver.records.filter(({ severityText }) => severityText === 'DEBUG');
console.log(
  debugRecords
    .map(({ attributes, body }) => `${attributes.url} ${body}`)
    .sort()
    .join('\n'),
);
