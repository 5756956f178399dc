import { createRequire } from 'node:module';
import { expect } from 'chai';
import Llevel from '../../src/llevel/index.ts';

describe('otel-severity/llevel', () => {
  it('is the class itself, by require and by import', async () => {
    for (const Class of [
      createRequire(import.meta.url)('otel-severity/llevel'),
      (await import('otel-severity/llevel')).default,
    ]) {
      expect(new Class('warn').importantSync('error')).to.equal(true);
    }
  });

  it('starts with the default ranks, at the lowest that is not negative', () => {
    expect(new Llevel().levels).to.eql({ trace: 0, debug: 1, info: 2, warn: 4, error: 8, fatal: 16, off: -1 });
    const levels = [
      [],
      ['WARN'],
      ['nope'],
      [{ none: -1, high: 5, low: 2 }],
      ['high', { high: 5, low: 2 }],
      [{ none: -1 }],
    ];
    expect(levels.map((args) => new Llevel(...args).level)).to.eql(['trace', 'warn', 'trace', 'low', 'high', 'trace']);
  });

  it('copies and cleans a table, and ignores what is none', () => {
    const table = { Low: 1, LOW: 2, text: '3', endless: Number.POSITIVE_INFINITY };
    const llevel = new Llevel(table);
    table.high = 9;
    for (const other of [null, 'x', [1], 5]) llevel.setLevels(other);
    expect(llevel.levels).to.eql({ low: 2 });
    expect(llevel.getMinimumLevel({ B: 2, A: 1, off: -1 })).to.equal('a');
  });

  it("compares a level, or an array's highest, with a minimum", () => {
    const llevel = new Llevel('warn');
    const cases = [
      [true, 'warn'],
      [false, 'info'],
      [true, ['db', 'ERROR', 'debug']],
      [true, 'info', 'debug'],
      [false, 'nope', 'trace'],
      [false, 'off', 'trace'],
      [false, 'fatal', 'off'],
      [false, 'fatal', 4],
      [false, 'constructor', 'trace'],
    ];
    for (const [answer, ...args] of cases) expect(llevel.importantSync(...args), `${args}`).to.equal(answer);
    llevel.level = 'info';
    expect(llevel.importantSync('info')).to.equal(true);
  });

  it('answers important later, with the highest name', async () => {
    const llevel = new Llevel('error');
    const calls = [];
    llevel.important(['Warn', 'db'], (...args) => calls.push(args));
    llevel.important('info', 'debug', (...args) => calls.push(args));
    llevel.important('info');
    expect(calls).to.eql([]);
    await Promise.resolve();
    expect(calls).to.eql([
      [null, false, 'warn'],
      [null, true, 'info'],
    ]);
  });

  it('resolves, picks and compares names', () => {
    const llevel = new Llevel();
    expect([llevel.resolve('WARN'), llevel.resolve('nope'), llevel.resolve(null)]).to.eql([4, -1, -1]);
    expect([
      llevel.levelFromArray(['info', 7, 'Fatal']),
      llevel.levelFromArray(['db']),
      llevel.levelFromArray(),
    ]).to.eql(['fatal', null, null]);
    expect([llevel.compare('warn', 4), llevel.compare('warn', 5)]).to.eql([4, -1]);
  });
});
