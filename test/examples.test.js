import { expect } from 'chai';
import { startReceiver } from '../examples/receiver.js';
import { runNode } from './support/system.js';

const OUTPUTS = {
  'pino.cjs': ['5 DEBUG query planned', '11 audit role changed', '17 ERROR payment refused'],
  'pino-custom-levels.cjs': ['10 INFO settings reloaded', '18 ERROR disk failing', '21 FATAL disk gone'],
  'winston.cjs': ['6 DEBUG query planned', '10 INFO role changed', '17 ERROR payment refused'],
  'bunyan.cjs': ['5 DEBUG query planned', '21 FATAL disk gone'],
  'hapi-pino.cjs': ['13 WARN slow query', '17 ERROR payment refused'],
  'hapi-events.cjs': ['9 INFO listening', '17 ERROR payment refused'],
  'console.cjs': ['17 ERROR [ERROR] payment refused', '13 WARN low stock'],
  'debug-one-request.js': [
    '200 requests exported 204 records. The debug records among them:',
    '/orders/150 charging the card',
    '/orders/150 loading the cart',
    '/orders/42 charging the card',
    '/orders/42 loading the cart',
  ],
};

describe('the examples', () => {
  for (const [file, lines] of Object.entries(OUTPUTS)) {
    it(`runs ${file}`, async () => {
      expect(await runNode([`examples/${file}`])).to.eql({ code: 0, stderr: '', stdout: `${lines.join('\n')}\n` });
    });
  }

  it('prints what arrived and what was dropped, by LOG_LEVEL', async () => {
    const [atInfo, atWarn] = await Promise.all(
      [{}, { LOG_LEVEL: 'warn' }].map((env) => runNode(['examples/dialects.js'], { env })),
    );
    expect(atInfo.stdout)
      .to.match(/order placed +9 INFO/)
      .and.include('8 arrived');
    expect(atWarn.stdout)
      .to.match(/order placed +dropped/)
      .and.include('5 arrived');
  });

  it("sends to the user's own collector", async () => {
    const { endpoint, records, close } = await startReceiver();
    await runNode(['examples/dialects.js'], { env: { OTEL_EXPORTER_OTLP_ENDPOINT: endpoint } }).finally(close);
    expect(records.map(({ severityNumber }) => severityNumber ?? 0)).to.have.members([9, 10, 13, 17, 21, 17, 0, 10]);
  });
});
