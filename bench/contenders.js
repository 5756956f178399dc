// Measures one contender, in a process of its own, and prints its nanoseconds per operation.
import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { createLoggerConfigurator, LoggerProvider } from '@opentelemetry/sdk-logs';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { do_not_optimize, measure } from 'mitata';
import { inferSeverity, SeverityLogRecordProcessor } from 'otel-severity';
import { PatternMiner } from 'otel-severity/patterns';
import { recordMaker, TEXT_LAYOUTS } from './logs.js';
import { readData } from './support.js';

const [name, dataFolder] = process.argv.slice(2);
const CALLS = 1000;

const lifecycle = { forceFlush: async () => {}, shutdown: async () => {} };
const sink = { ...lifecycle, onEmit: (record) => void do_not_optimize(record) };
const passThrough = { ...lifecycle, onEmit: (record, context) => sink.onEmit(record, context) };
const ours = (options) => new SeverityLogRecordProcessor(sink, { minimum: 'info', ...options });
const overrides = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`shop.part${index}`, 'debug']));

const body = 'cart saved';
const numbered = () => ({ severityNumber: 9, severityText: 'info', body, attributes: { user: 'ann', items: 3 } });
const debug = () => ({ severityNumber: 5, severityText: 'debug', body, attributes: { user: 'ann', items: 3 } });
const tagged = (level) => () => ({ body, attributes: { tags: ['cart', level], user: 'ann', items: 3 } });
const named = () => ({
  severityNumber: 5,
  severityText: 'debug',
  body,
  attributes: { name: 'shop.part0.db', items: 3 },
});

/** Ten records to a trace, out of more traces than can be held at once. */
function inTraces(makeRecord) {
  const contexts = Array.from({ length: 2000 }, (_, index) =>
    trace.setSpanContext(ROOT_CONTEXT, {
      traceId: createHash('md5').update(`${index}`).digest('hex'),
      spanId: 'a1'.repeat(8),
      traceFlags: 1,
    }),
  );
  let count = 0;
  return () => {
    const record = makeRecord();
    record.context = contexts[Math.floor(count++ / 10) % contexts.length];
    return record;
  };
}

function emitting(processor, makeRecord, config) {
  const logger = new LoggerProvider({ processors: [processor], ...config }).getLogger('bench');
  return [
    CALLS,
    () => {
      for (let call = 0; call < CALLS; call++) logger.emit(makeRecord());
    },
  ];
}

async function calling(logger, way) {
  const call = (await import('./loggers.js')).unwantedCall(logger, way, sink);
  return [
    CALLS,
    async () => {
      for (let count = 0; count < CALLS; count++) call();
      // The loggers' streams finish their work in later ticks.
      await setImmediate();
    },
  ];
}

/** More different messages than a window has room for. */
function unrepeated() {
  const letters = (number) => number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const bodies = JSON.parse(
    JSON.stringify(Array.from({ length: 100_000 }, (_, index) => `cart 17 saved for z${letters(index)}`)),
  );
  let count = 0;
  return () => {
    const record = numbered();
    record.body = bodies[count++ % bodies.length];
    return record;
  };
}

function madeUp(count) {
  const next = recordMaker();
  return Array.from({ length: count }, (_, index) => {
    const record = next();
    // Through JSON, so that the strings are flat, as those read from a stream are.
    return JSON.parse(
      JSON.stringify({ line: TEXT_LAYOUTS[index % TEXT_LAYOUTS.length](record), content: record.message }),
    );
  });
}

const systems = () => (dataFolder ? Object.values(readData(dataFolder).systems) : [madeUp(2000)]);

function inferring(lines) {
  return [
    lines.length,
    () => {
      for (const line of lines) do_not_optimize(inferSeverity(line));
    },
  ];
}

/** Each run starts with empty miners, so the cost of learning is in the figure. */
function mining(groups) {
  return [
    groups.flat().length,
    () => {
      for (const records of groups) {
        const miner = new PatternMiner();
        for (const { content } of records) do_not_optimize(miner.add(content));
      }
    },
  ];
}

const CONTENDERS = {
  'pass-through': () => emitting(passThrough, numbered),
  'pass-through, tagged': () => emitting(passThrough, tagged('error')),
  'kept, numbered': () => emitting(ours(), numbered),
  'kept, numbered, infer off': () => emitting(ours({ infer: false }), numbered),
  'kept, tagged error': () => emitting(ours(), tagged('error')),
  'kept, tagged warning': () => emitting(ours(), tagged('warning')),
  'pass-through, in a trace': () => emitting(passThrough, inTraces(numbered)),
  'sample, a tenth kept': () => emitting(ours({ sample: { info: 0.1 } }), inTraces(numbered)),
  'sample, all kept': () => emitting(ours({ sample: { info: 0.999999 } }), inTraces(numbered)),
  'holdUntilError, passed': () => emitting(ours({ holdUntilError: true }), inTraces(numbered)),
  'holdUntilError, held': () => emitting(ours({ holdUntilError: true }), inTraces(debug)),
  meterProvider: () =>
    emitting(
      ours({ meterProvider: new MeterProvider({ readers: [new (class extends MetricReader {})()] }) }),
      numbered,
    ),
  'pass-through, unrepeated': () => emitting(passThrough, unrepeated()),
  'collapseRepeats, no repeat': () => emitting(ours({ collapseRepeats: { maxPerWindow: 1e9 } }), unrepeated()),
  ...Object.fromEntries(
    ['pino', 'winston'].flatMap((logger) =>
      ['gated', 'open', 'closed'].map((way) => [`${logger}, ${way}`, () => calling(logger, way)]),
    ),
  ),
  dropped: () => emitting(ours(), debug),
  'one comparison in enabled()': () =>
    emitting({ ...passThrough, enabled: ({ severityNumber }) => severityNumber >= 9 }, debug),
  'filter in onEmit': () =>
    emitting({ ...lifecycle, onEmit: (record) => record.severityNumber >= 9 && sink.onEmit(record) }, debug),
  loggerConfigurator: () =>
    emitting(passThrough, debug, {
      loggerConfigurator: createLoggerConfigurator([{ pattern: '*', config: { minimumSeverity: 9 } }]),
    }),
  '1 override': () => emitting(ours({ overrides: overrides(1) }), named),
  '1,000 overrides': () => emitting(ours({ overrides: overrides(1000) }), named),
  'inferSeverity, Loghub': () => inferring(systems().flatMap((records) => records.map(({ line }) => line))),
  'inferSeverity, text lines': () =>
    inferring(
      (dataFolder ? readData(dataFolder).lines : madeUp(2000))
        .map(({ line }) => line)
        .filter((line) => !line.includes('{"')),
    ),
  'inferSeverity, short body': () => inferring(Array(CALLS).fill(JSON.parse(`"09:15:02 WARN ${'x '.repeat(20)}"`))),
  'inferSeverity, 10 MB body': () => inferring(Array(CALLS).fill(JSON.parse(`"09:15:02 WARN ${'x '.repeat(5e6)}"`))),
  'PatternMiner.add': () => mining(systems()),
  'add, 20,000 lines': () => mining([madeUp(20_000)]),
  'add, 200,000 lines': () => mining([madeUp(200_000)]),
};

const [operations, run] = await CONTENDERS[name]();
// The fastest sample: on a shared machine, the median differs by half between two runs of the same code.
const { min } = await measure(run, { min_cpu_time: 1e9, min_samples: 5 });
console.log(min / operations);
