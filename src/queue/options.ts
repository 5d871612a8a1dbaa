import { checkFunction, checkKeys } from '../validation/checks';
import { InputError } from '../validation/errors';

/** What a coordinator and its workers have in common. */
export interface QueueOptions {
  /** The server's URL, `redis[s]://[[user]:password@]host[:port][/database]`. The password is never printed. */
  redis: string;
  /** The queue's name, to keep groups of workers with different modules apart. Defaults to `'default'`. */
  queue?: string;
  /** Told, in a sentence, of trouble that is being waited out, such as a lost connection. Defaults to silence. */
  onNotice?: (message: string) => void;
}

export function checkQueueOptions(options: QueueOptions, ownKeys: string[]): void {
  // The usual complaint would quote the URL, and its password.
  if (typeof options === 'string' || Array.isArray(options)) {
    throw new InputError('options must be an object such as { redis: url }, not the URL alone.');
  }
  checkKeys('options', options, ['redis', 'queue', 'onNotice', ...ownKeys]);
  if (options.onNotice !== undefined) checkFunction('onNotice', options.onNotice);
}
