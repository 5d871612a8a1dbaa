import type { Model } from '../models/model';
import type { Builders, Resolve, Source } from '../validation/source';
import { tallyJob } from './tally';

function resolveModels(sources: Source[], resolve: Resolve): Promise<Model[]> {
  return Promise.all(sources.map((source) => resolve<Model>(source)));
}

/** How a worker rebuilds the jobs of this folder. */
export const predictBuilders: Builders = {
  'predict.tally': async (sources: Source[], resolve) => tallyJob(await resolveModels(sources, resolve)),
};
