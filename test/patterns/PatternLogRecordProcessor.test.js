import { readFileSync } from 'node:fs';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import { expect } from 'chai';
import { SeverityLogRecordProcessor } from '../../src/index.ts';
import { PatternLogRecordProcessor, PatternMiner } from '../../src/patterns/index.ts';
import { destination } from '../support/sdk.js';

function mining(options, wrap = (processor) => processor) {
  const { processor: exporting, records } = destination();
  const processor = new PatternLogRecordProcessor(wrap(exporting), options);
  const emit = (record, { resource = {}, ...config } = {}) => {
    new LoggerProvider({ processors: [processor], resource: resourceFromAttributes(resource), ...config })
      .getLogger('test')
      .emit(record);
    return records.at(-1);
  };
  return { processor, emit, records };
}

describe('PatternLogRecordProcessor', () => {
  const body = 'order 17 shipped\nsecond line';

  it('writes the id, the template and the values, and leaves the body', () => {
    const { emit, processor } = mining();
    const record = emit({ body });
    expect(record.body).to.equal(body);
    expect(record.attributes).to.eql({
      'pattern.id': processor.patterns()[0].id,
      'pattern.template': 'order <order> shipped',
      'pattern.attributes.order': 17,
    });
    expect(mining({ extractValues: false }).emit({ body }).attributes).to.have.all.keys(
      'pattern.id',
      'pattern.template',
    );
  });

  it("never pushes out or replaces the user's attributes", () => {
    const attributes = { user: 'ann', 'pattern.id': 'mine' };
    const record = mining().emit({ body, attributes }, { logRecordLimits: { attributeCountLimit: 3 } });
    expect(record.attributes).to.eql({ ...attributes, 'pattern.template': 'order <order> shipped' });
  });

  it('passes structured bodies, and those past a limit, on without a pattern', () => {
    const { emit, records } = mining({ maxTokens: 4 });
    for (const other of [{ a: 1 }, '{"a":1}', '[1, 2]', 'web | {"a":1}', 5, undefined, '', 'a b c d e'])
      emit({ body: other });
    expect(records.map(({ attributes }) => attributes)).to.eql(Array(8).fill({}));
  });

  it("does not let a line's header split a pattern", () => {
    const { emit, processor } = mining();
    const headers = [
      '',
      '2026-03-04 09:15:02,118 INFO  [main] shop.Cart - ',
      '2026-03-05 10:00:00,001 WARN  [worker one] shop.Stock - ',
      '2026-03-04T09:15:02.118Z  INFO 811 --- [  main] c.s.Cart   : ',
      'INFO  [main] 2026-03-04 09:15:02,118 Cart.java:41 - ',
      '\x1b[31m[09:15:02 ERR]\x1b[0m ',
      'Mar  4 09:15:02 alpha shop[811]: ',
      '<30>Apr 14 09:15:02 beta shop: ',
      'W0304 09:15:02.118220       1 cart.go:41] ',
      'I, [2026-03-04T09:15:02.118220 #811]  INFO -- : [7f3a] ',
      '[2026-03-04T09:15:02Z WARN  shop::cart] ',
      '2026-03-04T09:15:02.118220331Z stdout F ',
      'WARNING:root:',
    ];
    for (const header of headers) emit({ body: `${header}order 17 shipped` });
    emit({ body: 'time=1 msg="order 17 shipped" level=info' });
    expect(processor.patterns().map(({ template, count }) => [template, count])).to.eql([
      ['order <order> shipped', headers.length + 1],
    ]);
  });

  it('counts by the severity that a wrapped severity processor gives, dropped records too', () => {
    const { emit, processor, records } = mining(
      {},
      (exporting) => new SeverityLogRecordProcessor(exporting, { minimum: 'warn' }),
    );
    for (const level of ['DEBUG', 'DEBUG', 'ERROR']) emit({ body: `${level} order 17 shipped` });
    expect([records.length, processor.patterns()[0].severities]).to.eql([1, { DEBUG: 2, ERROR: 1 }]);
    expect(processor.enabled({ severityNumber: 5 })).to.equal(false);
  });

  const WORKLOADS = [
    [{ 'vercel.project.id': 'prj_1', 'service.name': 'web', 'container.image.name': 'x' }, 'vercel:prj_1/web'],
    [{ 'container.image.name': 'registry.test:5000/cart:1.2', 'k8s.pod.name': 'x' }, 'image:registry.test:5000/cart'],
    [
      { 'k8s.namespace.name': 'shop', 'k8s.pod.name': 'cart-6ddf6f4749-rd6m5', 'k8s.container.name': 'app' },
      'k8s:shop/cart/app',
    ],
    [{ 'k8s.pod.name': 'cart-redis' }, 'k8s:cart-redis'],
    [{ 'k8s.pod.name': 'db-0' }, 'k8s:db'],
    [{ 'k8s.pod.name': 'backup-29541234-x7k2p' }, 'k8s:backup'],
    [{ 'k8s.replicaset.name': 'cart-6ddf6f4749' }, 'k8s:cart'],
    [{ 'k8s.deployment.name': 'cart-2', 'k8s.pod.name': 'x' }, 'k8s:cart-2'],
    [{ 'k8s.deployment.uid': 'u1', 'service.name': 'cart' }, 'k8s:u1'],
    [{ 'service.namespace': 'shop', 'service.name': 'cart', 'host.name': 'web-1' }, 'service:shop/cart'],
    [{ 'service.name': 'unknown_service:node', 'host.name': 'web-1' }, 'host:web-1'],
  ];
  for (const [resource, workload] of WORKLOADS) {
    it(`keeps patterns under ${workload} for ${Object.keys(resource)}`, () => {
      const { emit, processor } = mining();
      emit({ body }, { resource });
      expect(processor.patterns()[0].workload).to.equal(workload);
    });
  }

  it("takes the user's workloads, up to a limit", () => {
    const { emit, processor } = mining({ workload: ({ attributes }) => attributes.team, maxWorkloads: 2 });
    const last = ['a', 'a', undefined, 'c'].map((team) => emit({ body }, { resource: { team } })).at(-1);
    expect(processor.patterns().map(({ workload, count }) => [workload, count])).to.eql([
      ['a', 2],
      ['unknown', 1],
    ]);
    expect(last.attributes).to.eql({});
  });

  it('passes a record on, once, when the workload function throws', () => {
    const { emit, records } = mining({ workload: () => JSON.parse('{') });
    emit({ body });
    expect(records).to.have.length(1);
  });

  describe('saved state', () => {
    const as = (name) => ({ resource: { 'service.name': name } });
    const counts = (processor) => processor.patterns().map(({ workload, count }) => [workload, count]);
    const version1 = readFileSync(new URL('state-v1.json', import.meta.url), 'utf8');
    function learned(...services) {
      const { emit, processor } = mining();
      for (const service of services)
        for (const name of ['ann', 'raj', 'mei', 'olu'])
          emit({ body: `${service} mail for ${name} sent` }, as(service));
      return processor;
    }

    it("gives each workload its ids from the first record, and no other's", () => {
      const before = learned('cart', '__proto__');
      for (const state of [before.toJSON(), JSON.stringify(before)]) {
        const { emit, processor } = mining({ state });
        expect(processor.patterns()).to.eql(before.patterns());
        expect(processor.toJSON()).to.eql(before.toJSON());
        const idAs = (name) => emit({ body: 'cart mail for eva sent' }, as(name)).attributes['pattern.id'];
        expect(idAs('cart')).to.equal(before.patterns()[0].id);
        expect(idAs('stock')).not.to.equal(before.patterns()[0].id);
      }
    });

    it("starts every workload from a miner's state, also after another restart, and counts it once", () => {
      const login = { body: 'User mei logged in from 10.0.0.3' };
      const { emit, processor } = mining({ state: version1 });
      expect(counts(processor)).to.eql([
        ['*', 2],
        ['*', 1],
      ]);
      const records = [emit(login, as('a')), emit(login, as('b'))];
      records.push(mining({ state: JSON.stringify(processor) }).emit(login, as('c')));
      for (const { attributes } of records) expect(attributes['pattern.id']).to.equal('3026c54b8c42e6c8');
      expect(counts(processor)).to.eql([
        ['service:a', 3],
        ['service:a', 1],
        ['service:b', 1],
      ]);
    });

    it('lets no saved workload that is gone keep a new one out, or the state grow', () => {
      const { emit, processor } = mining({ state: learned('a', 'b').toJSON(), maxWorkloads: 2 });
      expect(emit({ body }, as('c')).attributes).to.include.keys('pattern.id');
      expect(processor.toJSON().workloads.map(({ name }) => name)).to.eql(['service:c', 'service:a']);
    });

    it('refuses one that is damaged or does not fit, and says why', () => {
      const state = JSON.stringify(learned('a', 'b'));
      const cases = [
        [{ state: null }, '"format"'],
        [{ state: Buffer.from(state) }, 'utf8'],
        [{ state: state.replace('service:b', 'service:a') }, 'workload 2 is damaged'],
        [{ state: state.replace('"id":"', '"id":"x') }, 'pattern 1 of workload 1 is damaged'],
        [{ state, maxWorkloads: 1 }, 'at least 2'],
        [{ state: version1, maxPatterns: 1 }, 'at least 2'],
      ];
      for (const [options, cause] of cases) expect(() => mining(options)).to.throw(TypeError, cause);
      expect(() => PatternMiner.fromJSON(state)).to.throw(TypeError, 'kept by workload');
    });
  });

  it('refuses wrong options', () => {
    for (const options of [{ workload: 'a' }, { maxTokens: -1 }, { extractValues: 'no' }, { values: false }]) {
      expect(() => mining(options)).to.throw(TypeError, Object.keys(options)[0]);
    }
  });
});
