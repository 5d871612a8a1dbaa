import { mapAll, type ExecutionOptions, type Job } from '../execution/executor';
import { medianDistance } from '../correlation/pairs';
import type { Layout } from '../correlation/sites';
import { samplePairs } from '../dependence/sampling';
import { hasLikelihood } from '../families/look-up';
import { fitComposite, type PairwiseFit } from '../likelihood/fit';
import { createSearchSpace } from '../likelihood/search-space';
import type { Model, SpatialModel } from '../models/model';
import { createRandom } from '../random/generator';
import { InputError } from '../validation/errors';
import { doubts, type Notice } from '../validation/notices';
import { sourceOf } from '../validation/source';
import type { Columns } from '../validation/table';

/** Beyond this many years x pairs, a selection fits a sample of the pairs. */
const MOST_TERMS = 200_000;
const FEWEST_PAIRS = 300;
const STARTS = 5;

interface FitTask {
  model: number;
  layout: Layout;
  data: Columns;
  seed: number | string;
}

/** The fits by model id. A model that cannot be fitted has a warning instead, and never ends the run. */
export interface ModelFits {
  fits: Record<string, PairwiseFit>;
  warnings: string[];
  /** Absent from a checkpoint of release 0.1.0. */
  notices?: Notice[];
}

function pairsToFit({ years }: Columns): number {
  return Math.max(FEWEST_PAIRS, Math.floor(MOST_TERMS / years));
}

/** Each task gives a fit, or the reason that there is none. */
export function fitJob(models: readonly SpatialModel[]): Job<FitTask, PairwiseFit | string> {
  function run({ model: index, layout, data, seed }: FitTask): PairwiseFit | string {
    const model = models[index];
    const scale = medianDistance(layout);
    const pairs = samplePairs(layout, pairsToFit(data));
    const composite = { layout, data, pairs, weights: new Float64Array(pairs.count).fill(1) };
    const random = createRandom(seed, 'fit', model.id);
    try {
      return fitComposite(model, composite, {
        space: createSearchSpace(model, scale),
        prior: model.prior(scale),
        starts: STARTS,
        random,
      });
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }
  return {
    run,
    describe: () => ({
      builtin: 'selection.fits',
      args: models.map((model) => sourceOf(`The model "${model.id}"`, model)),
    }),
  };
}

/** The maximum composite likelihood estimate of each model that has a likelihood, as parallel tasks. */
export async function fitModels(
  candidates: readonly Model[],
  layout: Layout,
  data: Columns,
  seed: number | string,
  execution: ExecutionOptions,
): Promise<ModelFits> {
  const models = candidates.filter((model): model is SpatialModel => hasLikelihood(model));
  const outputs = await mapAll(
    fitJob(models),
    models.map((_, model) => ({ model, layout, data, seed })),
    execution,
  );
  const fits: ModelFits['fits'] = {};
  const notices: Notice[] = [];
  outputs.forEach((output, index) => {
    const { id } = models[index];
    if (typeof output !== 'string') fits[id] = output;
    else
      notices.push({
        code: 'fit-failed',
        model: id,
        message: `The pairwise fit of "${id}" failed: ${output}`,
      });
  });
  const pairs = (layout.count * (layout.count - 1)) / 2;
  if (pairs > pairsToFit(data) && models.length > 0) {
    const message = `The pairwise fits and CLIC use a sample of ${pairsToFit(data)} of the ${pairs} pairs of stations.`;
    notices.push({ code: 'pairs-sampled', message });
  }
  return { fits, ...doubts(notices) };
}
