import { workerData } from 'node:worker_threads';
import type { Executor } from '../execution/executor';
import { checkInteger, checkKeys } from '../validation/checks';
import { InputError } from '../validation/errors';
import { MOST_THREADS, Pool } from '../workers/pool';
import { readLimits } from './limits';
import type { ListedModules } from './module-loader';
import { threadsThatFit } from './room';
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
  const limits = readLimits();
  const pool = new Pool(threadsThatFit(limits, { asked: workers }), threadPlatform(listed));
  return {
    get concurrency() {
      return pool.size;
    },
    sharesMemory: true,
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
 * @throws {@link InputError} if `workers` is not an integer from 1 to 1,024, an option is unknown, or the
 * limits of the process leave no room for the threads (code `'system-memory'`).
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
