// BullMQ keeps its keys for ever. Here every key expires unless a living coordinator or worker renews it, so that
// nothing outlasts a killed run.
import type { Redis } from 'ioredis';
import { KEEP_SECONDS, type Keys } from './protocol';

/** What BullMQ keeps for a whole queue. It deletes a list that falls empty, and makes it anew without an expiry. */
const BULLMQ_KEYS = ['wait', 'active', 'failed', 'stalled', 'marker', 'meta', 'events', 'id'];
const EXPIRE_ALL = "for _, key in ipairs(KEYS) do redis.call('EXPIRE', key, ARGV[1]) end";

/** Gives the queue's own keys, and those of the tasks with these ids, another while. */
export async function renew(client: Redis, keys: Keys, ...tasks: string[]): Promise<void> {
  const names = [...BULLMQ_KEYS, ...tasks].map((name) => `${keys.prefix}:${keys.tasks}:${name}`);
  await client.eval(EXPIRE_ALL, names.length + 1, keys.workers, ...names, KEEP_SECONDS);
}
