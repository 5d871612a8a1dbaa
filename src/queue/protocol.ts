import { Deserializer, Serializer } from 'node:v8';
import type { Outcome } from '../workers/outcome';
import { refuse } from '../validation/errors';
import { VERSION } from '../validation/version';

/** Seconds after which Redis drops whatever a killed run has left. */
export const KEEP_SECONDS = 300;

/** The data of a BullMQ job, whose id is the task's. */
export interface TaskData {
  /** The hash under which the job's source is stored. */
  context: string;
  /** The session that waits for the result. */
  session: string;
  /** The encoded input, in base 64. */
  input: string;
}

export interface TaskResult {
  id: string;
  outcome: Outcome;
}

/** The names of everything that a queue keeps in Redis. */
export interface Keys {
  prefix: string;
  /** The BullMQ queue. Each version has its own, so a worker of another version never gets a task. */
  tasks: string;
  workers: string;
  context(hash: string): string;
  results(session: string): string;
  cancelled(task: string): string;
}

export function keysOf(queue: unknown = 'default'): Keys {
  if (typeof queue !== 'string' || !/^[\w.-]+$/.test(queue)) {
    refuse('queue', 'a name of letters, digits, dots, hyphens and underscores', queue);
  }
  const prefix = `maxstable:${queue}`;
  return {
    prefix,
    // A worker of another version might give other numbers from the same seed.
    tasks: `tasks-${VERSION}`,
    workers: `${prefix}:workers`,
    context: (hash) => `${prefix}:context:${hash}`,
    results: (session) => `${prefix}:results:${session}`,
    cancelled: (task) => `${prefix}:cancelled:${task}`,
  };
}

/** A structured clone as bytes: what a thread would get. JSON would turn NaN and Infinity into null. */
export function encode(value: unknown): Buffer {
  // Not v8.serialize, whose typed arrays come back as views into the middle of a shared buffer.
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

export function decode<Value>(bytes: Buffer): Value {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}
