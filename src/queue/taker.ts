import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { loadPeers } from './peers';
import type { Keys, TaskData } from './protocol';

/** Workers that may die with one task before it is given up. */
const MOST_STALLS = 3;
/** Milliseconds between tries at a server that refuses. */
const RETRY_DELAY = 1000;

interface TakerOptions {
  concurrency: number;
  /** In milliseconds. */
  lockDuration: number;
  onError(error: unknown): void;
}

export interface Taker {
  /** Takes no more tasks and, unless forced, waits for those that it has. */
  close(isForced: boolean): Promise<void>;
  /** Drops its own connection, whatever state the server is in. */
  disconnect(): void;
}

/** BullMQ's worker, which takes tasks off the queue and holds their locks. */
export function startTaker(
  client: Redis,
  keys: Keys,
  run: (id: string, data: TaskData) => Promise<void>,
  { concurrency, lockDuration, onError }: TakerOptions,
): Taker {
  /** After a refusal BullMQ asks again at once, which takes a core and can keep signals from being handled. */
  class PatientWorker extends loadPeers().bullmq.Worker<TaskData> {
    protected override async moveToActive(token: string, name?: string): Promise<Job<TaskData>> {
      try {
        return await super.moveToActive(token, name);
      } catch (error) {
        if (!this.closing) await sleep(RETRY_DELAY);
        throw error;
      }
    }
  }

  const worker = new PatientWorker(keys.tasks, ({ id, data }) => run(id!, data), {
    connection: client,
    prefix: keys.prefix,
    skipVersionCheck: true, // it needs INFO
    concurrency,
    lockDuration,
    stalledInterval: Math.round(lockDuration / 4),
    maxStalledCount: MOST_STALLS - 1,
    runRetryDelay: RETRY_DELAY,
  }).on('error', onError);
  const { blockingClient } = worker.getBackend();
  // Closed during an outage, BullMQ tries its own connection once more, and ioredis would print the failure.
  blockingClient?.then((blocking) => blocking.on('error', () => {}), onError);

  return {
    close: (isForced) => worker.close(isForced),
    disconnect: () =>
      void blockingClient?.then(
        (blocking) => blocking.disconnect(),
        () => {},
      ),
  };
}
