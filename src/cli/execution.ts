import { Option, type Command } from 'commander';
import type { ExecutionOptions, Executor } from '../execution/executor';
import { threadPool } from '../node/thread-pool';
import { InputError } from '../validation/errors';
import { parseCount } from './flags';

export interface ExecutionFlags {
  workers?: number;
  /** `true` if the flag came without a URL. */
  redis?: string | true;
  queue?: string;
}

/** The reason with which Ctrl-C aborts a command. */
export class Interruption extends Error {}

export function addWorkersOption(command: Command): Command {
  return command.option('--workers <n>', 'the number of threads (default: all cores)', parseCount);
}

/** Adds the flags for threads and for a queue of machines. */
export function addExecutionOptions(command: Command): Command {
  return addWorkersOption(command)
    .addOption(
      new Option(
        '--redis [url]',
        'run on the workers of this Redis server (default: $MAXSTABLE_REDIS)',
      ).conflicts('workers'),
    )
    .option('--queue <name>', 'with --redis, the queue to use (default: "default")');
}

async function openExecutor({
  workers,
  redis,
  queue,
}: ExecutionFlags): Promise<Executor & { close(): Promise<void> }> {
  if (redis === undefined && queue !== undefined) throw new InputError('--queue needs --redis.');
  if (redis === undefined) return threadPool({ workers });
  const url = redis === true ? process.env.MAXSTABLE_REDIS : redis;
  if (url === undefined) throw new InputError('--redis needs a URL, or one in the variable MAXSTABLE_REDIS.');
  const { queueExecutor } = await import('../queue/queue-executor.js');
  return queueExecutor({ redis: url, queue, onNotice: console.error });
}

/** Runs work on the executor that the flags ask for. Ctrl-C aborts it; a second one ends the process at once. */
export async function withExecutor<Result>(
  flags: ExecutionFlags,
  work: (execution: ExecutionOptions) => Promise<Result>,
): Promise<Result> {
  const executor = await openExecutor(flags);
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interruption('Interrupted.'));
  process.once('SIGINT', interrupt);
  try {
    return await work({ executor, signal: controller.signal });
  } finally {
    process.off('SIGINT', interrupt);
    await executor.close();
  }
}
