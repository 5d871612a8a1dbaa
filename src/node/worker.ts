// The program that each thread of a pool runs.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Job } from '../execution/executor';
import { builtins } from './builtins';
import { packError } from './outcome';
import { claim, type Reply, type Request, type ThreadData } from './protocol';
import { createResolve } from './resolve';

type AnyJob = Job<unknown, unknown>;

function serve(port: MessagePort, { modules, tickets }: ThreadData): void {
  const resolve = createResolve(builtins(), modules);
  const jobs = new Map<number, () => Promise<AnyJob>>();

  async function handle(request: Request): Promise<void> {
    const { job, source, forget, input, ticket } = request;
    if (forget !== undefined) jobs.delete(forget);
    if (source) {
      let built: Promise<AnyJob> | undefined;
      jobs.set(job, () => (built ??= resolve<AnyJob>(source)));
    }
    if (!claim(tickets, request)) return;
    try {
      const output = await (await jobs.get(job)!()).run(input);
      port.postMessage({ ticket, outcome: { output } } satisfies Reply);
    } catch (error) {
      port.postMessage({ ticket, outcome: { thrown: packError(error) } } satisfies Reply);
    }
  }

  // One task at a time, asynchronous or not, so that the pool knows which one a death belongs to.
  let previous = Promise.resolve();
  port.on('message', (request: Request) => {
    previous = previous.then(() => handle(request));
  });
}

if (parentPort) serve(parentPort, workerData);
