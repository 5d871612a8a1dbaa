import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Context } from './context';
import { renew } from './expiry';
import { connectForQueue } from './fitness';
import { loadPeers } from './peers';
import { decode, KEEP_SECONDS, type Keys, type TaskData, type TaskResult } from './protocol';
import { liveWorkers, type RosterEntry } from './roster';
import type { Server } from './server';

/** Seconds that one wait for a result lasts, so that the server always has something to answer. */
const LONGEST_WAIT = 1;
/** Seconds without that answer after which the server counts as gone. */
const SILENCE = 4;

/** What Redis knows of a task that has no result yet. */
export type TaskState = 'queued' | 'gone' | { failure: string };

/**
 * A coordinator's connections. Tasks go out through BullMQ. Results come back on a list of their own: BullMQ's
 * event stream would send every run's results to every coordinator, and drops the oldest.
 */
export class Channel {
  private readonly session = randomUUID();
  private readonly queue: Queue<TaskData>;

  private constructor(
    private readonly client: Redis,
    private readonly reader: Redis,
    private readonly keys: Keys,
  ) {
    this.queue = new (loadPeers().bullmq.Queue)<TaskData>(keys.tasks, {
      connection: client,
      prefix: keys.prefix,
      skipVersionCheck: true, // it needs INFO
      streams: { events: { maxLen: 100 } },
      // A finished job would stay for ever. A failed one stays until its coordinator has seen why.
      defaultJobOptions: { removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS, count: 1000 } },
    });
    this.queue.on('error', () => {}); // a command that fails also rejects
    // This one may rightly be silent for long, while it sends a large context, so it follows the reader.
    reader.on('reconnecting', () => client.status === 'ready' && client.disconnect(true));
  }

  static async open(server: Server, keys: Keys): Promise<Channel> {
    const client = await connectForQueue(server, keys);
    try {
      return new Channel(client, await server.connect({ silenceSeconds: SILENCE }), keys);
    } catch (error) {
      client.disconnect();
      throw error;
    }
  }

  /** Makes sure that Redis holds a context for a while yet. It is sent only if Redis lacks it. */
  async keep({ hash, bytes }: Context): Promise<void> {
    const key = this.keys.context(hash);
    if (!(await this.client.expire(key, KEEP_SECONDS))) await this.client.set(key, bytes, 'EX', KEEP_SECONDS);
  }

  async send(id: string, context: Context, input: string): Promise<void> {
    await this.queue.add('task', { context: context.hash, session: this.session, input }, { jobId: id });
    await this.renew(id);
  }

  /** Makes sure that Redis holds the queue, and these tasks, for a while yet and no longer. */
  renew(...tasks: string[]): Promise<void> {
    return renew(this.client, this.keys, ...tasks);
  }

  /** Waits a while for a result, and takes all that have come. */
  async receive(): Promise<TaskResult[]> {
    const key = this.keys.results(this.session);
    const [first, rest] = await Promise.all([
      this.reader.blpopBuffer(key, LONGEST_WAIT),
      this.reader.lpopBuffer(key, 1000),
    ]);
    return [...(first ? [first[1]] : []), ...(rest ?? [])].map((bytes) => decode<TaskResult>(bytes));
  }

  /** Removes a task, or tells the worker that has it to stop. */
  async cancel(id: string): Promise<void> {
    if (!(await this.queue.remove(id))) await this.client.set(this.keys.cancelled(id), 1, 'EX', KEEP_SECONDS);
  }

  async stateOf(id: string): Promise<TaskState> {
    const job = await this.queue.getJob(id);
    if (!job) return 'gone';
    return job.finishedOn ? { failure: job.failedReason } : 'queued';
  }

  workers(): Promise<RosterEntry[]> {
    return liveWorkers(this.client, this.keys);
  }

  close(): void {
    this.queue.close().catch(() => {});
    this.reader.disconnect();
    this.client.disconnect();
  }
}
