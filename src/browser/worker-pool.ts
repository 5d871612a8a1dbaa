import type { Executor } from '../execution/executor';
import { checkFunction, checkInteger, checkKeys } from '../validation/checks';
import { InputError } from '../validation/errors';
import { MOST_THREADS, Pool } from '../workers/pool';
import type { Platform } from '../workers/protocol';

/** The options of {@link workerPool}. */
export interface WorkerPoolOptions {
  /** The number of Web Workers, at most 1,024. Defaults to the number of cores, but at most 16. */
  workers?: number;
  /**
   * Starts a worker whose script calls {@link serveTasks}: for models of your own, or if your bundler does not follow
   * `new Worker(new URL(...))` in a package. Defaults to the package's own script.
   */
  createWorker?: () => Worker;
}

/** An executor on Web Workers. */
export interface WorkerPool extends Executor {
  /** Stops the workers and frees their memory. Unfinished tasks reject. */
  close(): Promise<void>;
}

/** Beyond this, workers use up a tab's memory faster than they save time. */
const MOST_UNASKED = 16;
const OWN_SCRIPT =
  'Give workerPool a createWorker that starts a script of your own, which calls serveTasks().';

/* eslint-disable @typescript-eslint/ban-ts-comment -- an error when checked as CommonJS, and none as ESM */
function startOwnWorker(): Worker {
  // @ts-ignore Only the ESM build has import.meta, and bundlers for the browser take that one.
  if (!import.meta.url)
    throw new InputError(`This bundle does not know where its workers' script is. ${OWN_SCRIPT}`);
  // @ts-ignore Bundlers recognise exactly this form, and build the script with the page.
  return new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' });
}

/* eslint-enable @typescript-eslint/ban-ts-comment */

function webPlatform(createWorker: () => Worker): Platform {
  return {
    name: 'worker pool',
    sharesMemory: globalThis.crossOriginIsolated === true,
    connect({ onMessage, onExit }) {
      const worker = createWorker();
      const fail = (reason: string): void => {
        worker.terminate();
        onExit(new Error(reason));
      };
      worker.addEventListener('message', ({ data }) => onMessage(data));
      worker.addEventListener('messageerror', () => fail('Its answer could not be read.'));
      worker.addEventListener('error', (event) => {
        event.preventDefault(); // the run reports it
        fail(event.message || `Its script did not load. ${OWN_SCRIPT}`);
      });
      return { post: (request) => worker.postMessage(request), stop: () => worker.terminate() };
    },
  };
}

/**
 * An executor that runs tasks on Web Workers, from a page or from a worker. The results are those of Node's threads,
 * whatever the number of workers. It needs no special headers; a cross-origin isolated page also shares memory.
 *
 * Workers start when first needed, and stay until `close`.
 *
 * @throws {@link InputError} for a bad option, or where there are no Web Workers.
 * @example
 * ```ts
 * import { selectModel, type StationData } from 'maxstable';
 * import { workerPool } from 'maxstable/browser';
 *
 * declare const data: StationData;
 * const executor = workerPool();
 * const result = await selectModel(data, { seed: 1, executor }).finally(executor.close);
 * ```
 */
export function workerPool(options: WorkerPoolOptions = {}): WorkerPool {
  checkKeys('options', options, ['workers', 'createWorker']);
  const cores = globalThis.navigator?.hardwareConcurrency || 1;
  const { workers = Math.min(cores, MOST_UNASKED), createWorker = startOwnWorker } = options;
  checkInteger('workers', workers, { min: 1, max: MOST_THREADS });
  checkFunction('createWorker', createWorker);
  if (createWorker === startOwnWorker && typeof Worker === 'undefined') {
    throw new InputError("There are no Web Workers here. In Node, use threadPool() from 'maxstable/node'.");
  }
  const platform = webPlatform(createWorker);
  const pool = new Pool(workers, platform);
  return {
    concurrency: workers,
    sharesMemory: platform.sharesMemory,
    run: (job, input, signal) => pool.run(job, input, signal),
    close: () => pool.close(),
  };
}
