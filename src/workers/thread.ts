import type { Source } from '../validation/source';
import type { Outcome } from './outcome';
import { claim, type Connection, type Platform, type Request, type Ticket, type Tickets } from './protocol';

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
  private readonly connection: Connection;
  private readonly tickets: Tickets;
  private sent: (Ticket & { task: Task })[] = [];
  /** The least recently used comes first. */
  private readonly jobs = new Set<number>();
  private lastTicket = 0;

  constructor(platform: Platform, { onOutcome, onExit }: ThreadEvents<Task>) {
    if (platform.sharesMemory) this.tickets = new Int32Array(new SharedArrayBuffer(4 * TASKS_AT_A_THREAD));
    this.connection = platform.connect({
      onMessage: (reply) => {
        const entry = this.sent.find(({ ticket }) => ticket === reply?.ticket);
        if (!entry) return;
        this.sent = this.sent.filter((other) => other !== entry);
        onOutcome(entry.task, reply!.outcome);
      },
      onExit: (cause) => onExit(this.tasks, cause),
    });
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

    const { tickets } = this;
    if (tickets) Atomics.store(tickets, slot, ticket);
    const request: Request = { slot, ticket, tickets, job: id, forget, input: task.input };
    this.connection.post(isNew ? { ...request, source } : request);

    this.sent.push({ slot, ticket, task });
    this.jobs.delete(forget ?? id);
    this.jobs.add(id);
  }

  /** Takes a task back, unless it has started. */
  withdraw(task: Task): boolean {
    const entry = this.sent.find((other) => other.task === task);
    if (!entry || !this.tickets || !claim(this.tickets, entry)) return false;
    this.sent = this.sent.filter((other) => other !== entry);
    return true;
  }

  keepProcessAlive(shouldKeep: boolean): void {
    this.connection.keepProcessAlive?.(shouldKeep);
  }

  async stop(): Promise<void> {
    await this.connection.stop();
  }
}
