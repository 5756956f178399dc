import { isDeepStrictEqual } from 'node:util';
import { unquote } from '../filter/directives.js';
import type { SeverityOptions } from '../options.js';
import { SeverityLogRecordProcessor } from '../SeverityLogRecordProcessor.js';
import { reasonOf } from '../support/checks.js';
import { warnOperatorOnce } from '../support/diagnostics.js';
import { FanOut } from './FanOut.js';
import { type Installation, installations, isSeverityProcessor } from './installations.js';
import { globalProviders, onGlobalProvider, processorsOf } from './provider.js';
import { onShutdown, processorWithPolicyFile } from './withPolicyFile.js';

export const NO_PROVIDER =
  'no global logger provider has started, so no log is filtered yet. Start the SDK first, with a logs exporter.';

/**
 * Puts one processor in front of those that a running provider has, the global one by default, and returns it. The
 * file that `OTEL_SEVERITY_CONFIG` names wins over the options. A second call changes nothing.
 *
 * Never throws: for a wrong setting, or with nothing to wrap, it warns once and the application keeps all its logs.
 */
export function install(options: SeverityOptions = {}, provider?: object): SeverityLogRecordProcessor {
  const { processor, providers } = installNowOrLater(options, provider);
  if (providers.length === 0) warnOperatorOnce(NO_PROVIDER);
  return processor;
}

/** As `install`, but says nothing while it waits for a global provider. */
export function installNowOrLater(options: SeverityOptions, provider?: object): Installation {
  const targets = provider ? [provider] : globalProviders();
  const earlier = installations.find(({ providers }) =>
    targets.length === 0 ? providers.length === 0 : targets.some((target) => providers.includes(target)),
  );
  if (earlier) {
    if (hasSettings(options) && !isDeepStrictEqual(options, earlier.options)) {
      warnOperatorOnce('already installed, so these options are ignored. Use either install() or register, once.');
    }
    return earlier;
  }

  const wrapped = new FanOut();
  const processor = createProcessor(wrapped, options);
  const installation: Installation = { options, processor, providers: [], receivers: [processor] };
  installations.push(installation);
  onShutdown(processor, () => {
    if (installations.includes(installation)) installations.splice(installations.indexOf(installation), 1);
  });
  const wrapFirstOf = ([target, ...others]: object[]) => {
    if (!target || installation.providers.length > 0 || !installations.includes(installation)) return;
    installation.providers.push(target, ...others);
    wrap(target, wrapped, installation);
  };
  if (targets.length > 0) wrapFirstOf(targets);
  else onGlobalProvider(() => wrapFirstOf(globalProviders()));
  return installation;
}

function createProcessor(wrapped: FanOut, options: SeverityOptions): SeverityLogRecordProcessor {
  try {
    return processorWithPolicyFile(wrapped, options, policyPath(options));
  } catch (error) {
    warnOperatorOnce(`${reasonOf(error)}. Ignoring the options and keeping every record.`);
    return new SeverityLogRecordProcessor(wrapped, { env: false });
  }
}

function wrap(provider: object, wrapped: FanOut, installation: Installation): void {
  const { processor, options } = installation;
  const list = processorsOf(provider);
  if (!list?.length || Object.isFrozen(list)) {
    const remedy =
      list?.length === 0 ? 'Give it one, or set OTEL_LOGS_EXPORTER' : 'Wrap its processors in code instead';
    const cause = list?.length === 0 ? 'has no processor' : 'is not one that install() can change';
    warnOperatorOnce(`the logger provider ${cause}, so no log is filtered. ${remedy}.`);
    return;
  }

  const own = list.filter(isSeverityProcessor);
  const at = list.findIndex((each) => !isSeverityProcessor(each));
  installation.receivers = at < 0 ? own : [processor, ...own];
  if (at >= 0) {
    wrapped.processors.push(...list.filter((each) => !isSeverityProcessor(each)));
    list.splice(0, list.length, ...own.slice(0, at), processor, ...own.slice(at));
  } else if (hasSettings(options) || policyPath(options)) {
    warnOperatorOnce('the logger provider has only SeverityLogRecordProcessors. Give the settings to those.');
  }
}

const hasSettings = (options: SeverityOptions) => Object.keys(options ?? {}).length > 0;

function policyPath({ env }: SeverityOptions): string | undefined {
  return (env !== false && unquote(process.env.OTEL_SEVERITY_CONFIG ?? '')) || undefined;
}
