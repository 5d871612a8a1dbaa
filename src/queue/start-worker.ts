import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { findModule, fingerprintModule, loadModule } from '../node/modules';
import { TASKS_AT_A_THREAD } from '../workers/thread';
import { createThreadPool } from '../node/thread-pool';
import { checkNumber } from '../validation/checks';
import { refuse } from '../validation/errors';
import { renew } from './expiry';
import { connectForQueue } from './fitness';
import { checkQueueOptions, type QueueOptions } from './options';
import { loadPeers } from './peers';
import { VERSION } from '../validation/version';
import { keysOf } from './protocol';
import { signIn, signOut } from './roster';
import { readServer } from './server';
import { startTaker } from './taker';
import { TaskRunner } from './task-runner';

/** The options of {@link startWorker}. */
export interface QueueWorkerOptions extends QueueOptions {
  /** Copies of the modules that runs gave to `fromModule`, as paths or `file:` URLs. No other is loaded. */
  modules?: readonly (string | URL)[];
  /** The number of threads. Defaults to the cores that this process may use. */
  workers?: number;
  /** How long this worker may be silent before others take over its tasks. Defaults to 10. */
  lockSeconds?: number;
}

/** A running worker. */
export interface QueueWorker {
  /** The server's URL without user and password. */
  readonly server: string;
  /** The number of its threads. */
  readonly workers: number;
  /** Hands unfinished tasks back, and disconnects. */
  close(): Promise<void>;
}

/** Seconds without an answer after which a connection is replaced. BullMQ waits five for a task. */
const SILENCE = 15;
/** Milliseconds that closing waits for a server that may be down. */
const CLOSE_TIMEOUT = 2000;

/** The modules' paths by fingerprint. Each is loaded now, so that a broken one stops the worker and not a run. */
async function listModules(modules: readonly (string | URL)[]): Promise<Map<string, string>> {
  if (!Array.isArray(modules)) refuse('modules', 'an array of paths', modules);
  const paths = modules.map((module, index) => findModule(`modules[${index}]`, module));
  const listed = new Map(paths.map((path) => [fingerprintModule(path), path]));
  for (const path of paths) await loadModule(path);
  return listed;
}

function reportOutages(client: Redis, name: string, notify: (message: string) => void): void {
  let isDown = false;
  client.on('reconnecting', () => {
    if (!isDown) notify(`Lost the connection to Redis at ${name}. Reconnecting.`);
    isDown = true;
  });
  client.on('ready', () => {
    if (isDown) notify(`Redis at ${name} is back.`);
    isDown = false;
  });
}

/**
 * Starts a worker for {@link queueExecutor}, as `maxstable worker` does. It serves any number of runs, waits
 * out restarts of Redis, and keeps the process alive until it is closed.
 *
 * Code never comes from the queue: a run that uses a module needs a file with the same content in `modules`.
 *
 * @throws {@link InputError} for a bad option, a missing module or package, or a server that cannot be reached
 * or is unfit: one that may evict keys, a replica or a cluster.
 *
 * @example
 * ```ts
 * import { startWorker } from 'maxstable/queue';
 *
 * const worker = await startWorker({ redis: 'redis://localhost:6379', modules: ['./counts.js'] });
 * process.once('SIGTERM', () => worker.close());
 * ```
 */
export async function startWorker(options: QueueWorkerOptions): Promise<QueueWorker> {
  checkQueueOptions(options, ['modules', 'workers', 'lockSeconds']);
  const { modules = [], lockSeconds = 10, onNotice = () => {} } = options;
  const lockDuration = Math.round(1000 * checkNumber('lockSeconds', lockSeconds, { min: 1, max: 3600 }));
  const server = readServer(options.redis);
  const keys = keysOf(options.queue);
  loadPeers();
  const threads = createThreadPool(options.workers, await listModules(modules));

  const client = await connectForQueue(server, keys, SILENCE);
  const runner = new TaskRunner(client, keys, threads);
  const entry = { id: randomUUID(), host: hostname(), version: VERSION, threads: threads.concurrency };
  let closed: Promise<void> | undefined;
  let lastComplaint = '';

  function complain(error: unknown): void {
    // Outages have their own notices, and a lost lock only means that a task runs twice.
    const reason = server.explain(error);
    const isExpected = /ECONN|EPIPE|Connection is closed|Missing (key|lock)|renew lock|Socket timeout/i.test(
      reason,
    );
    if (closed || isExpected || client.status !== 'ready' || reason === lastComplaint) return;
    onNotice(`Redis at ${server.name} failed: ${(lastComplaint = reason)}.`);
  }

  const showLife = (): Promise<void> =>
    signIn(client, keys, entry, lockSeconds).then(() => renew(client, keys));
  try {
    await showLife();
  } catch (error) {
    client.disconnect();
    throw server.failure(error);
  }
  reportOutages(client, server.name, onNotice);

  const taker = startTaker(client, keys, (id, data) => runner.run(id, data), {
    concurrency: TASKS_AT_A_THREAD * threads.concurrency,
    lockDuration,
    onError: complain,
  });

  const heartbeat = setInterval(
    () => {
      if (client.status !== 'ready') return;
      Promise.all([showLife(), runner.dropCancelled()]).catch(complain);
    },
    Math.min(1000, lockDuration / 4),
  );

  async function close(): Promise<void> {
    clearInterval(heartbeat);
    runner.stop();
    const isOnline = client.status === 'ready';
    const goodbye = Promise.allSettled([taker.close(!isOnline), isOnline && signOut(client, keys, entry)])
      .then(() => (isOnline ? renew(client, keys) : undefined))
      .catch(() => {}); // it is leaving anyway
    await Promise.race([goodbye, sleep(CLOSE_TIMEOUT, undefined, { ref: false })]);
    client.disconnect();
    taker.disconnect();
    await threads.close();
  }

  return { server: server.name, workers: threads.concurrency, close: () => (closed ??= close()) };
}
