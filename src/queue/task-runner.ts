import type { Redis } from 'ioredis';
import type { Executor, Job } from '../execution/executor';
import { packError, type Outcome } from '../workers/outcome';
import { JOBS_KEPT } from '../workers/thread';
import type { Source } from '../validation/source';
import { decode, encode, KEEP_SECONDS, type Keys, type TaskData, type TaskResult } from './protocol';

type RemoteJob = Job<unknown, unknown>;

/**
 * Runs a worker's tasks on its threads: on this one they would block the renewal of BullMQ's locks.
 * A task that ends without a result, as when Redis has lost its context, is sent again by its coordinator.
 */
export class TaskRunner {
  /** By the hash of their context, the least recently used first. */
  private readonly jobs = new Map<string, Promise<RemoteJob | undefined>>();
  private readonly running = new Set<{ id: string; controller: AbortController }>();
  private isStopped = false;

  constructor(
    private readonly client: Redis,
    private readonly keys: Keys,
    private readonly threads: Executor,
  ) {}

  async run(id: string, { context, session, input }: TaskData): Promise<void> {
    if (this.isStopped) return;
    const task = { id, controller: new AbortController() };
    const { signal } = task.controller;
    this.running.add(task);
    try {
      const job = await this.jobOf(context);
      if (!job) return;
      // An error of the task is its result: it would only happen again.
      const outcome: Outcome = await this.threads.run(job, decode(Buffer.from(input, 'base64')), signal).then(
        (output) => ({ output }),
        (error) => ({ thrown: packError(error) }),
      );
      if (!signal.aborted) await this.reply(session, { id, outcome });
    } finally {
      this.running.delete(task);
    }
  }

  /** Stops the tasks that their coordinators no longer want. */
  async dropCancelled(): Promise<void> {
    const tasks = [...this.running];
    if (tasks.length === 0) return;
    const marks = await this.client.mget(tasks.map(({ id }) => this.keys.cancelled(id)));
    for (const [index, mark] of marks.entries()) if (mark) tasks[index].controller.abort();
  }

  /** Hands back the tasks that are running, and any that still come. */
  stop(): void {
    this.isStopped = true;
    for (const { controller } of this.running) controller.abort();
  }

  private async jobOf(context: string): Promise<RemoteJob | undefined> {
    const fetched = this.jobs.get(context) ?? this.fetchJob(context);
    this.jobs.delete(context);
    this.jobs.set(context, fetched);
    if (this.jobs.size > JOBS_KEPT) this.jobs.delete([...this.jobs.keys()][0]);

    let job: RemoteJob | undefined;
    try {
      return (job = await fetched);
    } finally {
      if (!job) this.jobs.delete(context);
    }
  }

  private async fetchJob(context: string): Promise<RemoteJob | undefined> {
    const bytes = await this.client.getBuffer(this.keys.context(context));
    if (!bytes) return undefined;
    const source = decode<Source>(bytes);
    return { describe: () => source, run: () => Promise.reject(new Error('This job runs only on threads.')) };
  }

  private async reply(session: string, result: TaskResult): Promise<void> {
    const key = this.keys.results(session);
    const replies = await this.client.pipeline().rpush(key, encode(result)).expire(key, KEEP_SECONDS).exec();
    for (const [error] of replies ?? []) if (error) throw error;
  }
}
