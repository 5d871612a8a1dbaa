import { Option, type Command } from 'commander';
import { startWorker } from '../../queue/start-worker';
import { VERSION } from '../../validation/version';
import { addWorkersOption } from '../execution';

interface WorkerFlags {
  redis: string;
  module?: string[];
  workers?: number;
  queue?: string;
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
  addWorkersOption(program.command('worker'))
    .description('do the simulations of runs that were started with --redis')
    .addOption(
      new Option('--redis <url>', 'the Redis server, as redis://[[user]:password@]host[:port]')
        .env('MAXSTABLE_REDIS')
        .makeOptionMandatory(),
    )
    .option('--module <file...>', 'copies of the modules that hold your own models')
    .option('--queue <name>', 'the queue to serve (default: "default")')
    .action(serve);
}
