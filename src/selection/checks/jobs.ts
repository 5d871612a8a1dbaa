import type { Job } from '../../execution/executor';
import { kolmogorovSmirnov } from '../../margins/goodness';
import type { Model } from '../../models/model';
import { createRandom } from '../../random/generator';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import { sourceOf, type Builders, type Source } from '../../validation/source';
import type { Columns } from '../../validation/table';
import { rankMatcher } from '../statistics/matching';
import { neighbourTaus, networkFeatures } from './features';
import { levelwiseMeasurer } from './levelwise';
import { pairMeasurer } from './measures';
import type { CheckPlan } from './plan';

/** A model, by its place in the result, with values for its parameters. */
export interface Draw {
  model: number;
  params: Record<string, number>;
}

interface PredictiveTask {
  draws: Draw[];
  seed: number | string;
  stream: (number | string)[];
}

/** All that the checks take from one data set. */
export interface Measured {
  /** Every pair's madogram, then every pair's tau. */
  pairs: Float32Array;
  stations: Float32Array;
  /** Theta(u), band by band. */
  levelwise: Float32Array;
  features: Float32Array;
}

export function createMeasurer(plan: CheckPlan): (frechet: Columns) => Measured {
  const measurePairs = pairMeasurer(plan);
  const measureLevelwise = levelwiseMeasurer(plan);
  return (frechet) => {
    const levelwise = measureLevelwise(frechet);
    const { madograms, taus } = measurePairs(frechet);
    const pairs = new Float32Array(2 * taus.length);
    pairs.set(madograms);
    pairs.set(taus, taus.length);
    return {
      pairs,
      stations: new Float32Array(neighbourTaus(plan, taus)),
      levelwise,
      features: new Float32Array(networkFeatures(plan, frechet, taus, levelwise)),
    };
  };
}

/** Each task simulates a data set for each draw, gives it the observed gaps and ties, and measures it. */
export function predictiveJob(models: readonly Model[], plan: CheckPlan): Job<PredictiveTask, Measured[]> {
  const { layout, template } = plan;
  const scratch = emptyColumns(template.years, template.sites);
  const match = rankMatcher(template);
  const measure = createMeasurer(plan);
  return {
    run({ draws, seed, stream }) {
      const random = createRandom(seed, ...stream);
      return draws.map(({ model, params }) =>
        measure(match(drawColumns(models[model], params, layout, random, scratch, true)).frechet),
      );
    },
    describe: () => ({
      builtin: 'selection.predictive',
      args: { models: models.map((model) => sourceOf(`The model "${model.id}"`, model)), plan },
    }),
  };
}

interface MarginTask {
  values: Float64Array;
  /** Of the raw values, if a trend was taken out and their ties no longer show it. */
  resolution?: number;
  replicates: number;
  seed: number;
}

/** Each task tests one station's GEV fit. */
export const marginJob: Job<MarginTask, { statistic: number; pValue: number }> = {
  run({ values, ...options }) {
    const { statistic, pValue } = kolmogorovSmirnov(values, options);
    return { statistic, pValue };
  },
  describe: () => ({ builtin: 'selection.margins' }),
};

/** How a worker rebuilds the jobs of the checks. */
export const checkBuilders: Builders = {
  'selection.predictive': async ({ models, plan }: { models: Source[]; plan: CheckPlan }, resolve) =>
    predictiveJob(await Promise.all(models.map((source) => resolve<Model>(source))), plan),
  'selection.margins': () => marginJob,
};
