import { DEFAULT_VARIABLES } from '../filter/environment.js';
import { RANGES } from '../levels/severity.js';
import type { Settings } from './arguments.js';
import { readRecords } from './input.js';
import { escapeControls, print } from './output.js';
import { createFilter } from './pipeline.js';
import { renderReport } from './renderReport.js';
import { type Amount, type Report, type Saving, sizeOf, sumOf, Tally } from './Tally.js';

/** Prints what the logs hold, and what each minimum would save. */
export async function report({ files, options, json, pricePerGb, top }: Settings): Promise<void> {
  const normalize = createFilter({ levels: options.levels, env: false });
  const keep = createFilter(options);
  const minimum = options.minimum ?? DEFAULT_VARIABLES.map((name) => process.env[name]?.trim()).find(Boolean);
  const tally = new Tally();
  let kept = sumOf([]);

  const filesRead = await readRecords(
    files,
    (records) => {
      normalize(records);
      const hadLevel = records.map(({ severityText }) => severityText !== undefined);
      kept = sumOf([kept, ...keep(records).map(sizeOf)]);
      for (const [index, record] of records.entries()) tally.add(record, hadLevel[index] === true);
    },
    { showsProgress: true },
  );
  const { severities, levels } = tally;
  const total = sumOf(Object.values(severities));
  if (filesRead === 0 && total.records === 0) return;

  const saving = (minimum: string, amount: Amount): Saving => ({
    minimum,
    ...amount,
    ...(pricePerGb !== undefined && { money: (amount.bytes / 1e9) * pricePerGb }),
  });
  const alwaysDropped = options.unspecified === 'drop' ? [severities.UNSPECIFIED] : [];
  const result: Report = {
    version: 1,
    ...total,
    severities,
    levels,
    unknownLevels: tally.unknownLevels(),
    patterns: tally.patterns(top),
    savings: RANGES.slice(1).map((range, index) =>
      saving(
        range.toLowerCase(),
        sumOf([...alwaysDropped, ...RANGES.slice(0, index + 1).map((under) => severities[under])]),
      ),
    ),
    chosen:
      minimum === undefined
        ? undefined
        : saving(String(minimum), { records: total.records - kept.records, bytes: total.bytes - kept.bytes }),
  };
  await print(
    json ? `${escapeControls(JSON.stringify(result))}\n` : renderReport(result, process.stdout.columns || 100),
  );
}
