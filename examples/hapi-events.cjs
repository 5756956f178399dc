const { logs } = require('@opentelemetry/api-logs');
const { startTelemetry } = require('./telemetry.cjs');

startTelemetry({ minimum: 'info' });

async function main() {
  const server = require('@hapi/hapi').server({ host: '127.0.0.1', debug: false });
  const logger = logs.getLogger('hapi');
  const emit = ({ data, error, timestamp }, tags) =>
    logger.emit({ body: data ?? error?.message, timestamp, attributes: { tags } });
  server.events.on('log', emit);
  server.events.on('request', (_request, event, tags) => emit(event, tags));

  server.route({
    method: 'GET',
    path: '/',
    handler(request) {
      request.log(['cart', 'debug'], 'cart loaded');
      request.log(['debug', 'error'], 'payment refused');
      return 'ok';
    },
  });
  await server.start();
  server.log(['http', 'info'], 'listening');
  await fetch(server.info.uri);
  await server.stop();
}
main();
