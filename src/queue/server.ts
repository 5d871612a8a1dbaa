import type { Redis, RedisOptions } from 'ioredis';
import { InputError, systemFault } from '../validation/errors';
import { loadPeers } from './peers';

export interface ConnectOptions {
  /** Looks at the server before the client starts to wait out failovers. It may throw an `InputError`. */
  examine?(client: Redis): Promise<void>;
  /** A connection that has no answer for this long is replaced: a host that dies closes nothing. Default: for ever. */
  silenceSeconds?: number;
}

/** A Redis server. Only `connect` knows the password, so that nothing can print or save it by accident. */
export interface Server {
  /** Its URL without user and password. */
  name: string;
  /** A client that is ready, and that reconnects for as long as it is open. Only one attempt is made. */
  connect(options: ConnectOptions): Promise<Redis>;
  /** The message of a client's error. The error itself may hold the command that sent the password. */
  explain(error: unknown): string;
  /** The error for a command that the server refused. */
  failure(error: unknown): InputError;
}

/** Milliseconds that a server gets to accept and greet a connection. */
const CONNECT_TIMEOUT = 10_000;
/** What a server answers once it has become a replica. A new connection may reach the new primary. */
const DEMOTED = /\b(READONLY|UNBLOCKED|MASTERDOWN)\b/;
/** In ioredis, the answer of `reconnectOnError` that reconnects and sends the command again. */
const RESEND = 2;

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

/** Fails if the server wants a password. */
async function greet(client: Redis): Promise<void> {
  await client.ping().catch((error: Error) => {
    if (/^NOAUTH/.test(error.message)) throw error;
  });
}

export function readServer(url: unknown): Server {
  const { name, options } = parseUrl(url);

  function explain(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const text = message || code || String(error); // a failure on both IPv4 and IPv6 has no message
    return (options.password ? text.replaceAll(options.password, '***') : text).replace(/\.$/, '');
  }

  function failure(error: unknown): InputError {
    return systemFault('server', new InputError(`Redis at ${name} failed: ${explain(error)}.`));
  }

  function unreachable(error: unknown): InputError {
    const reason = explain(error);
    const saying = (advice: string): InputError =>
      new InputError(`Cannot connect to Redis at ${name}: ${reason}. ${advice}`);
    if (/^(NOAUTH|WRONGPASS)/.test(reason)) return saying('Check the user and password in the URL.');
    if (/certificate/i.test(reason)) {
      return saying(
        "Check the host's name. To trust a private authority, name its file in NODE_EXTRA_CA_CERTS.",
      );
    }
    return systemFault('server', saying('Check the URL, and that the server is running.'));
  }

  async function connect({ examine, silenceSeconds }: ConnectOptions): Promise<Redis> {
    let isAccepted = false;
    const client: Redis = new (loadPeers().ioredis.Redis)({
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null, // commands wait out a restart
      // BullMQ's duplicates of the client inherit this, and so give up once it has closed.
      retryStrategy: (attempt) => (client.status === 'end' ? null : Math.min(100 * attempt, 1000)),
      reconnectOnError: ({ message }) =>
        /^LOADING/.test(message) || (isAccepted && DEMOTED.test(message)) ? RESEND : false,
      enableReadyCheck: false, // it needs INFO
      socketTimeout: silenceSeconds && 1000 * silenceSeconds,
      disconnectTimeout: 100,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_TIMEOUT);
        client.on('error', reject); // stays on, or ioredis would print later errors
        client
          .connect()
          .then(() => greet(client))
          .then(() => examine?.(client))
          .then(resolve, reject);
      });
      isAccepted = true;
      return client;
    } catch (error) {
      client.disconnect();
      throw error instanceof InputError ? error : unreachable(error);
    } finally {
      clearTimeout(timer);
    }
  }

  return { name, connect, explain, failure };
}
