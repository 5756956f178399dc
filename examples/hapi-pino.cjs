const { PinoInstrumentation } = require('@opentelemetry/instrumentation-pino');
const { nowhere, startTelemetry } = require('./telemetry.cjs');

// hapi-pino logs the tags "warning" and "ERROR" at info, so the tags have to win over the number.
startTelemetry({ minimum: 'warn', precedence: 'name' }, new PinoInstrumentation());

async function main() {
  const server = require('@hapi/hapi').server({ host: '127.0.0.1', debug: false });
  await server.register({ plugin: require('hapi-pino'), options: { stream: nowhere, level: 'trace' } });
  server.route({
    method: 'GET',
    path: '/',
    handler(request) {
      request.log(['cart'], 'cart loaded');
      request.log(['db', 'warning'], 'slow query');
      request.log(['ERROR', 'payment'], 'payment refused');
      return 'ok';
    },
  });
  await server.start();
  await fetch(server.info.uri);
  await server.stop();
}
main();
