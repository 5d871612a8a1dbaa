import { createRequire } from 'node:module';
import { ownFile } from '../node/own-file';
import { InputError } from '../validation/errors';

export interface Peers {
  bullmq: typeof import('bullmq');
  ioredis: typeof import('ioredis');
}

/** The optional peer dependencies. They load on demand, so that nothing else in the package needs them. */
export function loadPeers(): Peers {
  const load = createRequire(ownFile());
  for (const name of ['bullmq', 'ioredis']) {
    try {
      load.resolve(name);
    } catch {
      throw new InputError(
        `The queue needs ${name}, which is not installed. Run: npm install bullmq ioredis`,
      );
    }
  }
  return { bullmq: load('bullmq'), ioredis: load('ioredis') };
}
