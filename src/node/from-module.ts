import { pathToFileURL } from 'node:url';
import { InputError, refuse } from '../validation/errors';
import type { Portable } from '../validation/source';
import { findModule, loadExport } from './modules';

function isRunningScript(path: string): boolean {
  try {
    return findModule('script', process.argv[1]) === path;
  } catch {
    return false; // node --eval and the REPL have no script
  }
}

/**
 * Loads a problem, model, correlation function, prior, learner or sampler from a module, so that other
 * threads and machines can load their own copies. The module may be ESM, CommonJS or TypeScript.
 *
 * Workers see the export as the module makes it, so make any change there and not to the value returned.
 *
 * @param location - A `file:` URL, or a path from the working directory.
 * @param exportName - The name of the export. Defaults to `'default'`.
 * @returns A shallow copy of the export, with its `source` set.
 * @throws {@link InputError} if the file or the export is missing, or the file is the running script.
 *
 * @example
 * ```ts
 * import { smcAbc, type AbcProblem } from 'maxstable';
 * import { fromModule, threadPool } from 'maxstable/node';
 *
 * const problem = await fromModule<AbcProblem<number[]>>('./counts.js', 'problem');
 * const result = await smcAbc(problem, { seed: 1, executor: threadPool() });
 * ```
 */
export async function fromModule<Value extends object>(
  location: string | URL,
  exportName = 'default',
): Promise<Value & Required<Portable>> {
  if (typeof exportName !== 'string') refuse('exportName', 'a string', exportName);
  const path = findModule('location', location);
  if (isRunningScript(path)) {
    throw new InputError(
      `${path} is the running script, so every worker would run it again. ` +
        `Move ${exportName} to a module of its own.`,
    );
  }
  const value = await loadExport(path, { module: pathToFileURL(path).href, export: exportName });
  return value as Value & Required<Portable>;
}
