import type { Executor, Job } from '../execution/executor';
import { checkNumber } from '../validation/checks';
import { InputError } from '../validation/errors';
import { createContext, type Context } from './context';
import { checkQueueOptions, type QueueOptions } from './options';
import { loadPeers } from './peers';
import { encode, keysOf } from './protocol';
import { readServer } from './server';
import { Session } from './session';
import { Watch } from './watch';

/** The options of {@link queueExecutor}. */
export interface QueueExecutorOptions extends QueueOptions {
  /** How long to wait for a lost server, or with no worker, before the run fails. Defaults to 30. */
  waitSeconds?: number;
}

/** An executor on a queue of machines. Its `concurrency` follows the workers as they come and go. */
export interface QueueExecutor extends Executor {
  /** Closes the connections. Unfinished tasks reject and are taken off the queue. */
  close(): Promise<void>;
}

/**
 * An executor that hands tasks to workers on other machines, through BullMQ and Redis 6.2 or later. It needs
 * the optional packages `bullmq` and `ioredis`. The result is the same as on threads, also if workers die or
 * join, or Redis restarts or fails over. Only workers of this version of the package get tasks.
 *
 * It connects at the first task and disconnects after an idle second, so `close` is optional.
 *
 * @throws {@link InputError} for a bad option or a missing package. Tasks reject with one if the server cannot
 * be reached (code `'system-server'`), is unfit (it may evict keys, or is a replica or a cluster), or no worker comes.
 *
 * @example
 * ```ts
 * import { selectModel } from 'maxstable';
 * import { queueExecutor } from 'maxstable/queue';
 *
 * declare const sites: [number, number][];
 * declare const maxima: number[][];
 *
 * const executor = queueExecutor({ redis: 'redis://localhost:6379', onNotice: console.error });
 * const result = await selectModel({ sites, maxima }, { seed: 1, executor });
 * ```
 */
export function queueExecutor(options: QueueExecutorOptions): QueueExecutor {
  checkQueueOptions(options, ['waitSeconds']);
  const { waitSeconds = 30, onNotice = () => {} } = options;
  if (waitSeconds !== Infinity) checkNumber('waitSeconds', waitSeconds, { min: 1 });
  const server = readServer(options.redis);
  const keys = keysOf(options.queue);
  loadPeers();

  const watch = new Watch(server.name, waitSeconds, onNotice);
  const contexts = new WeakMap<object, Context>();
  let session: Session | undefined;
  let isClosed = false;

  async function run<Input, Output>(
    job: Job<Input, Output>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Output> {
    signal?.throwIfAborted();
    if (isClosed) throw new InputError('The queue executor is closed.');
    if (!contexts.has(job)) contexts.set(job, createContext(job.describe()));
    const encoded = encode(input).toString('base64');
    if (!session || session.isOver) session = new Session(server, keys, watch, session?.isConnected ?? false);
    return (await session.run(contexts.get(job)!, encoded, signal)) as Output;
  }

  return {
    get concurrency() {
      return Math.max(1, watch.threads);
    },
    run,
    async close() {
      isClosed = true;
      await session?.end(new Error('The queue executor closed before the task finished.'));
    },
  };
}
