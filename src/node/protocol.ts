import type { Source } from '../validation/source';
import type { Outcome } from './outcome';
import type { ModuleSettings } from './resolve';

/** What a thread starts with. */
export interface ThreadData {
  isMaxstableThread: true;
  modules: ModuleSettings;
  /** Shared memory: each slot holds the ticket of a task that was sent and has not started, or 0. */
  tickets: Int32Array;
}

/** A task's place in {@link ThreadData.tickets}. */
export interface Ticket {
  slot: number;
  ticket: number;
}

export interface Request extends Ticket {
  job: number;
  /** Comes with the first task of a job. */
  source?: Source;
  /** A job that the thread can drop. */
  forget?: number;
  input: unknown;
}

export interface Reply {
  ticket: number;
  outcome: Outcome;
}

/** The thread claims a task to start it, and the pool to take it back. Exactly one of them succeeds. */
export function claim(tickets: Int32Array, { slot, ticket }: Ticket): boolean {
  return Atomics.compareExchange(tickets, slot, ticket, 0) === ticket;
}
