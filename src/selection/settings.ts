import type { Discrepancy } from '../abc/learned';
import type { Learner } from '../abc/learner';
import { readLearningOptions } from '../abc/learn';
import { ABC_OPTIONS, readSettings, type AbcOptions, type SmcOptions } from '../abc/options';
import { stepwiseLearner } from '../abc/stepwise-learner';
import { MARGINS, type Margins } from '../margins/columns';
import { checkChoice, checkFunction, checkInteger, checkKeys } from '../validation/checks';
import { MODEL_OPTIONS, type ModelOptions } from './candidates';
import type { SelectionProgress } from './progress';

/** The options of {@link selectModel}. Budgets such as `maxSimulations` bound the sampler, not the training. */
export interface SelectionOptions extends ModelOptions, Omit<SmcOptions, 'onProgress'> {
  /**
   * `'ranks'` (the default) gives simulated data the observed ranks, ties and gaps. `'gev'` is the paper's: a fitted
   * GEV for the observed data only. `'frechet'` takes the data as unit Frechet already.
   */
  margins?: Margins;
  /** How summaries are learned from the statistics. Defaults to the paper's stepwise regressions. */
  learner?: Learner;
  /** Defaults to `'sum'`, d_M and d_P each over its prior predictive median. `'paper'` is log(d_M d_P). */
  discrepancy?: Discrepancy;
  /** The simulated data sets to learn from. Defaults to 2,000 a model. */
  trainingSize?: number;
  /** Called at each stage, and up to ten times a second within it. */
  onProgress?: (progress: SelectionProgress) => void;
}

/**
 * The published procedure: GEV margins, the 68 statistics, stepwise regressions, the discrepancy log(d_M d_P) and
 * the replenishment sampler. The default sizes are the paper's already.
 *
 * @example
 * ```ts
 * import { paperSettings, selectModel, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const result = await selectModel(data, { ...paperSettings, seed: 1 });
 * ```
 */
export const paperSettings: Readonly<SelectionOptions> = {
  margins: 'gev',
  learner: stepwiseLearner,
  discrepancy: 'paper',
  sampler: 'replenishment',
};

/**
 * Shrinks every stage, for a first look in about ten seconds. Expect model probabilities to be off by 0.05 or more.
 *
 * @example
 * ```ts
 * import { quickSettings, selectModel, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const result = await selectModel(data, { ...quickSettings, seed: 1 });
 * ```
 */
export const quickSettings: Readonly<SelectionOptions> = {
  trainingSize: 5000,
  particles: 400,
  minAcceptance: 0.03,
};

/** Checked options with their defaults. */
export interface Settings {
  margins: Margins;
  learner: Learner;
  discrepancy: Discrepancy;
  trainingSize: number;
  /** Without seed and progress. */
  sampling: Omit<AbcOptions, 'seed'>;
}

const FEWEST_TRAINING_SETS = 50;
const MOST_TRAINING_SETS = 500_000;

export function readSelectionSettings(options: SelectionOptions, modelCount: number): Settings {
  const { margins = 'ranks', trainingSize = 2000 * modelCount, onProgress } = options;
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  const { learner, discrepancy } = readLearningOptions(options, 0);
  const names = ABC_OPTIONS.filter(
    (name) => name !== 'seed' && name !== 'onProgress' && options[name] !== undefined,
  );
  const sampling = Object.fromEntries(names.map((name) => [name, options[name]]));
  readSettings(sampling);
  return {
    margins: checkChoice('margins', margins, MARGINS),
    learner,
    discrepancy,
    trainingSize: checkInteger('trainingSize', trainingSize, {
      min: FEWEST_TRAINING_SETS * modelCount,
      max: MOST_TRAINING_SETS,
    }),
    sampling,
  };
}

export function checkSelectionKeys(options: SelectionOptions): void {
  checkKeys('options', options, [
    ...MODEL_OPTIONS,
    'margins',
    'learner',
    'discrepancy',
    'trainingSize',
    'checkpoint',
    ...ABC_OPTIONS,
  ]);
}
