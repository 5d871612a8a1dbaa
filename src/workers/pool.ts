// A general pool such as tinypool cannot address one thread, which sending a
// job once a thread needs. It also fails the waiting task along with the running one when a thread dies, and
// answers every abort by killing the thread, with the jobs that it has built.
import type { Job } from '../execution/executor';
import { InputError, systemFault } from '../validation/errors';
import { unpackError } from './outcome';
import type { Platform } from './protocol';
import { TASKS_AT_A_THREAD, Thread, type ThreadTask } from './thread';

export const MOST_THREADS = 1024;
/** Threads that one task may kill before it is given up. */
const MOST_DEATHS = 3;
/** Milliseconds that an aborted task gets to finish. Replacing its thread costs more than a short wait. */
const GRACE = 1000;

interface Task extends ThreadTask {
  deaths: number;
  isSettled: boolean;
  resolve(output: unknown): void;
  reject(reason: unknown): void;
}

/** Hands tasks to threads, which start when they are first needed. */
export class Pool {
  private readonly threads = new Set<Thread<Task>>();
  private readonly waiting = new Set<Task>();
  private readonly jobs = new WeakMap<object, Task['job']>();
  private jobCount = 0;
  private isClosed = false;

  constructor(
    /** The most threads to start. */
    public size: number,
    private readonly platform: Platform,
  ) {}

  /** Sets the most threads, and stops idle ones beyond that. */
  resize(size: number): void {
    this.size = size;
    for (const thread of this.threads) {
      if (this.threads.size <= size || thread.tasks.length > 0) continue;
      this.threads.delete(thread);
      void thread.stop();
    }
  }

  run<Input, Output>(job: Job<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.isClosed) throw new InputError(`The ${this.platform.name} is closed.`);
      if (!this.jobs.has(job)) this.jobs.set(job, { id: this.jobCount++, source: job.describe() });

      const onAbort = (): void => this.abort(task, signal!.reason);
      const settling = (settle: (value: never) => void) => (value: unknown) => {
        task.isSettled = true;
        signal?.removeEventListener('abort', onAbort);
        settle(value as never);
      };
      const task: Task = {
        job: this.jobs.get(job)!,
        input,
        deaths: 0,
        isSettled: false,
        resolve: settling(resolve),
        reject: settling(reject),
      };
      signal?.addEventListener('abort', onAbort);
      this.waiting.add(task);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const threads = [...this.threads];
    const unfinished = [...this.waiting, ...threads.flatMap((thread) => thread.tasks)];
    this.threads.clear();
    this.waiting.clear();
    for (const task of unfinished)
      task.reject(new Error(`The ${this.platform.name} closed before the task finished.`));
    await Promise.all(threads.map((thread) => thread.stop()));
  }

  private dispatch(): void {
    for (const task of this.waiting) if (!this.place(task)) break;
    this.shareWaitingTasks();
    for (const thread of this.threads) thread.keepProcessAlive(thread.tasks.some((task) => !task.isSettled));
  }

  /** Gives a task to an idle thread, a new one or a busy one, in that order. False if all are full. */
  private place(task: Task): boolean {
    try {
      const thread =
        this.threadWithFewerThan(1) ??
        (this.threads.size < this.size ? this.addThread() : this.threadWithFewerThan(TASKS_AT_A_THREAD));
      if (!thread) return false;
      thread.send(task);
    } catch (error) {
      task.reject(error);
    }
    this.waiting.delete(task);
    return true;
  }

  /** No task waits behind a slow one while a thread is idle. */
  private shareWaitingTasks(): void {
    for (const thread of this.threads) {
      const next = thread.tasks[1];
      if (next && this.threadWithFewerThan(1) && thread.withdraw(next)) this.place(next);
    }
  }

  private threadWithFewerThan(count: number): Thread<Task> | undefined {
    for (const thread of this.threads) if (thread.tasks.length < count) return thread;
    return undefined;
  }

  private addThread(): Thread<Task> {
    const thread: Thread<Task> = new Thread<Task>(this.platform, {
      onOutcome: (task, outcome) => {
        if ('output' in outcome) task.resolve(outcome.output);
        else task.reject(unpackError(outcome.thrown));
        this.dispatch();
      },
      onExit: (tasks, cause) => {
        if (!this.threads.has(thread)) return; // stopped on purpose
        if (tasks.length > 0 && ++tasks[0].deaths >= MOST_DEATHS) {
          const message = `A task killed its worker thread ${MOST_DEATHS} times in a row. ${cause.message}`;
          tasks[0].reject(systemFault('worker', new Error(message, { cause })));
        }
        this.retire(thread);
      },
    });
    this.threads.add(thread);
    return thread;
  }

  /** Forgets a thread, and puts its tasks back at the head of the line. */
  private retire(thread: Thread<Task>): void {
    this.threads.delete(thread);
    const line = [...thread.tasks.filter((task) => !task.isSettled), ...this.waiting];
    this.waiting.clear();
    for (const task of line) this.waiting.add(task);
    this.dispatch();
  }

  private abort(task: Task, reason: unknown): void {
    task.reject(reason);
    if (this.waiting.delete(task)) return;
    const thread = [...this.threads].find(({ tasks }) => tasks.includes(task));
    if (thread && !thread.withdraw(task)) {
      const timer = setTimeout(() => {
        if (!this.threads.has(thread) || !thread.tasks.includes(task)) return;
        void thread.stop();
        this.retire(thread);
      }, GRACE);
      timer.unref?.(); // only Node has it
    }
    // Tasks are aborted in groups: wait for the rest, or they would be started in this one's place.
    queueMicrotask(() => this.dispatch());
  }
}
