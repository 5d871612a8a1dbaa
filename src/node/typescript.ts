import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { findInstallation, type Installation } from './installation';
import { ownFile } from './own-file';

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

/** Sends a module's imports of the library to the copy that is running, whichever its project would find. */
function ownEntries({ subpaths, file }: Installation): Record<string, string> {
  const entries = subpaths.filter((subpath) => !subpath.endsWith('.json'));
  return Object.fromEntries(
    entries.map((subpath) => [posix.join('maxstable', subpath), file(posix.join(subpath, 'index'))]),
  );
}

/** The exports of a TypeScript module, by jiti: the same on every Node, under any runner, and on every thread. */
export function loadTypeScript(path: string): Promise<Record<string, unknown>> {
  const installation = findInstallation();
  // Loaded on demand, and out of sight of bundlers: it holds a compiler.
  const jiti: typeof import('jiti') = createRequire(installation?.file('node/worker') ?? ownFile())('jiti');
  const alias = installation && ownEntries(installation);
  return jiti.createJiti(path, { alias, tsconfigPaths: true }).import(path);
}
