import { type MeterProvider, ValueType } from '@opentelemetry/api';
import { rangeName } from '../levels/severity.js';
import { invalid } from '../support/checks.js';

export type Outcome =
  'passed' | 'below_minimum' | 'refused' | 'sampled_out' | 'held' | 'released' | 'expired' | 'collapsed';

export type Count = (outcome: Outcome, severityNumber: number) => void;

/** Returns a function that counts one record by range and outcome. A failing meter goes to `report`. */
export function createCount(meterProvider: MeterProvider, report: (message: string, error: unknown) => void): Count {
  if (typeof meterProvider?.getMeter !== 'function') throw invalid('meterProvider', meterProvider, 'a MeterProvider');
  const counter = meterProvider.getMeter('otel-severity').createCounter('otel_severity.records', {
    description: 'Log records by severity range and by what became of them',
    unit: '{log_record}',
    valueType: ValueType.INT,
  });
  return (outcome, severityNumber) => {
    try {
      counter.add(1, { range: rangeName(severityNumber), outcome });
    } catch (error) {
      report('could not count a record', error);
    }
  };
}
