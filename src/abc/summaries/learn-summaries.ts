import { readNames } from '../../regression/design';
import { checkChoice, checkFunction, checkKeys } from '../../validation/checks';
import { doubts, noticesOf, type Notice } from '../../validation/notices';
import { scaleDiscrepancy } from './discrepancy';
import type { ExecutionOptions } from '../../execution/executor';
import { checkTrainingSet, thinned, type TrainingSet } from './training-set';
import { LEARNED_STAMP } from './stored-summaries';
import type { Discrepancy, LearnedSummaries } from './learned';
import type { Learner } from '../learners/learner';
import { CLASSIFIER, planTasks, POOLED_REGRESSION, regressionTitle, runTasks } from './regression-plan';
import { checkExecution, checkStrategy } from '../engine/options';
import { lostRowNotices, screen } from './screening';
import { stepwiseLearner } from '../learners/stepwise';

/** Enough data sets to set the scales of the discrepancy to about 1%. */
const MOST_SCALING_SETS = 20_000;

/** The options of {@link learnSummaries}. */
export interface LearningOptions extends ExecutionOptions {
  /** A distinct name for each statistic. Defaults to `x1`, `x2`, ... */
  names?: readonly string[];
  /** Defaults to {@link stepwiseLearner}. */
  learner?: Learner;
  /** Defaults to `'sum'`, d_M and d_P each over its prior predictive median. `'paper'` is log(d_M d_P). */
  discrepancy?: Discrepancy;
}

export function readLearningOptions(
  options: LearningOptions,
  columns: number,
): { names: string[]; learner: Learner; discrepancy: Discrepancy } {
  const { learner = stepwiseLearner, discrepancy = 'sum' } = options;
  checkStrategy('learner', learner, ['classify', 'regress']);
  return {
    names: readNames(options.names, columns),
    learner,
    discrepancy: checkChoice<Discrepancy>('discrepancy', discrepancy, ['sum', 'paper']),
  };
}

/**
 * Learns summaries from a training set (Fearnhead and Prangle 2012; Prangle et al. 2014): a classifier that
 * estimates the models' probabilities, and for each model an estimate of every parameter on its prior's scale.
 * The fits run as parallel tasks. Statistics that are constant or not finite are dropped with a warning.
 * `onProgress` counts the fits, in fractions if the learner forecasts its time.
 *
 * @throws {@link InputError} for a bad option, or if no statistic or too few data sets are usable.
 * @example
 * ```ts
 * import { learnSummaries, type TrainingSet } from 'maxstable/abc';
 *
 * declare const training: TrainingSet;
 * const learned = await learnSummaries(training, { names: ['mean', 'variance', 'zeros'] });
 * console.log(learned.classifier, learned.warnings);
 * ```
 */
export async function learnSummaries(
  training: TrainingSet,
  options: LearningOptions & { onProgress?: (progress: { done: number; total: number }) => void } = {},
): Promise<LearnedSummaries> {
  checkTrainingSet(training);
  checkKeys('options', options, ['names', 'learner', 'discrepancy', 'onProgress', 'executor', 'signal']);
  const { onProgress, executor, signal } = options;
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  checkExecution(options);
  const { names, learner, discrepancy } = readLearningOptions(options, training.observed.length);
  const screening = screen(training, names);
  const total = training.models.length * training.rowsPerModel;
  const notices = [...screening.notices, ...lostRowNotices(total - screening.rows.flat().length, total)];
  const fits = await runTasks(planTasks(training, screening, names, learner, executor), learner, {
    onProgress,
    executor,
    signal,
  });
  for (const [title, fit] of fits)
    notices.push(...noticesOf(fit).map((notice) => ({ ...notice, message: `${title}: ${notice.message}` })));

  return completeSummaries(
    {
      learner: learner.name,
      names,
      columns: screening.columns,
      classifier: fits.get(CLASSIFIER)?.predictor ?? null,
      regression: fits.get(POOLED_REGRESSION)?.predictor,
      models: training.models.map(({ id, probability, names, scales }) => ({
        id,
        probability,
        names,
        scales,
        regression: fits.get(regressionTitle(id))?.predictor ?? null,
      })),
      discrepancy,
    },
    notices,
    thinned(training, MOST_SCALING_SETS),
  );
}

/** Gives fitted predictors their format, their notices and, from prior predictive draws, the scales of the discrepancy. */
export function completeSummaries(
  fitted: Omit<LearnedSummaries, 'format' | 'sds' | 'medians' | 'warnings' | 'notices'>,
  notices: readonly Notice[],
  draws: TrainingSet,
): LearnedSummaries {
  const learned = scaleDiscrepancy({ format: LEARNED_STAMP, ...fitted, warnings: [] }, draws);
  const isBlind = learned.medians.model === null && learned.medians.params === null;
  const message = 'No statistic predicts the model or a parameter, so the posterior will be the prior.';
  const all = isBlind ? [...notices, { code: 'uninformative-statistics', message }] : notices;
  // A trip through JSON is the form in which it is stored, and turns any -0 into 0.
  return JSON.parse(JSON.stringify({ ...learned, ...doubts(all) }));
}
