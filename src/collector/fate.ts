import { ATTR_SAMPLE_RATE } from '../filter/Gate.js';
import { OFF, RANGES, WARN } from '../levels/severity.js';
import type { Policy } from '../policy.js';
import { attribute, quote, variables } from './expressions.js';
import { keepRefusedGuess } from './keys.js';
import { byLogger } from './loggers.js';
import { and, not, or, type Step, set, step } from './ottl.js';
import { IS_READ, numberOf, raise, state, thresholdOf, WEIGHT, weightOf } from './state.js';

const { weight, minimum, lenient, range, randomness } = variables(
  'log.cache',
  'weight',
  'minimum',
  'lenient',
  'range',
  'randomness',
);

const JUDGED_BY = `Coalesce([${state.weight}, log.severity_number])`;
const HAS_NO_TRACE = `log.trace_id.string == "${'0'.repeat(32)}"`;

/** As `Evidence.level`. */
export function weightSteps({ resolver }: Policy): Step[] {
  return step(
    'What the record is judged by: its level, or a more severe one that may be meant.',
    IS_READ,
    keepRefusedGuess(),
    set(state.weight, `Coalesce([${state.term}, ${weightOf(resolver.options.unspecified)}])`),
    raise(state.weight, state.keptAs, `${state.keptAs} != nil`),
  );
}

/** As `Minimums.forRecord` and `decide`. What the library would hold is kept, as its error may yet come. */
export function minimumSteps({ minimums, resolver }: Policy, holds: boolean): Step[] {
  const rules = Array.from(minimums.rules, ([rule, level]) => [rule, thresholdOf(level)] as const);
  const general = thresholdOf(minimums.general);
  const thresholds = [general, ...rules.map(([, threshold]) => threshold)];
  const highest = Math.max(...thresholds);
  const logger = byLogger(rules, resolver.options.loggerNameKeys);
  const isUnder = `${weight} < ${minimum}`;
  const isSevere = or(`${state.isSevere} == true`, and(not(IS_READ), `${weight} >= ${WARN}`));
  const isOff = (threshold: string) => `${threshold} == ${thresholdOf(OFF)}`;
  const ofLogger = [
    ...logger.statements,
    ...set(minimum, `Coalesce([${logger.byName}, ${logger.byScope}, ${general}])`),
    ...set(lenient, `Coalesce([${logger.byScope}, ${general}])`, isUnder, logger.isInDoubt),
    ...set(lenient, Math.min(...thresholds), `${lenient} != nil`, logger.hasSeveral),
    ...set(minimum, lenient, `${lenient} < ${minimum}`, isSevere),
  ];
  return step(
    "Mark what is under the minimum. Where the logger's name is in doubt, WARN and above get the lowest that may be meant.",
    or(`${JUDGED_BY} < ${general}`, and(highest > general, `${JUDGED_BY} < ${highest}`, logger.mayApply)),
    set(weight, JUDGED_BY),
    rules.length > 0 ? ofLogger : set(minimum, general),
    set(state.isHeld, true, holds, isUnder, not(isOff(minimum)), `${weight} > ${WEIGHT.off}`, not(HAS_NO_TRACE)),
    set(state.drop, true, isUnder, !holds || `${state.isHeld} == nil`),
    set(state.isOff, true, thresholds.includes(thresholdOf(OFF)), isOff(minimum), not(`${lenient} < ${minimum}`)),
  );
}

/** As `Sampler`. A record that a service has sampled already is left alone. */
export function sampleSteps({ sampler }: Policy, holds: boolean): Step[] {
  const shares = [...(sampler?.shares ?? [])];
  const rate = attribute(ATTR_SAMPLE_RATE);
  const isMild = and(`${JUDGED_BY} <= ${WARN - 1}`, `${state.weight} == ${state.term}`, `${state.isSevere} == nil`);
  return step(
    'Sample by the last 14 digits of the trace id, or else by chance.',
    and(shares.length > 0, isMild, `${state.drop} == nil`, `${state.isHeld} == nil`, `${rate} == nil`),
    set(range, `(${numberOf(JUDGED_BY)} - 1) / 4`),
    set(randomness, 'Substring(log.trace_id.string, 18, 14)'),
    set(randomness, 'Substring(UUID(), 24, 12)', HAS_NO_TRACE),
    ...shares.map(([name, share]) => {
      const isInRange = `${range} == ${(RANGES as readonly string[]).indexOf(name)}`;
      const isOut = `${randomness} < ${quote(share.threshold)}`;
      return [
        ...set(state.drop, true, isInRange, isOut, !holds || HAS_NO_TRACE),
        ...set(rate, `Double("${share.rate}")`, isInRange, not(isOut)),
      ];
    }),
  );
}
