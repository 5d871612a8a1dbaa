import { InputError, show } from '../validation/errors';
import type { Builders, Resolve, Source } from '../validation/source';
import { findModule, fingerprintModule, loadExport } from './modules';
import type { TsNode } from './typescript';

/** How a worker finds users' modules. */
export interface ModuleSettings {
  /** If given, a source can name only these modules, as `name#fingerprint`: their paths, by fingerprint. */
  listed?: ReadonlyMap<string, string>;
  tsNode?: TsNode;
}

function pathOf(module: string, { listed }: ModuleSettings): string {
  if (!listed) return findModule('module', module);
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

/** The function that turns builtin and module sources into values on a worker. */
export function createResolve(builders: Builders, settings: ModuleSettings = {}): Resolve {
  async function resolve<Value>(source: Source): Promise<Value> {
    if ('module' in source) {
      return (await loadExport(pathOf(source.module, settings), source, settings.tsNode)) as Value;
    }
    if (!Object.hasOwn(builders, source.builtin)) {
      throw new Error(`This version of maxstable has no builder named ${show(source.builtin)}.`);
    }
    return (await builders[source.builtin](source.args as never, resolve)) as Value;
  }
  return resolve;
}
