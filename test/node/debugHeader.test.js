import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { context } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { expect } from 'chai';
import express from 'express';
import sinon from 'sinon';
import { debugHeader } from '../../src/node/index.ts';
import { pipeline } from '../support/sdk.js';

describe('debugHeader', () => {
  afterEach(() => context.disable());

  it('lowers the minimum in Express for the right token alone', async () => {
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    const { emit, bodies } = pipeline({ minimum: 'info' });
    const app = express().use(debugHeader({ token: 's3cret\n' }), express.json(), async (request, response) => {
      await setImmediate();
      for (const severityNumber of [1, 5]) emit({ severityNumber, body: request.body.name });
      response.end();
    });
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const offers = {
      right: { 'X-Debug-Log': 's3cret' },
      longer: { 'X-Debug-Log': 's3cret2' },
      upper: { 'X-Debug-Log': 'S3CRET' },
      empty: { 'X-Debug-Log': '' },
      baggage: { baggage: 'x-debug-log=s3cret' },
    };
    const post = ([name, headers]) =>
      fetch(`http://127.0.0.1:${server.address().port}`, {
        method: 'POST',
        headers: { ...headers, 'content-type': 'application/json' },
        body: JSON.stringify({ name }),
      });
    await Promise.all(Object.entries(offers).map(post)).finally(() => server.close());
    expect(bodies()).to.eql(['right']);
  });

  it('refuses an empty token, and never shows a wrong one', () => {
    for (const token of ['', '  ', undefined, 5]) expect(() => debugHeader({ token })).to.throw(TypeError, 'not empty');
    expect(() => debugHeader({ token: 'sécret' })).to.throw(TypeError, '(not shown)');
  });

  it('says so when there is no context manager to carry the minimum', () => {
    const warn = sinon.stub(console, 'warn');
    expect(debugHeader({ token: 'a' })({ headers: { 'x-debug-log': 'a' } }, {}, () => 'handled')).to.equal('handled');
    expect(warn.args[0][0]).to.include('context manager');
  });
});
