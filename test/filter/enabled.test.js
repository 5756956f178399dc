import { ROOT_CONTEXT } from '@opentelemetry/api';
import { expect } from 'chai';
import fc from 'fast-check';
import { LevelSwitch, withMinimum } from '../../src/index.ts';
import { levelOptions, minimums, records } from '../support/arbitraries.js';
import { inTrace, pipeline } from '../support/sdk.js';
import { runNode } from '../support/system.js';

const controls = fc.record(
  {
    minimum: fc.oneof(
      minimums,
      minimums.map((level) => new LevelSwitch(`${level},web=warn`)),
    ),
    overrides: fc.dictionary(
      fc.constantFrom('db', 'd*', 'test'),
      fc.oneof(minimums, fc.constant({ levels: 'syslog' })),
    ),
    loggerNameKeys: fc.constantFrom([], ['name']),
    sample: fc.constant({ info: 0.5, debug: 0.5 }),
    holdUntilError: fc.boolean(),
  },
  { requiredKeys: ['minimum'] },
);
const LUCKY = 'f'.repeat(32);
const contexts = fc
  .tuple(fc.constantFrom(ROOT_CONTEXT, inTrace(LUCKY)), fc.option(minimums, { freq: 2 }))
  .map(([context, minimum]) => (minimum === null ? context : withMinimum(context, minimum)));

describe('enabled', () => {
  it('never refuses a record that onEmit would pass on, now or after an error', () => {
    let refusals = 0;
    fc.assert(
      fc.property(
        fc.oneof(levelOptions, fc.constant({})),
        controls,
        records,
        contexts,
        (levels, control, record, context) => {
          const options = { ...levels, ...control };
          if (pipeline(options).logger.enabled({ severityNumber: record.severityNumber, context })) return;
          refusals++;
          // A sibling with no enabled() of its own brings the processor every record.
          const { emit, records: exported } = pipeline(options, { processors: [{ onEmit() {} }] });
          emit({ ...record, context, eventName: 'refused' });
          emit({ severityNumber: 24, severityText: 'fatal4', context: withMinimum(context, 'all') });
          expect(exported.map(({ eventName }) => eventName)).not.to.include('refused');
        },
      ),
      { numRuns: 10_000 },
    );
    expect(refusals).to.be.above(500);
  });

  // In a process of its own, because the shortest way to a refusal closes once withMinimum has been called.
  it('refuses exactly the numbers under the minimum, before and after the first withMinimum', async () => {
    const script = `
      const { SeverityLogRecordProcessor, withMinimum } = require('otel-severity');
      const { ROOT_CONTEXT } = require('@opentelemetry/api');
      const refused = (options, context = ROOT_CONTEXT) => {
        const processor = new SeverityLogRecordProcessor({ onEmit() {}, forceFlush() {}, shutdown() {} }, options);
        return [undefined, -1, 0, 1, 5, 5.5, '5', 8, 9, 24, 50].filter((severityNumber) => !processor.enabled({ context, severityNumber }));
      };
      const inTrace = require('@opentelemetry/api').trace.setSpanContext(ROOT_CONTEXT, { traceId: 'f'.repeat(32) });
      const all = () => [
        refused({ minimum: 'info' }),
        refused({ minimum: 'info,db=debug' }),
        refused({ minimum: 'info', precedence: 'name' }),
        refused({ minimum: 'info', holdUntilError: true }, inTrace),
      ];
      console.log(JSON.stringify([all(), refused({ minimum: 'info' }, withMinimum(ROOT_CONTEXT, 'debug')), all()]));`;
    const all = [[1, 5, 8], [1], [], []];
    expect(JSON.parse((await runNode(['--input-type=commonjs', '-e', script])).stdout)).to.eql([all, [1], all]);
  });

  it('refuses a record outside a trace, which could not be held', () => {
    expect(pipeline({ minimum: 'info', holdUntilError: true }).logger.enabled({ severityNumber: 5 })).to.equal(false);
  });

  it('consults the wrapped processor, allowing for a number that may yet change', () => {
    const answers = (options) => {
      const { wrapped, logger } = pipeline(options);
      wrapped.enabled = ({ severityNumber, eventName }) => severityNumber >= 17 && eventName !== 'noise';
      return [{ severityNumber: 9 }, { severityNumber: 17 }, {}, { eventName: 'noise' }].map((asked) =>
        logger.enabled(asked),
      );
    };
    expect(answers({})).to.eql([false, true, true, false]);
    expect(answers({ precedence: 'name' })).to.eql([true, true, true, false]);
  });
});
