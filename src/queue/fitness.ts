import type { Redis } from 'ioredis';
import { InputError } from '../validation/errors';
import type { Keys } from './protocol';
import type { Server } from './server';

/** The first with LPOP's count. */
const OLDEST_VERSION = '6.2';

/** Why the server cannot hold a queue, by what it says of itself. Some hosts do not allow INFO. */
async function faultInSettings(client: Redis): Promise<string | undefined> {
  const info = await client.info().catch(() => '');
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const [version = OLDEST_VERSION, policy = 'noeviction'] = ['redis_version', 'maxmemory_policy'].map(field);
  if (version.localeCompare(OLDEST_VERSION, 'en', { numeric: true }) < 0) {
    return `is version ${version}. The queue needs ${OLDEST_VERSION} or later`;
  }
  if (policy === 'noeviction') return undefined;
  return `has maxmemory-policy ${policy}, so it may drop parts of the queue. Set maxmemory-policy to noeviction`;
}

/** Why the server cannot hold a queue, by its answer to one write of two keys, which do not exist. */
async function faultInWriting(client: Redis, keys: Keys): Promise<string | undefined> {
  const refusal = await client
    .del(keys.context('a'), keys.context('b'))
    .then(String, ({ message }) => message);
  if (/^(CROSSSLOT|MOVED|CLUSTERDOWN)/.test(refusal)) {
    return 'runs in cluster mode, which the queue does not support. Use a single server, with replicas if you wish';
  }
  return /^(READONLY|MASTERDOWN)/.test(refusal)
    ? "is a read-only replica. Give its primary's URL"
    : undefined;
}

/** Connects to a server that is fit for a queue. */
export function connectForQueue(server: Server, keys: Keys, silenceSeconds?: number): Promise<Redis> {
  async function examine(client: Redis): Promise<void> {
    const fault = (await faultInSettings(client)) ?? (await faultInWriting(client, keys));
    if (fault) throw new InputError(`Redis at ${server.name} ${fault}.`, { code: 'unfit-server' });
  }
  return server.connect({ examine, silenceSeconds });
}
