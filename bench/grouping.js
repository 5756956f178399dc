// Grouping accuracy of the patterns, for bench/accuracy.js.
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import { PatternLogRecordProcessor, PatternMiner } from 'otel-severity/patterns';
import { printTable } from './support.js';

/** The true groups that no predicted group equals. A message with no pattern is a group of its own. */
function wrongGroups(records, predicted) {
  const sizes = new Map();
  const groups = new Map();
  records.forEach(({ event }, index) => {
    const id = predicted[index]?.id ?? index;
    sizes.set(id, (sizes.get(id) ?? 0) + 1);
    if (!groups.has(event)) groups.set(event, []);
    groups.get(event).push({ id, index });
  });
  return [...groups.values()].filter((group) =>
    group.some(({ id }) => id !== group[0].id || sizes.get(id) !== group.length),
  );
}

const accuracy = (records, predicted) => 1 - wrongGroups(records, predicted).flat().length / records.length;

/** Emits each whole line through a new processor, and returns what was exported and the state at the end. */
function exported(records, state) {
  const matches = [];
  const onEmit = ({ attributes }) =>
    void matches.push({ id: attributes['pattern.id'], template: attributes['pattern.template'] });
  const processor = new PatternLogRecordProcessor({ onEmit, forceFlush() {}, shutdown() {} }, { state });
  const logger = new LoggerProvider({ processors: [processor] }).getLogger('grouping');
  for (const { line } of records) logger.emit({ body: line });
  return { matches, state: JSON.stringify(processor) };
}

/** Each line's pattern, in four ways: whole or without its header, and after learning or in the first pass. */
function predictions(records) {
  const first = exported(records);
  const miner = new PatternMiner();
  const onePass = records.map(({ content }) => miner.add(content));
  return {
    'whole lines': exported(records, first.state).matches,
    'lines, one pass': first.matches,
    'bare messages': records.map(({ content }) => miner.match(content)),
    'messages, one pass': onePass,
  };
}

function printErrors(title, records, predicted) {
  for (const group of wrongGroups(records, predicted)) {
    const templates = [...new Set(group.map(({ index }) => predicted[index]?.template))];
    console.log(`${title}, ${group.length} lines: ${records[group[0].index].template}`);
    for (const template of templates.slice(0, 3)) console.log(`  ${template}`);
  }
}

export function printGrouping(systems, { showErrors }) {
  const rows = Object.entries(systems).map(([system, records]) => {
    const scores = Object.entries(predictions(records)).map(([way, predicted]) => {
      if (showErrors) printErrors(`${system}, ${way}`, records, predicted);
      return [way, accuracy(records, predicted)];
    });
    return [system, scores];
  });
  const means = rows[0][1].map(([way], column) => [
    way,
    rows.reduce((sum, [, scores]) => sum + scores[column][1], 0) / rows.length,
  ]);
  printTable(
    [...rows, ['mean', means]].map(([system, scores]) => ({
      system,
      ...Object.fromEntries(scores.map(([way, score]) => [way, score.toFixed(3)])),
    })),
  );
}
