import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { DiagLogLevel, type diag } from '@opentelemetry/api';

const EXPORTER = '@opentelemetry/exporter-logs-otlp-http';
const SDK = '@opentelemetry/sdk-logs';
/** Older exporters come with another API for resources. */
const OLDEST_MINOR = 200;

export interface ExportResult {
  /** 0 is success. */
  code: number;
  error?: Error & { code?: unknown };
}

export interface Exporter {
  export(records: unknown[], done: (result: ExportResult) => void): void;
  shutdown(): Promise<void>;
}

/**
 * The user's own OTLP/HTTP exporter, and the resource that the standard variables describe.
 *
 * @throws an error that says what to install, if the exporter is missing or too old.
 */
export function loadExporter(
  service: string | undefined,
  onWarning: (parts: unknown[]) => void,
): { exporter: Exporter; resource: unknown } {
  // Beside this package, or in the current project when the command is installed globally.
  const places = [import.meta.url, join(process.cwd(), 'package.json')];
  const [path] = places.flatMap((place) => locate(EXPORTER, place) ?? []);
  const version = path && versionAt(path, EXPORTER);
  if (!path || !version || isOld(version)) {
    const problem = version ? `${EXPORTER} ${version} is too old for send` : `send needs ${EXPORTER}`;
    throw new Error(`${problem}. Run: npm install ${EXPORTER}@${matchingExporter()}`);
  }
  const require = createRequire(path);
  // The exporter tells of rejected records through diag alone.
  const warn = (...parts: unknown[]) => onWarning(parts);
  const logger = { error: warn, warn, info: warn, debug: warn, verbose: warn };
  (require('@opentelemetry/api').diag as typeof diag).setLogger(logger, {
    logLevel: DiagLogLevel.WARN,
    suppressOverrideMessage: true,
  });

  const resources = createRequire(require.resolve(SDK))('@opentelemetry/resources');
  const resource = resources
    .defaultResource()
    .merge(resources.detectResources({ detectors: [resources.envDetector] }))
    .merge(resources.resourceFromAttributes(service ? { 'service.name': service } : {}));
  return { exporter: new (require(EXPORTER).OTLPLogExporter)(), resource };
}

function locate(name: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}

/** Not every release exports its package.json, so this looks upward from the entry file. */
function versionAt(path: string, name: string): string | undefined {
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    try {
      const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      if (manifest.name === name) return manifest.version;
    } catch {
      // Most folders have none.
    }
  }
  return undefined;
}

function isOld(version: string): boolean {
  const [major, minor = 0] = version.split('.').map(Number);
  return major === 0 && minor < OLDEST_MINOR;
}

/** The exporter that goes with the installed SDK, and so with its version of the API. */
function matchingExporter(): string {
  const path = locate(SDK, import.meta.url);
  const version = path && versionAt(path, SDK);
  if (!version?.startsWith('0.')) return 'latest';
  return isOld(version) ? '0.223' : version;
}
