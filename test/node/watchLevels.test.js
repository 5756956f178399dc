import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import sinon from 'sinon';
import { LevelSwitch } from '../../src/index.ts';
import { watchLevels } from '../../src/node/index.ts';
import { lowestKept, pipeline } from '../support/sdk.js';
import { scratchFolder, until } from '../support/system.js';

const A_FEW_POLLS_MILLIS = 800;

describe('watchLevels', () => {
  let folder;
  let file;
  let minimum;
  let warn;
  let watcher;
  const watch = (content) => {
    watcher?.close();
    if (content !== undefined) writeFileSync(file, content);
    watcher = watchLevels(file, minimum);
  };
  const becomes = (expected) => until(() => minimum.minimum === expected);

  beforeEach(() => {
    folder = scratchFolder();
    file = join(folder, 'levels.json');
    minimum = new LevelSwitch('fatal');
    warn = sinon.stub(console, 'warn');
  });
  afterEach(() => watcher?.close());

  const FORMS = [
    [{ minimum: 'warn', overrides: { 'App.Db': 'debug' } }, 13, 5],
    [{ Minimum: 'warn,App=error' }, 13, 17],
    [{ Serilog: { MinimumLevel: 'Verbose' }, Logging: { LogLevel: { Default: 'Error' } } }, 1, 1],
    [{ serilog: { minimumLevel: { default: 'Warning', OVERRIDE: { App: 1 } } } }, 13, 5],
    [{ Serilog: { MinimumLevel: { Override: { App: 'Error' } } } }, 9, 17],
    [{ Serilog: { LevelSwitches: { $main: 'Debug' }, MinimumLevel: { ControlledBy: '$main' } } }, 5, 5],
    [{ Serilog: { WriteTo: [] }, Logging: { LogLevel: { Default: 'Critical', App: 'None' } } }, 21, undefined],
  ];
  for (const [settings, general, ofLogger] of FORMS) {
    it(`reads ${JSON.stringify(settings)}`, () => {
      const logs = pipeline({ minimum });
      watch(JSON.stringify(settings));
      expect([lowestKept(logs), lowestKept(logs, { attributes: { SourceContext: 'App.Db' } }), warn.args]).to.eql([
        general,
        ofLogger,
        [],
      ]);
    });
  }

  it('reads a file as editors save it', () => {
    const text = '// levels\r\n{ "minimum": "info", /* why */ "overrides": { "café€": "debug", }, }';
    const utf16 = (content) => Buffer.from(content, 'utf16le');
    const forms = [
      text,
      `\ufeff${text}`,
      utf16(`\ufeff${text}`),
      utf16(`\ufeff${text}`).swap16(),
      utf16(text),
      Buffer.from(text.replace('€', '\x80'), 'latin1'),
    ];
    for (const content of forms) {
      minimum = new LevelSwitch();
      watch(content);
      expect(minimum.minimum).to.equal('info,café€=debug');
    }
  });

  it('follows a write, a rename, and a return after deletion', async () => {
    watch('{"minimum":"info"}');
    writeFileSync(file, '{"minimum":"warn"}');
    await becomes('warn');
    writeFileSync(`${file}.tmp`, '{"minimum":"debug"}');
    renameSync(`${file}.tmp`, file);
    await becomes('debug');
    rmSync(file);
    await until(() => warn.called);
    expect(minimum.minimum).to.equal('debug');
    writeFileSync(file, '{"minimum":"error"}');
    await becomes('error');
    expect(warn.callCount).to.equal(1);
  });

  it("follows a ConfigMap's symlink swaps", async () => {
    const publish = (level) => {
      mkdirSync(join(folder, level));
      writeFileSync(join(folder, level, 'levels.json'), `{"minimum":"${level}"}`);
      symlinkSync(level, join(folder, '..next'));
      renameSync(join(folder, '..next'), join(folder, '..data'));
    };
    publish('info');
    symlinkSync('..data/levels.json', file);
    watch();
    for (const level of ['warn', 'debug']) {
      publish(level);
      await becomes(level);
    }
    expect(warn.args).to.eql([]);
  });

  it('keeps the last good levels for a half-written file, with one warning', async () => {
    watch('{"minimum":"info"}');
    writeFileSync(file, '{\n  "minimum": "de');
    await until(() => warn.called);
    await sleep(A_FEW_POLLS_MILLIS);
    expect([minimum.minimum, warn.callCount]).to.eql(['info', 1]);
    expect(warn.args[0][0]).to.include(`${file}:2:14: not JSON`);
  });

  const BROKEN = [
    ['{"overrides": {\n  "db": "debgu"}}', ':2:9: invalid minimum "debgu"'],
    ['{"minimum": null}', ':1:13: expected a level'],
    ['{"overrides": []}', ':1:15: expected an object'],
    ['{"minimun": "info"}', ':1:1: found none of "minimum"'],
    ['', ':1:1: not JSON'],
    [' '.repeat(2 ** 20 + 1), ': it is larger than 1 MiB'],
  ];
  for (const [content, place] of BROKEN) {
    it(`warns with ${place}`, () => {
      watch(content);
      expect([minimum.minimum, warn.callCount]).to.eql(['fatal', 1]);
      expect(warn.args[0][0]).to.include(file + place);
    });
  }

  it('leaves the switch alone for an edit elsewhere in the file, and once it is closed', async () => {
    watch('{"minimum":"info"}');
    minimum.set('debug');
    writeFileSync(file, '{"minimum":"info","other":1}');
    await sleep(A_FEW_POLLS_MILLIS);
    watcher.close();
    writeFileSync(file, '{"minimum":"warn"}');
    await sleep(A_FEW_POLLS_MILLIS);
    expect(minimum.minimum).to.equal('debug');
  });

  it('refuses wrong arguments', () => {
    expect(() => watchLevels(undefined, minimum)).to.throw(TypeError, 'path');
    expect(() => watchLevels(file, 'info')).to.throw(TypeError, 'LevelSwitch');
  });
});
