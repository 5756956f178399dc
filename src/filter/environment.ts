import { reasonOf } from '../support/checks.js';
import { warnOperatorOnce } from '../support/diagnostics.js';
import { type Directives, parseDirectives, unquote } from './directives.js';

const OWN_VARIABLE = 'OTEL_SEVERITY_MINIMUM';

export const DEFAULT_VARIABLES = [OWN_VARIABLE, 'LOG_LEVEL'];

/** Hands the first of the variables that has a value to `apply`. A wrong value is not applied, and warns once. */
export function applyEnvironment(variables: readonly string[], apply: (directives: Directives) => void): void {
  const environment = globalThis.process?.env ?? {};
  const variable = variables.find((name) => unquote(environment[name] ?? '') !== '');
  if (variable === undefined) return;
  try {
    apply({ ...parseDirectives(environment[variable], variable), nativeNumbers: variable !== OWN_VARIABLE });
  } catch (error) {
    warnOperatorOnce(`${reasonOf(error)}. Ignoring ${variable} and keeping every record.`);
  }
}
