import { workerData } from 'node:worker_threads';
import type { Executor } from '../execution/executor';
import { checkInteger, checkKeys } from '../validation/checks';
import { InputError } from '../validation/errors';
import { MOST_THREADS, Pool } from '../workers/pool';
import { readLimits } from './limits';
import type { ListedModules } from './module-loader';
import { CODE_MEGABYTES, threadsFor, usualThreads } from './room';
import { threadPlatform } from './start-thread';

/** The options of {@link threadPool}. */
export interface ThreadPoolOptions {
  /** The number of threads, at most 1,024. Defaults to the cores that this process may use, or fewer if memory is short. */
  workers?: number;
}

/** An executor on worker threads. */
export interface ThreadPool extends Executor {
  /** Stops the threads and frees their memory. Unfinished tasks reject. */
  close(): Promise<void>;
}

/** A pool whose threads load only the `listed` modules, if those are given. */
export function createThreadPool(workers?: number, listed?: ListedModules): ThreadPool {
  if (workers !== undefined) checkInteger('workers', workers, { min: 1, max: MOST_THREADS });
  if (workerData?.isMaxstableThread) {
    throw new InputError(
      'threadPool() was called on a worker thread, where it would start threads without end. ' +
        'A module given to fromModule should only define values: start the run from another file.',
    );
  }
  // Read once: later, what is in use would count the garbage of earlier runs.
  const limits = readLimits();
  const isLimited = Math.min(limits.data.limit, limits.addresses.limit) < Infinity;
  const platform = threadPlatform(listed, isLimited ? { codeRangeSizeMb: CODE_MEGABYTES } : undefined);
  const pool = new Pool(workers ?? usualThreads(limits), platform);
  return {
    get concurrency() {
      return pool.size;
    },
    sharesMemory: true,
    makeRoom: (need) => pool.resize(threadsFor(need, limits, workers)),
    run: (job, input, signal) => pool.run(job, input, signal),
    close: () => pool.close(),
  };
}

/**
 * An executor that runs tasks on worker threads. Results do not depend on the number of threads.
 *
 * Threads start when first needed, and idle ones never keep the process alive, so `close` is optional.
 * A thread that dies is replaced and its task runs again, three times at most.
 *
 * The pool heeds the limits of a container, a batch job and `ulimit`. A selection that will not fit is refused before
 * it starts, with the code `'system-memory'` and a way out.
 *
 * @throws {@link InputError} if `workers` is not an integer from 1 to 1,024, or an option is unknown.
 *
 * @example
 * ```ts
 * import { selectModel } from 'maxstable';
 * import { threadPool } from 'maxstable/node';
 *
 * declare const sites: [number, number][];
 * declare const maxima: number[][];
 *
 * const result = await selectModel({ sites, maxima }, { seed: 1, executor: threadPool() });
 * ```
 */
export function threadPool(options: ThreadPoolOptions = {}): ThreadPool {
  checkKeys('options', options, ['workers']);
  return createThreadPool(options.workers);
}
