import type { Command } from 'commander';
import { isParametric } from '../correlation/parameters';
import type { ExecutionOptions } from '../execution/executor';
import type { Model } from '../models/model';
import { fromModule } from '../node/from-module';
import { findModule, loadModule } from '../node/modules';
import { isCustom } from '../simulate/draw';
import { InputError, show } from '../validation/errors';
import { withExecutor, type ExecutionFlags } from './execution';

export interface ModuleFlags {
  module?: string[];
}

export function addModuleOption(
  command: Command,
  purpose = 'the module of your own models, as given to select',
): Command {
  const collect = (file: string, earlier: string[] = []): string[] => [...earlier, file];
  return command.option(
    '--module <file>',
    `${purpose}; JavaScript or TypeScript, and may be repeated`,
    collect,
  );
}

/** The names under which a module exports models, one for each model. */
function modelExports(exports: Record<string, unknown>): string[] {
  const isModel = (value: unknown): boolean => isParametric(value) || isCustom(value);
  const names = Object.keys(exports).filter((name) => isModel(exports[name]));
  if (names.length === 0) return isModel(exports) ? ['default'] : [];
  return names.filter((name) => name === names.find((first) => exports[first] === exports[name]));
}

/** Every model that the modules export. */
export async function loadOwnModels({ module: files = [] }: ModuleFlags): Promise<Model[]> {
  const models: Model[] = [];
  for (const path of new Set(files.map((file) => findModule('--module', file)))) {
    const exports = Object(await loadModule(path));
    const names = modelExports(exports);
    if (names.length === 0) {
      throw new InputError(
        `${path} exports no model. Export each under a name of its own: an object with id, prior and simulate, ` +
          `or one such as extremalT(myCorrelation). It exports: ${Object.keys(exports).join(', ') || 'nothing'}.`,
      );
    }
    for (const name of names) {
      const model = await fromModule<Model>(path, name);
      if (models.some(({ id }) => id === model.id)) {
        throw new InputError(`The models of --module must have distinct ids, got ${show(model.id)} twice.`);
      }
      models.push(model);
    }
  }
  // Loaders list exports in different orders, and the order of the models decides their random streams.
  return models.sort((first, second) => (first.id < second.id ? -1 : 1));
}

/** What simulating from a stored result needs. */
export interface Simulation extends ExecutionOptions {
  models?: readonly Model[];
}

/** Runs work on a stored result, with the executor and the user's models that the flags ask for. */
export async function withSimulation<Result>(
  flags: ExecutionFlags & ModuleFlags,
  work: (simulation: Simulation) => Promise<Result>,
): Promise<Result> {
  const models = flags.module && (await loadOwnModels(flags));
  return withExecutor(flags, (execution) => work({ ...execution, models }));
}
