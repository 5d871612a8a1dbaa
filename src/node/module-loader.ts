import { InputError } from '../validation/errors';
import type { ModuleSource } from '../validation/source';
import { findModule, fingerprintModule, loadExport } from './modules';

/** The only modules that a source may name, as `name#fingerprint`: their paths, by fingerprint. */
export type ListedModules = ReadonlyMap<string, string>;

function listedPath(module: string, listed: ListedModules): string {
  const [, name = module, fingerprint] = /^(.*)#(\w+)$/.exec(module) ?? [];
  const path = listed.get(fingerprint);
  if (path === undefined) {
    throw new InputError(
      `The run needs the module ${name}, but a worker has no module with the same content. ` +
        `Copy it to every worker and start them with --module ${name}. ` +
        `This worker has: ${[...listed.values()].join(', ') || 'none'}.`,
    );
  }
  if (fingerprintModule(path) !== fingerprint) {
    throw new InputError(`${path} has changed since its worker started. Restart the worker.`);
  }
  return path;
}

/** How a thread loads a user's value. */
export function moduleLoader(listed?: ListedModules): (source: ModuleSource) => Promise<object> {
  return (source) =>
    loadExport(listed ? listedPath(source.module, listed) : findModule('module', source.module), source);
}
