import type { Adjustment } from '../abc/adjustment/adjust';
import type { Discrepancy } from '../abc/summaries/learned';
import type { LinearPredictor } from '../abc/learners/predictor';
import type { AbcResult } from '../abc/results/result';
import { isParametric } from '../correlation/parameters';
import type { Projection } from '../correlation/projection';
import type { PairwiseFit } from '../likelihood/fit';
import type { Margins } from '../margins/columns';
import { builtinModels } from '../models/catalogue';
import type { Model } from '../models/model';
import type { DistributionDescription } from '../random/distribution';
import { InputError, show } from '../validation/errors';
import { option, type Notice } from '../validation/notices';
import { checkModels, type Candidate } from './candidates';
import type { MarginOptions, StationMargins } from '../stations/margin-types';
import type { StoredData } from '../stations/stations';
import type { TrainingNoise } from './sampling/training-noise';
import type { StatisticSet } from './statistics/statistics';

/** A model as a result keeps it. */
export interface StoredModel {
  /** Its key in `probabilities`, `posterior` and `fits`. */
  id: string;
  /** The name in tables and figures. */
  label: string;
  /** The model's `family`, such as `'extremal-t'`; for a model with its own simulator, its id. */
  family: string;
  /** Whether it runs a user's code, which later functions then need as their `models` option. */
  custom: boolean;
  /** Its prior probability. */
  probability: number;
  /** Each parameter's prior; `null` for a user's own distribution. */
  prior: Record<string, DistributionDescription | null>;
}

/** The settings that, with the data, models and seed, repeat a selection. */
export interface StoredSettings extends MarginOptions {
  /** How the data reached unit Frechet. */
  margins: Margins;
  /** Which statistics were computed. */
  statistics: StatisticSet;
  /** The name of the learner. */
  learner: string;
  /** How summaries were compared. */
  discrepancy: Discrepancy;
  /** The data sets learned from. */
  trainingSize: number;
  /** The half-width of the intervals that was asked for, if any. */
  precision?: number;
  /** How the posterior was adjusted, if it was. */
  adjustment?: Adjustment;
  /** If a classifier was given, a checksum of its summaries. Only that classifier repeats the result. */
  classifier?: string;
  /** If a proposal was given, its name. Only that proposal repeats the result. */
  proposal?: string;
  /** Set if a stopping rule was given. Only that rule repeats the result. */
  stop?: true;
  /** The sampler's numeric options by name, such as `particles`. Those without a limit are left out. */
  sampling: Record<string, number>;
}

/** How well the learned classifier tells the models apart. Rows and columns are in the order of `models`. */
export interface ClassifierSummary {
  /** Its own estimate of each model's probability for the observed data, before any sampling. */
  probabilities: Record<string, number>;
  /** Entry [i][j] is the mean probability that it gives model j on training data from model i. */
  training: number[][];
  /** The same on fresh data. */
  test: number[][];
  /** The kept terms and coefficients of a multinomial logit; `null` for any other learner. */
  coefficients: LinearPredictor | null;
}

/** The linear regressions of one model's parameters on the statistics. Output i is `parameters[i]` on the scale `scales[i]`. */
export interface ParameterRegression extends LinearPredictor {
  /** The parameters, in the order of `intercepts` and `coefficients`. */
  parameters: string[];
  /** Whether each parameter was regressed as it is, or as its logarithm. */
  scales: ('linear' | 'log')[];
}

/** Everything that a selection found, as plain data that survives JSON. Tables, figures and risk are functions of it. */
export interface SelectionResult extends AbcResult, StationMargins {
  /** The name and version of this layout. */
  format: { name: 'maxstable-result'; version: 1 | 2 };
  /** The release that made it. */
  version: string;
  /** The probability of each family: the sum over its models. */
  families: Record<string, number>;
  /**
   * The training's part of the error in `probabilities`, which `intervals` hold beside the sampler's. It is `null` if the
   * summaries have no replicates or there is one model, and absent from results of release 0.1.0.
   */
  trainingNoise?: TrainingNoise | null;
  /** The same doubts as `warnings`, with codes for programs. */
  notices: Notice[];
  /** The data as given, with defaults filled in. */
  data: StoredData;
  /** How longitude and latitude became kilometres; `null` for planar coordinates. */
  projection: Projection | null;
  /** The sites on the plane on which `range` and `angle` are measured. */
  planarSites: number[][];
  /** The models that were compared. */
  models: StoredModel[];
  /** The settings that were used. */
  settings: StoredSettings;
  /**
   * Pairwise-likelihood fits with CLIC, by model id. They are on the GEV-fitted margins, since ties in ranks distort
   * CLIC (with `margins: 'frechet'`, on the data as it is). Each has its own warnings.
   */
  fits: Record<string, PairwiseFit>;
  /** The names of the statistics that summaries were learned from. */
  statistics: string[];
  /** `null` for a single model. */
  classifier: ClassifierSummary | null;
  /** By model id, the regressions of its parameters. Empty unless the learner is linear; absent from a result of release 0.1.0. */
  regressions?: Record<string, ParameterRegression>;
}

export function storeModels(candidates: readonly Candidate[]): StoredModel[] {
  const total = candidates.reduce((sum, { weight }) => sum + weight, 0);
  const builtins = builtinModels().map(({ source }) => JSON.stringify(source));
  return candidates.map(({ model, prior, weight }) => ({
    id: model.id,
    label: model.label ?? model.id,
    family: isParametric(model) ? model.family : model.id,
    custom: !builtins.includes(JSON.stringify(model.source)),
    probability: weight / total,
    prior: Object.fromEntries(
      Object.entries(prior).map(([name, { description }]) => [name, description ?? null]),
    ),
  }));
}

/** The model values of a result, in its order. A result holds no code, so a user's own models must be given again. */
export function modelsOf(result: SelectionResult, own?: readonly Model[]): Model[] {
  if (own !== undefined) checkModels(own);
  return result.models.map(({ id, custom }) => {
    const model = [...(own ?? []), ...(custom ? [] : builtinModels())].find(
      (candidate) => candidate.id === id,
    );
    if (model) return model;
    throw new InputError(
      `The result holds your own model ${show(id)}: pass it again in ${option('models')}.`,
      { code: 'model-needed' },
    );
  });
}
