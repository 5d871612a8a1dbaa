import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { unpackError } from '../workers/outcome';
import { InputError, systemFault } from '../validation/errors';
import { Channel } from './channel';
import type { Context } from './context';
import type { Keys } from './protocol';
import type { Server } from './server';
import { TICK, type Watch } from './watch';

/** Seconds without a task after which the connections close, so that the process can exit. */
const LINGER = 1;
/** Seconds without a result after which Redis is asked whether it still has a task. */
const OVERDUE = 1;
/** Times that a task may vanish from Redis before it is given up. */
const MOST_LOSSES = 10;
/** Milliseconds that closing waits for unfinished tasks to be taken off the queue. */
const CLOSE_TIMEOUT = 1000;

interface Task {
  id: string;
  context: Context;
  input: string;
  /** Seconds since Redis confirmed it, or `undefined` on its way there. */
  age?: number;
  losses: number;
  resolve(output: unknown): void;
  reject(reason: unknown): void;
}

/**
 * A stretch of work on the queue, from the first task until it falls idle. The session, not Redis, is the record
 * of what remains to be done: it sends again whatever Redis loses, and ignores a second result for a task.
 */
export class Session {
  isOver = false;
  /** Whether the server has been reached. */
  isConnected = false;
  private readonly channel: Promise<Channel>;
  private readonly pending = new Map<string, Task>();
  private readonly stored = new WeakMap<Context, Promise<void>>();
  private readonly cancellations = new Set<Promise<void>>();
  private readonly timer = setInterval(() => this.tick(), 1000 * TICK);
  private idle = 0;
  private isChecking = false;

  /** @param isPatient - Whether to wait for a server that is down at first: one reached before may be restarting. */
  constructor(
    private readonly server: Server,
    keys: Keys,
    private readonly watch: Watch,
    isPatient: boolean,
  ) {
    watch.reset();
    this.channel = this.connect(keys, isPatient);
    this.attempt((channel) => this.receive(channel));
    this.check();
  }

  run(context: Context, input: string, signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const onAbort = (): void => this.cancel(task, signal!.reason);
      const settling = (settle: (value: unknown) => void) => (value: unknown) => {
        this.pending.delete(task.id);
        signal?.removeEventListener('abort', onAbort);
        settle(value);
      };
      const id = randomUUID();
      const task: Task = {
        id,
        context,
        input,
        losses: 0,
        resolve: settling(resolve),
        reject: settling(reject),
      };
      signal?.addEventListener('abort', onAbort);
      this.pending.set(id, task);
      this.idle = 0;
      this.attempt((channel) => this.send(channel, task));
    });
  }

  /** Rejects the unfinished tasks and closes the connections. */
  async end(reason?: unknown): Promise<void> {
    if (this.isOver) return;
    this.isOver = true;
    clearInterval(this.timer);
    for (const task of this.pending.values()) this.cancel(task, reason);
    await Promise.race([Promise.all(this.cancellations), sleep(CLOSE_TIMEOUT, undefined, { ref: false })]);
    this.channel.then(
      (channel) => channel.close(),
      () => {},
    );
  }

  private async connect(keys: Keys, isPatient: boolean): Promise<Channel> {
    for (;;) {
      try {
        const channel = await Channel.open(this.server, keys);
        this.isConnected = true;
        return channel;
      } catch (error) {
        if (!isPatient || this.isOver) throw error;
        await sleep(1000 * TICK);
      }
    }
  }

  /** Commands wait out a lost connection or a failover, so an error means that Redis refused one, as when it is full. */
  private attempt(action: (channel: Channel) => Promise<void>): void {
    this.channel
      .then(action)
      .catch((error) => this.end(error instanceof InputError ? error : this.server.failure(error)));
  }

  /** Stores a context, or renews it. Each call waits for the one before, so that only one sends the bytes. */
  private keep(channel: Channel, context: Context): Promise<void> {
    const kept = Promise.resolve(this.stored.get(context)).then(() => channel.keep(context));
    this.stored.set(context, kept);
    return kept;
  }

  private async send(channel: Channel, task: Task): Promise<void> {
    task.age = undefined;
    await (this.stored.get(task.context) ?? this.keep(channel, task.context));
    if (!this.pending.has(task.id)) return;
    await channel.send(task.id, task.context, task.input);
    task.age = 0;
  }

  private async receive(channel: Channel): Promise<void> {
    while (!this.isOver) {
      for (const { id, outcome } of await channel.receive()) {
        const task = this.pending.get(id);
        if ('output' in outcome) task?.resolve(outcome.output);
        else task?.reject(unpackError(outcome.thrown));
      }
    }
  }

  private cancel(task: Task, reason: unknown): void {
    task.reject(reason);
    const cancellation: Promise<void> = this.channel
      .then((channel) => channel.cancel(task.id))
      .catch(() => {}) // at worst it runs for nothing
      .finally(() => this.cancellations.delete(cancellation));
    this.cancellations.add(cancellation);
  }

  private tick(): void {
    if (this.pending.size === 0) {
      if ((this.idle += TICK) >= LINGER) void this.end();
      return;
    }
    for (const task of this.pending.values()) if (task.age !== undefined) task.age += TICK;
    const reason = this.watch.tick();
    if (reason) void this.end(reason);
    else this.check();
  }

  /** Counts the workers, renews the contexts in use and looks after overdue tasks. */
  private check(): void {
    if (this.isChecking) return;
    this.isChecking = true;
    this.attempt(async (channel) => {
      this.watch.see(await channel.workers());
      const overdue = [...this.pending.values()].filter(({ age = 0 }) => age >= OVERDUE);
      const contexts = new Set([...this.pending.values()].map(({ context }) => context));
      await Promise.all([...contexts].map((context) => this.keep(channel, context)));
      await channel.renew(...overdue.map(({ id }) => id));
      await Promise.all(overdue.map((task) => this.recover(channel, task)));
      this.isChecking = false;
    });
  }

  private async recover(channel: Channel, task: Task): Promise<void> {
    task.age = 0;
    const state = await channel.stateOf(task.id);
    if (state === 'queued' || !this.pending.has(task.id)) return;
    if (state !== 'gone') {
      const hint = /stalled/.test(state.failure)
        ? ' Each worker that took it died, perhaps out of memory.'
        : '';
      this.cancel(
        task,
        systemFault('worker', new Error(`The queue gave up a task: ${state.failure}.${hint}`)),
      );
    } else if (++task.losses > MOST_LOSSES) {
      const message = `A task vanished from Redis at ${this.server.name} ${task.losses} times.`;
      task.reject(systemFault('server', new Error(message)));
    } else {
      await this.send(channel, task);
    }
  }
}
