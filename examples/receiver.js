// A small OTLP/HTTP receiver on loopback, standing in for a collector.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const fromAnyValue = (value = {}) => {
  if (value.arrayValue) return value.arrayValue.values.map(fromAnyValue);
  return value.kvlistValue ? fromPairs(value.kvlistValue.values) : Object.values(value)[0];
};
const fromPairs = (pairs = []) => Object.fromEntries(pairs.map(({ key, value }) => [key, fromAnyValue(value)]));

function recordsIn({ resourceLogs }) {
  return resourceLogs.flatMap(({ resource, scopeLogs }) =>
    scopeLogs.flatMap(({ logRecords }) =>
      logRecords.map((record) => ({
        ...record,
        body: fromAnyValue(record.body),
        attributes: fromPairs(record.attributes),
        resource: fromPairs(resource.attributes),
      })),
    ),
  );
}

/** Collects what arrives in `records`. With `handle`, that answers instead, and keeps what it likes. */
export async function startReceiver(handle) {
  const records = [];
  const server = createServer(async (request, response) => {
    const batch = await json(request).then(recordsIn, () => undefined);
    if (batch && handle) return handle(batch, response, request);
    records.push(...(batch ?? []));
    response.writeHead(batch ? 200 : 400).end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { records, endpoint, url: `${endpoint}/v1/logs`, close };
}
