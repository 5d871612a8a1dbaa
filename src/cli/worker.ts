import { InvalidArgumentError, Option, type Command } from 'commander';
import { VERSION } from '../queue/protocol';
import { startWorker } from '../queue/start-worker';

interface WorkerFlags {
  redis: string;
  module?: string[];
  workers?: number;
  queue?: string;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a positive integer.');
  return Number(text);
}

function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      // A second signal then ends the process at once.
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

async function serve({ redis, module: modules, workers, queue }: WorkerFlags): Promise<void> {
  const worker = await startWorker({ redis, modules, workers, queue, onNotice: console.error });
  const interrupted = untilInterrupted();
  const threads = worker.workers === 1 ? '1 thread' : `${worker.workers} threads`;
  console.error(`maxstable ${VERSION} is working for ${worker.server} on ${threads}. Ctrl-C stops it.`);
  await interrupted;
  await worker.close();
}

/** Adds `maxstable worker`, which runs until SIGINT or SIGTERM. */
export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('do the simulations of runs that were started with --redis')
    .addOption(
      new Option('--redis <url>', 'the Redis server, as redis://[[user]:password@]host[:port]')
        .env('MAXSTABLE_REDIS')
        .makeOptionMandatory(),
    )
    .option('--module <file...>', 'copies of the modules that hold your own models')
    .option('--workers <n>', 'the number of threads (default: all cores)', parseCount)
    .option('--queue <name>', 'the queue to serve (default: "default")')
    .action(serve);
}
