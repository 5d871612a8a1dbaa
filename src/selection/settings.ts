import type { Discrepancy } from '../abc/summaries/learned';
import type { Learner } from '../abc/learners/learner';
import { readLearningOptions } from '../abc/summaries/learn-summaries';
import { neuralLearner } from '../abc/learners/neural';
import {
  LEARNED_ABC_OPTIONS,
  readSettings,
  samplerFingerprint,
  type AbcOptions,
  type SmcOptions,
} from '../abc/engine/options';
import { stepwiseLearner } from '../abc/learners/stepwise';
import { checksum } from '../execution/encoding';
import { MARGINS, type Margins } from '../margins/columns';
import { readMarginSettings, type MarginSettings } from '../stations/fit-margins';
import { MARGIN_OPTIONS, type MarginOptions } from '../stations/margin-types';
import { checkChoice, checkFunction, checkInteger, checkNumber } from '../validation/checks';
import { InputError, show } from '../validation/errors';
import { option } from '../validation/notices';
import { MODEL_OPTIONS, type ModelOptions } from './candidates';
import { readClassifier, type Classifier } from './classifier/stored';
import type { SelectionProgress } from './progress';
import type { StoredSettings } from './result';
import { STATISTIC_SETS, type StatisticSet } from './statistics/statistics';

/** The options of {@link selectModel}. Budgets such as `maxSimulations` bound the sampler, not the training. */
export interface SelectionOptions
  extends ModelOptions, MarginOptions, Omit<SmcOptions, 'onProgress' | 'rescale'> {
  /**
   * `'ranks'` (the default) compares ranks, and gives simulated data the observed gaps and ties. `'gev'` is the paper's: a fitted
   * GEV for the observed data only. `'frechet'` takes the data as unit Frechet already.
   */
  margins?: Margins;
  /** Defaults to `'multiscale'`. `'paper'` is the published 68, with scores at the data's own pairwise fits. */
  statistics?: StatisticSet;
  /** Defaults to `'importance'`, for which `particles` is the effective size. `'replenishment'` is the paper's. */
  sampler?: AbcOptions['sampler'];
  /**
   * Corrects the parameters for the tolerance by regression, and the probabilities by the classifier. Defaults to
   * `'heteroscedastic'`; with the paper's statistics or any sampler but `'importance'`, to `'none'`.
   */
  adjustment?: AbcOptions['adjustment'];
  /** Defaults to 0.06 with adjustment, which makes a wide tolerance serve; otherwise to 0.01. */
  minAcceptance?: number;
  /** Defaults to 3 times `particles` with adjustment; otherwise to 10 times. */
  initialDraws?: number;
  /**
   * Trains further replicates and draws further particles until each probability's interval is within ± this, from
   * 0.001 to 0.5. Defaults to none. Particles are drawn until the sampler adds a fifth of the variance.
   * `maxSimulations` then bounds the sampler and, separately, the further training sets. `maxSeconds` counts from the
   * end of the first training, and no replicate is begun after half of it.
   */
  precision?: number;
  /** How summaries are learned. Defaults to `neuralLearner`, or to `stepwiseLearner` for the paper's statistics. */
  learner?: Learner;
  /** Defaults to `'sum'`, d_M and d_P each over its prior predictive median. `'paper'` is log(d_M d_P). */
  discrepancy?: Discrepancy;
  /**
   * The simulated data sets to learn from, over all replicates: at most 3,000,000 for networks, and 200,000 otherwise.
   * For networks it defaults to 50,000 a model and at most 280,000, falling to 5,000 a model as the data grows from
   * about 1,100 to 10,000 values. For any other learner it defaults to 2,000 a model.
   */
  trainingSize?: number;
  /**
   * From {@link trainClassifier}, for the same sites, years, gaps, ties, models and priors. Its summaries are used, so
   * nothing is trained and `trainingSize` has no effect. The models' `weights` may differ.
   */
  classifier?: Classifier;
  /** Called at each stage, and up to ten times a second within it. */
  onProgress?: (progress: SelectionProgress) => void;
}

/**
 * The published procedure: GEV margins, the 68 statistics, stepwise regressions, the discrepancy log(d_M d_P) and
 * the replenishment sampler. The default sizes are then the paper's.
 *
 * @example
 * ```ts
 * import { paperSettings, selectModel, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const result = await selectModel(data, { ...paperSettings, seed: 1 });
 * ```
 */
export const paperSettings: Readonly<
  Pick<SelectionOptions, 'margins' | 'statistics' | 'learner' | 'discrepancy' | 'sampler'>
> = {
  margins: 'gev',
  statistics: 'paper',
  learner: stepwiseLearner,
  discrepancy: 'paper',
  sampler: 'replenishment',
};

/**
 * Shrinks every stage, for a first look: seconds at a dozen stations. Expect model probabilities to be off by 0.1 or more.
 *
 * @example
 * ```ts
 * import { quickSettings, selectModel, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const result = await selectModel(data, { ...quickSettings, seed: 1 });
 * ```
 */
export const quickSettings: Readonly<Pick<SelectionOptions, 'trainingSize' | 'particles' | 'minAcceptance'>> =
  {
    trainingSize: 10_000,
    particles: 400,
    minAcceptance: 0.03,
  };

export const SELECTION_OPTIONS = [
  ...MODEL_OPTIONS,
  ...MARGIN_OPTIONS,
  'margins',
  'statistics',
  'classifier',
  'learner',
  'discrepancy',
  'trainingSize',
  'precision',
  ...LEARNED_ABC_OPTIONS,
  'checkpoint',
] as const;

/** Checked options with their defaults. */
export interface Settings extends MarginSettings {
  margins: Margins;
  statistics: StatisticSet;
  learner: Learner;
  discrepancy: Discrepancy;
  trainingSize: number;
  precision?: number;
  /** The classifier that was given, if any. */
  classifier?: Classifier;
  /** Without seed and progress. */
  sampling: Omit<AbcOptions, 'seed'>;
}

const FEWEST_TRAINING_SETS = 50;
/** The paper's. */
const LINEAR_SETS_PER_MODEL = 2000;
const FEWEST_SETS_PER_MODEL = 5000;
/** The values, years x sites, that the default training sets of one model hold between them. */
const VALUES_PER_MODEL = 54_000_000;
/** More models share this many default sets between them, which bounds the time. */
const MOST_DEFAULT_SETS = 280_000;

/** Replicates never hold all their training sets at once, and other learners do. */
function mostTrainingSets(learner: Learner): number {
  return learner === neuralLearner ? 3_000_000 : 200_000;
}

/** Large data sets cost more to simulate, and tell the models apart more easily. */
function defaultTrainingSize(learner: Learner, modelCount: number, values: number): number {
  const { setsPerModel } = learner;
  const affordable = Math.max(FEWEST_SETS_PER_MODEL, 1000 * Math.round(VALUES_PER_MODEL / values / 1000));
  const perModel = setsPerModel === undefined ? LINEAR_SETS_PER_MODEL : Math.min(setsPerModel, affordable);
  return Math.min(MOST_DEFAULT_SETS, mostTrainingSets(learner), perModel * modelCount);
}

/** A classifier has settled how the data is summarised. */
function settledBy(
  classifier: Classifier,
  { margins, statistics, learner }: SelectionOptions,
): SelectionOptions {
  readClassifier(classifier);
  const given = { margins, statistics, learner: learner?.name };
  const settled = {
    margins: 'ranks',
    statistics: classifier.statistics,
    learner: classifier.learned.learner,
  } as const;
  for (const name of ['margins', 'statistics', 'learner'] as const) {
    if (given[name] === undefined || given[name] === settled[name]) continue;
    throw new InputError(
      `The classifier was trained with ${name} ${show(settled[name])}, got ${show(given[name])}.`,
    );
  }
  return { statistics: classifier.statistics, trainingSize: classifier.trainingSize };
}

/** Measured in docs/accuracy.md: with adjustment, this wide a tolerance gives narrower posteriors than 0.01 does without. */
const ADJUSTED = { minAcceptance: 0.06, initialDrawsPerParticle: 3 };

function readSampling(options: SelectionOptions, statistics: StatisticSet): Settings['sampling'] {
  const names = LEARNED_ABC_OPTIONS.filter(
    (name) => name !== 'seed' && name !== 'onProgress' && options[name] !== undefined,
  );
  const given: AbcOptions = {
    sampler: 'importance',
    ...Object.fromEntries(names.map((name) => [name, options[name]])),
  };
  const { particles } = readSettings(given);
  const isDefaultMethod = statistics !== 'paper' && given.sampler === 'importance';
  const { adjustment = isDefaultMethod ? 'heteroscedastic' : 'none' } = given;
  if (adjustment === 'none') return given;
  // A tolerance that is asked for must not be cut short by a default.
  const minAcceptance = given.minTolerance === undefined ? ADJUSTED.minAcceptance : undefined;
  return { adjustment, minAcceptance, initialDraws: ADJUSTED.initialDrawsPerParticle * particles, ...given };
}

/** `values` is the number of years x sites. */
export function readSelectionSettings(given: SelectionOptions, modelCount: number, values: number): Settings {
  const options =
    given.classifier === undefined ? given : { ...given, ...settledBy(given.classifier, given) };
  const { margins = 'ranks', precision, classifier, onProgress } = options;
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  const statistics = checkChoice('statistics', options.statistics ?? 'multiscale', STATISTIC_SETS);
  const { learner, discrepancy } = readLearningOptions(
    {
      learner: options.learner ?? (statistics === 'paper' ? stepwiseLearner : neuralLearner),
      discrepancy: options.discrepancy,
    },
    0,
  );
  const { trainingSize = defaultTrainingSize(learner, modelCount, values) } = options;
  const sampling = readSampling(options, statistics);
  const shared = readMarginSettings(options);
  if (shared.trend && margins === 'frechet')
    throw new InputError(
      `Data that is unit Frechet has no trend: drop ${option('trend')} or ${option('margins', 'frechet')}.`,
    );
  return {
    ...shared,
    margins: checkChoice('margins', margins, MARGINS),
    statistics,
    learner,
    discrepancy,
    trainingSize: checkInteger('trainingSize', trainingSize, {
      min: FEWEST_TRAINING_SETS * modelCount,
      max: mostTrainingSets(learner),
    }),
    precision:
      precision === undefined ? undefined : checkNumber('precision', precision, { min: 0.001, max: 0.5 }),
    classifier,
    sampling,
  };
}

export function storeSettings(settings: Settings): StoredSettings {
  const { margins, statistics, learner, discrepancy, trainingSize, precision, classifier, sampling } =
    settings;
  const numbers = Object.entries(samplerFingerprint(sampling)).filter(([, value]) => Number.isFinite(value));
  return {
    ...readMarginSettings(settings),
    margins,
    statistics,
    learner: learner.name,
    discrepancy,
    trainingSize,
    precision,
    adjustment: sampling.adjustment === 'none' ? undefined : sampling.adjustment,
    classifier: classifier && checksum(JSON.stringify(classifier.learned)),
    proposal: sampling.proposal?.name,
    stop: sampling.stop && true,
    sampling: Object.fromEntries(numbers) as Record<string, number>,
  };
}
