import type { Redis, RedisOptions } from 'ioredis';
import { InputError } from '../validation/errors';
import { loadPeers } from './peers';

/** A Redis server. Only `connect` knows the password, so that nothing can print or save it by accident. */
export interface Server {
  /** Its URL without user and password. */
  name: string;
  /** A client that is ready, and that reconnects for as long as it is open. Only one attempt is made. */
  connect(): Promise<Redis>;
  /** The message of a client's error. The error itself may hold the command that sent the password. */
  explain(error: unknown): string;
}

/** Milliseconds that a server gets to accept and greet a connection. */
const CONNECT_TIMEOUT = 10_000;

function parseUrl(text: unknown): { name: string; options: RedisOptions } {
  try {
    const { protocol, host, hostname, port, username, password, pathname, search, hash } = new URL(
      text as string,
    );
    // Anything after the database's number is likely to be the tail of a password that was not encoded.
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname + search + hash)) {
      const address = hostname.replace(/^\[|\]$/g, '');
      const options: RedisOptions = {
        host: address,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
        // A name, but not an IP address, tells a shared endpoint which certificate to show.
        tls:
          protocol === 'rediss:'
            ? { servername: /^[\d.]+$|:/.test(address) ? undefined : address }
            : undefined,
      };
      return { name: `${protocol}//${host}${pathname}`, options };
    }
  } catch {
    // Its error quotes the text.
  }
  throw new InputError(
    'redis must be a URL of the form redis[s]://[[user]:password@]host[:port][/database], with any / ? # or % ' +
      'in the password percent-encoded. What came is not shown, since it may hold a password.',
  );
}

export function readServer(url: unknown): Server {
  const { name, options } = parseUrl(url);

  function explain(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const text = message || code || String(error); // a failure on both IPv4 and IPv6 has no message
    return (options.password ? text.replaceAll(options.password, '***') : text).replace(/\.$/, '');
  }

  async function connect(): Promise<Redis> {
    const client: Redis = new (loadPeers().ioredis.Redis)({
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null, // commands wait out a restart
      // BullMQ's duplicates of the client inherit this, and so give up once it has closed.
      retryStrategy: (attempt) => (client.status === 'end' ? null : Math.min(100 * attempt, 1000)),
      disconnectTimeout: 100,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_TIMEOUT);
        client.on('error', reject); // stays on, or ioredis would print later errors
        client.connect().then(resolve, reject);
      });
      return client;
    } catch (error) {
      client.disconnect();
      const reason = explain(error);
      const advice = /^(NOAUTH|WRONGPASS)/.test(reason)
        ? 'Check the user and password in the URL.'
        : 'Check the URL, and that the server is running.';
      throw new InputError(`Cannot connect to Redis at ${name}: ${reason}. ${advice}`);
    } finally {
      clearTimeout(timer);
    }
  }

  return { name, connect, explain };
}

/** Connects to a server that is fit for a queue. */
export async function connectForQueue(server: Server): Promise<Redis> {
  const client = await server.connect();
  const info = await client.info().catch(() => ''); // some hosts do not allow INFO
  const [, policy = 'noeviction'] = /^maxmemory_policy:(\S+)/m.exec(info) ?? [];
  if (policy === 'noeviction') return client;
  client.disconnect();
  throw new InputError(
    `Redis at ${server.name} has maxmemory-policy ${policy}, so it may drop parts of the queue. ` +
      `Set maxmemory-policy to noeviction.`,
  );
}
