import type { Worker } from 'node:worker_threads';
import type { Source } from '../validation/source';
import type { Outcome } from './outcome';
import { claim, type Reply, type Request, type Ticket } from './protocol';
import type { ModuleSettings } from './resolve';
import { startThread } from './start-thread';

/** Tasks at a thread: one running and one waiting, so that it never idles while a reply travels. */
export const TASKS_AT_A_THREAD = 2;
/** Built jobs that a thread keeps. */
export const JOBS_KEPT = 8;

export interface ThreadTask {
  job: { id: number; source: Source };
  input: unknown;
}

interface ThreadEvents<Task> {
  onOutcome(task: Task, outcome: Outcome): void;
  /** The thread has ended with these tasks unfinished, the one that it was running first. */
  onExit(tasks: Task[], cause: Error): void;
}

/** The pool's side of one worker thread: which tasks and jobs it holds. */
export class Thread<Task extends ThreadTask> {
  private readonly worker: Worker;
  private readonly tickets = new Int32Array(new SharedArrayBuffer(4 * TASKS_AT_A_THREAD));
  private sent: (Ticket & { task: Task })[] = [];
  /** The least recently used comes first. */
  private readonly jobs = new Set<number>();
  private lastTicket = 0;

  constructor(modules: ModuleSettings, { onOutcome, onExit }: ThreadEvents<Task>) {
    this.worker = startThread({ isMaxstableThread: true, modules, tickets: this.tickets });
    let cause: Error | undefined;
    this.worker.on('message', (reply: Reply | undefined) => {
      const entry = this.sent.find(({ ticket }) => ticket === reply?.ticket);
      if (!entry) return; // users' code can post messages too
      this.sent = this.sent.filter((other) => other !== entry);
      onOutcome(entry.task, reply!.outcome);
    });
    this.worker.on('error', (error) => (cause = error instanceof Error ? error : new Error(String(error))));
    this.worker.on('exit', (code) => onExit(this.tasks, cause ?? new Error(`It exited with code ${code}.`)));
  }

  /** Its unfinished tasks, oldest first. */
  get tasks(): Task[] {
    return this.sent.map(({ task }) => task);
  }

  /** @throws if the input or the source cannot be cloned, and then nothing has changed. */
  send(task: Task): void {
    const { id, source } = task.job;
    const isNew = !this.jobs.has(id);
    const forget = isNew && this.jobs.size >= JOBS_KEPT ? [...this.jobs][0] : undefined;
    let slot = 0;
    while (this.sent.some((entry) => entry.slot === slot)) slot++;
    const ticket = (this.lastTicket = (this.lastTicket % 2 ** 30) + 1);

    Atomics.store(this.tickets, slot, ticket);
    const request: Request = { slot, ticket, job: id, forget, input: task.input };
    this.worker.postMessage(isNew ? { ...request, source } : request);

    this.sent.push({ slot, ticket, task });
    this.jobs.delete(forget ?? id);
    this.jobs.add(id);
  }

  /** Takes a task back, unless it has started. */
  withdraw(task: Task): boolean {
    const entry = this.sent.find((other) => other.task === task);
    if (!entry || !claim(this.tickets, entry)) return false;
    this.sent = this.sent.filter((other) => other !== entry);
    return true;
  }

  keepProcessAlive(shouldKeep: boolean): void {
    if (shouldKeep) this.worker.ref();
    else this.worker.unref();
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
