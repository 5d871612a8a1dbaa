import type { Job } from '../execution/executor';
import { show } from '../validation/errors';
import type { Builders, ModuleSource, Resolve, Source } from '../validation/source';
import { packError } from './outcome';
import { claim, type Reply, type Request } from './protocol';

type AnyJob = Job<unknown, unknown>;

/** The function that turns builtin and module sources into values on a worker. */
export function createResolve(builders: Builders, load: (source: ModuleSource) => unknown): Resolve {
  async function resolve<Value>(source: Source): Promise<Value> {
    if ('module' in source) return (await load(source)) as Value;
    if (!Object.hasOwn(builders, source.builtin)) {
      throw new Error(`This version of maxstable has no builder named ${show(source.builtin)}.`);
    }
    return (await builders[source.builtin](source.args as never, resolve)) as Value;
  }
  return resolve;
}

/** A thread's side of a pool: the function to call with each request. */
export function createServer(resolve: Resolve, reply: (reply: Reply) => void): (request: Request) => void {
  const jobs = new Map<number, () => Promise<AnyJob>>();

  async function handle(request: Request): Promise<void> {
    const { job, source, forget, input, ticket, tickets } = request;
    if (forget !== undefined) jobs.delete(forget);
    if (source) {
      let built: Promise<AnyJob> | undefined;
      jobs.set(job, () => (built ??= resolve<AnyJob>(source)));
    }
    if (tickets && !claim(tickets, request)) return;
    try {
      reply({ ticket, outcome: { output: await (await jobs.get(job)!()).run(input) } });
    } catch (error) {
      reply({ ticket, outcome: { thrown: packError(error) } });
    }
  }

  // One task at a time, asynchronous or not, so that the pool knows which one a death belongs to.
  let previous = Promise.resolve();
  return (request) => {
    previous = previous.then(() => handle(request));
  };
}
