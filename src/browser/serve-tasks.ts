import { InputError, refuse, show } from '../validation/errors';
import type { ModuleSource, Portable } from '../validation/source';
import { builtins } from '../workers/builtins';
import { createResolve, createServer } from '../workers/serve';
import { standIn } from '../workers/stand-in';

/** What stands for the worker's own script in a source. */
const WORKER_SCRIPT = 'worker';

/**
 * Marks a model, problem or learner of your own as the one that the workers' script gives to {@link serveTasks} under
 * `name`. Import it from one module in both places, so that they agree.
 *
 * @returns A shallow copy of the value, with its `source` set.
 * @throws {@link InputError} unless `name` is a string and `value` an object or a function.
 * @example
 * ```ts
 * import { brownResnick, type CustomModel } from 'maxstable';
 * import { fromWorker } from 'maxstable/browser';
 *
 * declare const commonShock: CustomModel;
 * const models = [brownResnick, fromWorker('commonShock', commonShock)];
 * ```
 */
export function fromWorker<Value extends object>(name: string, value: Value): Value & Required<Portable> {
  if (typeof name !== 'string') refuse('name', 'a string', name);
  if (Object(value) !== value) refuse('value', 'an object or a function', value);
  return standIn(value, { module: WORKER_SCRIPT, export: name });
}

/**
 * Serves a {@link workerPool} from a worker's script of your own, which the pool's `createWorker` starts. Call it
 * before the script's first `await`, or the first task may be lost.
 *
 * @param values - Your own models, problems or learners, under the names that the page gives to {@link fromWorker}.
 * @throws {@link InputError} outside a Web Worker.
 * @example
 * ```ts
 * import type { CustomModel } from 'maxstable';
 * import { serveTasks } from 'maxstable/browser';
 *
 * declare const commonShock: CustomModel;
 * serveTasks({ commonShock });
 * ```
 */
export function serveTasks(values: Readonly<Record<string, object>> = {}): void {
  if (!('WorkerGlobalScope' in globalThis))
    throw new InputError('serveTasks() must be called in a Web Worker.');

  function load({ export: name }: ModuleSource): object {
    if (Object.hasOwn(values, name)) return fromWorker(name, values[name]);
    throw new InputError(
      `The workers have no value named ${show(name)}. Call serveTasks({ ${name} }) in a script of your own, ` +
        `and start that with the pool's createWorker. They have: ${Object.keys(values).join(', ') || 'none'}.`,
    );
  }

  const serve = createServer(createResolve(builtins(), load), (reply) => postMessage(reply));
  addEventListener('message', ({ data }) => serve(data));
}
