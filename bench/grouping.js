// Grouping accuracy of PatternMiner, for bench/accuracy.js.
import { PatternMiner } from 'otel-severity/patterns';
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

export function printGrouping(systems, { showErrors }) {
  const rows = Object.entries(systems).map(([system, records]) => {
    const miner = new PatternMiner();
    const onePass = records.map(({ content }) => miner.add(content));
    const settled = records.map(({ content }) => miner.match(content));
    for (const group of showErrors ? wrongGroups(records, settled) : []) {
      const templates = [...new Set(group.map(({ index }) => settled[index]?.template))];
      console.log(
        `${system}, ${group.length} lines: ${records[group[0].index].template}\n  ${templates.slice(0, 3).join('\n  ')}`,
      );
    }
    return {
      system,
      events: new Set(records.map(({ event }) => event)).size,
      patterns: miner.patterns().length,
      grouping: accuracy(records, settled),
      'one pass': accuracy(records, onePass),
    };
  });
  const mean = (name) => rows.reduce((sum, row) => sum + row[name], 0) / rows.length;
  const all = [...rows, { system: 'mean', grouping: mean('grouping'), 'one pass': mean('one pass') }];
  printTable(all.map((row) => ({ ...row, grouping: row.grouping.toFixed(3), 'one pass': row['one pass'].toFixed(3) })));
}
