// Who is working: a sorted set of workers, each scored by the time at which it counts as dead. Times are
// the server's, since the machines' clocks may differ.
import type { Redis } from 'ioredis';
import type { Keys } from './protocol';

/** Every version reads the others' entries, so these fields must stay. */
export interface RosterEntry {
  id: string;
  host: string;
  version: string;
  threads: number;
}

async function serverTime(client: Redis): Promise<number> {
  const [seconds, microseconds] = await client.time();
  return Number(seconds) + Number(microseconds) / 1e6;
}

export async function signIn(client: Redis, keys: Keys, entry: RosterEntry, seconds: number): Promise<void> {
  const now = await serverTime(client);
  await Promise.all([
    client.zadd(keys.workers, now + seconds, JSON.stringify(entry)),
    client.zremrangebyscore(keys.workers, '-inf', now),
  ]);
}

export async function signOut(client: Redis, keys: Keys, entry: RosterEntry): Promise<void> {
  await client.zrem(keys.workers, JSON.stringify(entry));
}

export async function liveWorkers(client: Redis, keys: Keys): Promise<RosterEntry[]> {
  const entries = await client.zrangebyscore(keys.workers, await serverTime(client), '+inf');
  return entries.map((entry) => JSON.parse(entry));
}
