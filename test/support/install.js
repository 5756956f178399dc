import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packed, ROOT, scratchFolder } from './system.js';

/** Unpacks the tarball into a project that has this one's packages, but for those in `without`. Needs no network. */
export function install(without = []) {
  const project = scratchFolder();
  const modules = join(project, 'node_modules');
  for (const folder of ['otel-severity', '@opentelemetry', '.bin'])
    mkdirSync(join(modules, folder), { recursive: true });
  execFileSync('tar', ['-xzf', packed(), '--strip-components=1', '-C', join(modules, 'otel-severity')]);
  for (const scope of ['', '@opentelemetry']) {
    for (const name of readdirSync(join(ROOT, 'node_modules', scope))) {
      if (name.startsWith('.') || name === '@opentelemetry' || without.includes(name)) continue;
      symlinkSync(join(ROOT, 'node_modules', scope, name), join(modules, scope, name));
    }
  }
  const bin = join(modules, '.bin/otel-severity');
  symlinkSync('../otel-severity/dist/esm/cli/main.js', bin);
  return { project, bin };
}
