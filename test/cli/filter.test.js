import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { ROOT, run, until } from '../support/system.js';
import { command, fileWith, runCommand, startCommand } from './command.js';

const lines = (...all) => `${all.flat().join('\n')}\n`;
const filter = (input, ...args) => runCommand(['filter', '--minimum', 'warn', ...args], { input });

const KEPT = [
  '09:15:02 WARN café costs 3 €',
  '{"level":50,"msg":"no stock"}',
  'level=error msg="no stock"',
  'a line with no level',
];
const MIXED = lines(
  '09:15:02 DEBUG cache miss',
  KEPT[0],
  '{"level":30,"msg":"error"}',
  KEPT[1],
  KEPT[2],
  'level=info msg=x',
  KEPT[3],
);

const TRACES = {
  Java: [
    'java.lang.IllegalStateException: declined',
    '\tat shop.Cart.add(Cart.java:41)',
    'Caused by: java.io.IOException: reset',
    '\t... 12 more',
  ],
  Python: [
    'Traceback (most recent call last):',
    '  File "cart.py", line 4, in add',
    '    raise Empty()',
    'queue.Empty',
    'During handling of the above exception, another exception occurred:',
    'ValueError: no',
  ],
  '.NET': [
    'System.InvalidOperationException: declined',
    ' ---> System.Exception: inner',
    '   at Shop.Cart.Add()',
    '--- End of stack trace from previous location ---',
  ],
  Node: ['TypeError: x is not a function', '    at add (cart.js:4:11) {', "  error: 'E1'", '}'],
  Go: [
    'goroutine 1 [running]:',
    'main.(*Cart).add(0xc000010000)',
    '\t/srv/cart.go:41 +0x1d',
    'created by main.main in goroutine 1',
  ],
  Ruby: ["app/models/cart.rb:41:in `add'", "  from app/cart.rb:4:in 'Cart#add'"],
  PHP: ['Stack trace:', '#0 /srv/Cart.php(41): add()', '#1 {main}'],
};

describe('otel-severity filter', () => {
  it('prints what passes, as it was written, from text, JSON and logfmt', async () => {
    expect(await filter(MIXED)).to.eql({ code: 0, stderr: '', stdout: lines(KEPT) });
  });

  it("takes the library's directives, scales, names and variables", async () => {
    const input = lines('{"level":1,"name":"db"}', '{"level":1}', 'level=audit', 'plain');
    const args = ['filter', '--levels', 'serilog,audit=warn', '--unspecified', 'drop'];
    expect((await runCommand(args, { input, env: { LOG_LEVEL: 'warn,db=debug' } })).stdout).to.equal(
      lines('{"level":1,"name":"db"}', 'level=audit'),
    );
  });

  for (const [language, trace] of Object.entries(TRACES)) {
    it(`keeps or drops a ${language} stack trace with its record`, async () => {
      const input = lines('09:15:02 DEBUG retrying', trace, 'independent', '09:15:03 ERROR failed', trace);
      expect((await filter(input)).stdout).to.equal(lines('independent', '09:15:03 ERROR failed', trace));
    });
  }

  it('knows records of two lines, and lines that only look like continuations', async () => {
    const dropped = [
      'Mar 04, 2026 9:15:02 AM shop.Cart add\nFINE: added',
      'info: Shop.Cart[0]\n      ERROR in the message',
      '2026-03-04 09:15:02 UTC [8] LOG:  slow\n2026-03-04 09:15:02 UTC [8] DETAIL:  rows',
      '{\n  "level": "debug"\n}',
      '2026-03-04T09:15:02Z stdout F DEBUG retrying\n2026-03-04T09:15:02Z stdout F \tat shop.Cart.add(Cart.java:41)',
    ];
    const kept = [
      ' WARN shop::cart > padded',
      'Error: uncaught\n    at main (cart.js:1:1)',
      'Exception in thread "main" java.lang.Error',
    ];
    expect(
      (
        await filter(
          lines(
            dropped,
            kept.flatMap((line) => ['DEBUG x', line]),
          ),
        )
      ).stdout,
    ).to.equal(lines(kept));
  });

  const utf16 = Buffer.from(`\ufeff${MIXED.replaceAll('\n', '\r\n')}`, 'utf16le');
  const SAVED = {
    'a BOM': `\ufeff${MIXED}`,
    'UTF-16': utf16,
    'big-endian UTF-16': Buffer.from(utf16).swap16(),
    'UTF-16 with no BOM': utf16.subarray(2),
    'Windows-1252': Buffer.from(MIXED.replace('€', '\x80'), 'latin1'),
    CRLF: MIXED.replaceAll('\n', '\r\n'),
    CR: MIXED.replaceAll('\n', '\r'),
    'blank lines': `\n${MIXED.replaceAll('\n', '\n \n\n')}`,
    'no last newline': MIXED.trimEnd(),
    'the zeros that truncation leaves': Buffer.concat([Buffer.alloc(100_000), Buffer.from(MIXED)]),
    gzip: gzipSync(MIXED),
    'gzip of UTF-16': gzipSync(utf16),
  };
  for (const [how, content] of Object.entries(SAVED)) {
    it(`reads ${how} like a clean file`, async () => {
      const results = await Promise.all([filter('', fileWith(content)), filter(content)]);
      expect(results).to.eql(Array(2).fill({ code: 0, stderr: '', stdout: lines(KEPT) }));
    });
  }

  it('reports an overlong line, and keeps or drops all of it', async () => {
    const long = (level) => `${level} ${'é'.repeat(5e6)}`;
    const { stdout, stderr, code } = await filter('', fileWith(lines(long('DEBUG'), long('ERROR'), 'last')));
    expect([stdout === lines(long('ERROR'), 'last'), code]).to.eql([true, 0]);
    expect(stderr).to.match(/^.*app\.log:1: the line is over 4 MiB.*\n.*app\.log:2: .*\n$/);
  });

  it('writes JSON lines with each part in its place', async () => {
    const traceId = 'ab'.repeat(16);
    const deep = `{"a":${'['.repeat(9000)}${']'.repeat(9000)}}`;
    const input = lines(
      `{"level":40,"time":1772615702118,"msg":"low","trace_id":"${traceId}","id":9007199254740993}`,
      '\tat x',
      deep,
    );
    expect((await filter(input, '--json')).stdout.trim().split('\n').map(JSON.parse)).to.eql([
      {
        timestamp: '2026-03-04T09:15:02.118Z',
        severityNumber: 13,
        severityText: 'WARN',
        body: 'low\n\tat x',
        traceId,
        attributes: { level: 40, id: '9007199254740993' },
      },
      { severityNumber: 0, body: deep, attributes: {} },
    ]);
  });

  it('shows a line from a live pipe at once, and a late stack trace still follows its record', async () => {
    const { child, output, done } = startCommand(['filter', '--minimum', 'warn']);
    child.stdin.write('ERROR first\n');
    await until(() => output.stdout === 'ERROR first\n');
    child.stdin.write('\tat kept\nDEBUG second\n');
    await until(() => output.stdout.includes('kept'));
    await sleep(100);
    child.stdin.end('\tat dropped\n');
    expect((await done).stdout).to.equal('ERROR first\n\tat kept\n');
  });

  it('ends quietly when its reader does', async () => {
    const { child, output, done } = startCommand(['filter', fileWith('ERROR x\n'.repeat(1e6))]);
    await until(() => output.stdout !== '');
    child.stdout.destroy();
    expect(await done).to.include({ code: 0, stderr: '' });
  });

  it('colours on a terminal, unless NO_COLOR is set', async () => {
    const args = ['--import', 'data:text/javascript,process.stdout.isTTY=true', command().bin, 'filter'];
    const show = async (env) =>
      (await run(process.execPath, args, { input: 'ERROR x\n', env: { TERM: 'xterm', ...env } })).stdout;
    expect([await show({}), await show({ NO_COLOR: '1' })]).to.eql(['\x1b[31mERROR x\x1b[0m\n', 'ERROR x\n']);
  });
});

describe('otel-severity', () => {
  const MISTAKES = [
    [() => [], 2, 'no command'],
    [() => ['fliter'], 2, 'unknown command "fliter"'],
    [() => ['filter', '--minimun', 'warn'], 2, "unknown option '--minimun'"],
    [() => ['filter', '--minimum'], 2, 'argument missing'],
    [() => ['filter', '--minimum', 'wran'], 2, 'invalid --minimum "wran"'],
    [() => ['filter', '--levels', 'log5j'], 2, 'invalid --levels "log5j"'],
    [() => ['filter', '--service', 'x'], 2, '--service is not an option of filter'],
    [() => ['report', '--price-per-gb', '0,50'], 2, 'invalid --price-per-gb "0,50"'],
    [() => ['report', 'missing.log'], 1, 'missing.log: no such file'],
    [() => ['filter', '.'], 1, 'it is a folder'],
    [() => ['report', process.execPath], 1, 'it is a binary file'],
    [() => ['filter', fileWith(Buffer.alloc(5000))], 1, 'it is a binary file'],
    [() => ['filter', '-m', 'off', fileWith(gzipSync(MIXED).subarray(0, 60))], 1, 'the gzip data is cut short'],
  ];
  for (const [args, code, message] of MISTAKES) {
    it(`says in one line: ${message}`, async () => {
      const result = await runCommand(args());
      expect(result).to.include({ code, stdout: '' });
      expect(result.stderr)
        .to.match(/^otel-severity: .*\n$/)
        .and.include(message);
    });
  }

  it('reads the other files when one is missing', async () => {
    expect(await filter('', 'missing.log', fileWith(MIXED))).to.include({ code: 1, stdout: lines(KEPT) });
  });

  it('has help with examples, and a version', async () => {
    expect((await runCommand(['send', '--help'])).stdout).to.include('rails server | otel-severity filter');
    expect((await runCommand(['--version'])).stdout).to.equal(
      `${JSON.parse(readFileSync(`${ROOT}/package.json`)).version}\n`,
    );
  });
});
