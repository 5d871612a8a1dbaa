import type { Source } from '../validation/source';
import type { Outcome } from './outcome';

/**
 * Shared memory: each slot holds the ticket of a task that was sent and has not started, or 0. A page that may not
 * share memory has none, and then a task that was sent cannot be taken back.
 */
export type Tickets = Int32Array | undefined;

/** A task's place in the {@link Tickets}. */
export interface Ticket {
  slot: number;
  ticket: number;
}

export interface Request extends Ticket {
  tickets: Tickets;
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

/** A running thread of Node or a Web Worker, as a pool sees it. */
export interface Connection {
  post(request: Request): void;
  keepProcessAlive?(shouldKeep: boolean): void;
  stop(): unknown;
}

export interface ConnectionEvents {
  /** Users' code can post messages too, so this may be anything. */
  onMessage(reply: Reply | undefined): void;
  onExit(cause: Error): void;
}

/** Where a pool gets its threads. */
export interface Platform {
  /** The pool's name in messages. */
  name: string;
  sharesMemory: boolean;
  connect(events: ConnectionEvents): Connection;
}
