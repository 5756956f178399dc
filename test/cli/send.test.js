import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startReceiver } from '../../examples/receiver.js';
import { install } from '../support/install.js';
import { run, until } from '../support/system.js';
import { fileWith, runCommand, startCommand } from './command.js';

/** 12,000 records, of which 8,000 reach info. */
const MANY = Array.from(
  { length: 12_000 },
  (_, index) => `${['DEBUG', 'INFO', 'ERROR'][index % 3]} record ${index}\n`,
).join('');
const summary = (sent, filtered, lost) => `otel-severity: ${sent} sent, ${filtered} filtered, ${lost} not delivered\n`;

describe('otel-severity send', () => {
  let receiver;
  afterEach(() => receiver?.close());

  const environment = (more) => ({ OTEL_EXPORTER_OTLP_ENDPOINT: receiver.endpoint, ...more });
  const sendMany = (more) => runCommand(['send', '--minimum', 'info', fileWith(MANY)], { env: environment(more) });

  it("puts a JSON line's parts in their places, under the standard variables", async () => {
    const seen = [];
    receiver = await startReceiver((batch, response, request) =>
      response.end(seen.push(request.headers.team, ...batch) && '{}'),
    );
    const [traceId, spanId] = ['ab'.repeat(16), 'cd'.repeat(8)];
    const input = `${JSON.stringify({ '@t': '2026-03-04T10:15:02.1182203+01:00', '@m': 'low stock', '@l': 'Warning', '@tr': traceId, '@sp': spanId, item: { id: 7 } })}\n2026-03-04 09:15:03Z ERROR failed\n\tat x\n`;
    const env = environment({
      OTEL_EXPORTER_OTLP_HEADERS: 'team=shop',
      OTEL_RESOURCE_ATTRIBUTES: 'region=eu',
      OTEL_SERVICE_NAME: 'other',
    });
    expect(await runCommand(['send', '--service', 'billing', '--levels', 'serilog'], { input, env })).to.eql({
      code: 0,
      stdout: '',
      stderr: summary(2, 0, 0),
    });

    const [team, json, text] = seen;
    expect(team).to.equal('shop');
    expect(json).to.include({
      body: 'low stock',
      severityNumber: 13,
      severityText: 'WARN',
      timeUnixNano: '1772615702118220300',
      traceId,
      spanId,
    });
    expect(json.attributes)
      .to.deep.include({ item: { id: 7 } })
      .and.not.have.any.keys('@m', '@t', '@tr');
    expect(json.resource).to.include({ 'service.name': 'billing', region: 'eu' });
    expect(text).to.include({
      body: '2026-03-04 09:15:03Z ERROR failed\n\tat x',
      severityNumber: 17,
      timeUnixNano: '1772615703000000000',
    });
  });

  it('loses nothing to a receiver that is slow and answers 429 and 503', async () => {
    const bodies = [];
    let requests = 0;
    receiver = await startReceiver((batch, response) => {
      const status = [200, 429, 503][requests++ % 3];
      if (status === 200) bodies.push(...batch.map(({ body }) => body));
      setTimeout(() => response.writeHead(status, { 'Retry-After': new Date(0).toUTCString() }).end('{}'), 15);
    });
    expect(await sendMany()).to.include({ code: 0, stderr: summary(8000, 4000, 0) });
    expect(bodies).to.eql(MANY.split('\n').filter((line) => /^[IE]/.test(line)));
  });

  it('counts what a receiver that goes away did not get', async () => {
    let received = 0;
    receiver = await startReceiver((batch, response) => {
      received += batch.length;
      response.end('{}', () => received > 1000 && receiver.close());
    });
    const { code, stderr } = await sendMany({ OTEL_EXPORTER_OTLP_TIMEOUT: '700' });
    expect([code, received]).to.eql([1, 1024]);
    expect(stderr)
      .to.include('could not deliver')
      .and.include(summary(1024, 4000, 6976));
  });

  it('counts a refused batch, and records that were rejected from an accepted one', async () => {
    let requests = 0;
    receiver = await startReceiver((_batch, response) => {
      if (++requests === 1) response.writeHead(401).end();
      else
        response.end(requests === 2 ? '{"partialSuccess":{"rejectedLogRecords":"8","errorMessage":"too old"}}' : '{}');
    });
    const { code, stderr } = await sendMany();
    expect(code).to.equal(1);
    expect(stderr)
      .to.include('HTTP 401')
      .and.include('too old')
      .and.include(summary(7480, 4000, 520));
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`sends from a live pipe, and flushes on ${signal}`, async () => {
      receiver = await startReceiver();
      const { child, done } = startCommand(['send'], { env: environment() });
      child.stdin.write('INFO first\n');
      await until(() => receiver.records.length === 1);
      child.stdin.write('INFO second\nINFO with no newline', () => child.kill(signal));
      expect(await done).to.include({ code: 0, stderr: summary(3, 0, 0) });
      expect(receiver.records.at(-1).body).to.equal('INFO with no newline');
    });
  }

  it('says what to install when the exporter is missing or too old', async () => {
    receiver = await startReceiver();
    const { bin, project } = install(['exporter-logs-otlp-http']);
    const send = () => run(bin, ['send'], { cwd: project, env: environment() });
    const advice = 'Run: npm install @opentelemetry/exporter-logs-otlp-http@0.223.2\n';
    expect(await send()).to.include({
      code: 1,
      stderr: `otel-severity: send needs @opentelemetry/exporter-logs-otlp-http. ${advice}`,
    });
    expect(await run(bin, ['filter'], { cwd: project, input: 'x' })).to.include({ code: 0, stdout: 'x\n' });

    const folder = join(project, 'node_modules/@opentelemetry/exporter-logs-otlp-http');
    mkdirSync(folder);
    writeFileSync(join(folder, 'index.js'), '');
    writeFileSync(join(folder, 'package.json'), '{"name":"@opentelemetry/exporter-logs-otlp-http","version":"0.57.2"}');
    expect((await send()).stderr).to.include(`0.57.2 is too old for send. ${advice}`);
  });
});
