import type { Context } from '@opentelemetry/api';
import type { SeverityLogRecordProcessor } from '../SeverityLogRecordProcessor.js';
import type { Written } from '../sdk/records.js';
import { invalid } from '../support/checks.js';
import { installations, isSeverityProcessor } from './installations.js';

/** The processor or processors that a gate asks. */
export type Asked = SeverityLogRecordProcessor | readonly SeverityLogRecordProcessor[];

/** Returns a function that says whether any of the processors wants a call. With none given, the installed ones count. */
export function askerOf(asked: Asked | undefined): (call: Written, context?: Context) => boolean {
  const receivers = asked === undefined ? undefined : [asked].flat();
  if (receivers && !receivers.every(isSeverityProcessor)) {
    throw invalid('processor', asked?.constructor?.name ?? asked, 'a SeverityLogRecordProcessor, or a list of them');
  }
  const groups = receivers ? [{ receivers }] : installations;
  return (call, context) => {
    for (const group of groups) for (const each of group.receivers) if (each.wants(call, context)) return true;
    return false;
  };
}
