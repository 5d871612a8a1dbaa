import type { Model } from '../models/model';
import type { Builders, Resolve, Source } from '../validation/source';
import { eventJob, type EventContext } from './events/event-job';
import { networkJob, type NetworkContext } from './levels/network-job';
import { tallyJob } from './joint/tally';

interface Arguments<Context> {
  sources: Source[];
  context: Context;
}

function resolveModels(sources: Source[], resolve: Resolve): Promise<Model[]> {
  return Promise.all(sources.map((source) => resolve<Model>(source)));
}

/** How a worker rebuilds the jobs of this folder. */
export const predictBuilders: Builders = {
  'predict.tally': async (sources: Source[], resolve) => tallyJob(await resolveModels(sources, resolve)),
  'predict.events': async ({ sources, context }: Arguments<EventContext>, resolve) =>
    eventJob(await resolveModels(sources, resolve), context),
  'predict.network': async ({ sources, context }: Arguments<NetworkContext>, resolve) =>
    networkJob(await resolveModels(sources, resolve), context),
};
