import { softmax } from '../../regression/softmax';
import { InputError, refuse } from '../../validation/errors';
import { openPredictor, type Predictor } from '../learners/predictor';
import { rowOf, rowsOfModel } from './screening';
import type { TrainingSet } from './training';

/** How the model discrepancy d_M and the parameter discrepancy d_P are joined. */
export type Discrepancy = 'sum' | 'paper';

/** Summaries learned by the Fearnhead-Prangle step. Plain data that survives JSON. */
export interface LearnedSummaries {
  /** The name and version of this layout. */
  format: { name: 'maxstable-learned-summaries'; version: 1 };
  /** The name of the learner. */
  learner: string;
  /** The names of all the statistics. */
  names: string[];
  /** The positions of those that the learner was given. */
  columns: number[];
  /** Gives each model's log odds under equal prior probabilities; `null` for one model. */
  classifier: Predictor | null;
  /** Each model's prior probability, and the predictor of its parameters on their scales (`null` if it has none of its own). */
  models: {
    id: string;
    probability: number;
    names: string[];
    scales: ('linear' | 'log')[];
    regression: Predictor | null;
  }[];
  /** From a pooled learner: one predictor of all the parameters, model after model. */
  regression?: Predictor;
  /** The prior predictive standard deviation of each parameter's prediction, model after model. */
  sds: number[];
  /** `'sum'` is d_M / median + d_P / median; `'paper'` is log(d_M d_P), with the first model left out of d_M. */
  discrepancy: Discrepancy;
  /** The prior predictive medians of d_M and d_P; `null` for one that is always 0, and is left out. */
  medians: { model: number | null; params: number | null };
  /** Statistics and training sets that were dropped, and the learner's doubts. */
  warnings: string[];
}

export function checkLearned(learned: LearnedSummaries): void {
  if (learned?.format?.name !== 'maxstable-learned-summaries')
    refuse('learned', 'the result of learnSummaries', learned);
  if (learned.format.version !== 1) refuse('learned.format.version', '1', learned.format.version);
}

/** Checks that summaries were learned for these models, in this order. */
export function checkSameModels(learned: LearnedSummaries, models: readonly { id: string }[]): void {
  const [expected, given] = [learned.models, models].map((list) => list.map(({ id }) => id).join(', '));
  if (expected !== given)
    throw new InputError(`The summaries were learned for the models ${expected}, got ${given}.`);
}

/**
 * The map from statistics to summaries: each model's estimated probability, then each parameter's estimate on its
 * scale, model after model. It allocates nothing, and returns the same array every time.
 */
export function createSummarizer(
  learned: Pick<LearnedSummaries, 'names' | 'columns' | 'classifier' | 'models' | 'regression'>,
): (statistics: ArrayLike<number>) => Float64Array {
  const { names, columns, classifier, models } = learned;
  const kept = new Float64Array(columns.length);
  const summary = new Float64Array(models.reduce((length, model) => length + 1 + model.names.length, 0));
  const probabilities = summary.subarray(0, models.length).fill(1);
  const logPriors = models.map(({ probability }) => Math.log(probability));
  const classify = classifier && openPredictor(classifier);
  let end = models.length;
  const regressions = models.flatMap((model) => {
    const outputs = summary.subarray(end, (end += model.names.length));
    return model.regression ? [{ predict: openPredictor(model.regression), outputs }] : [];
  });
  if (learned.regression)
    regressions.push({
      predict: openPredictor(learned.regression),
      outputs: summary.subarray(models.length),
    });

  return (statistics) => {
    if (statistics.length !== names.length)
      refuse('The number of statistics', String(names.length), statistics.length);
    let isFinite = true;
    for (let index = 0; index < kept.length; index++) {
      kept[index] = statistics[columns[index]] ?? NaN;
      isFinite &&= Number.isFinite(kept[index]);
    }
    if (!isFinite) return summary.fill(NaN);
    if (classify) {
      classify(kept, probabilities);
      // Training drew every model equally often, so Bayes' rule adds the log prior.
      for (let model = 0; model < logPriors.length; model++) probabilities[model] += logPriors[model];
      softmax(probabilities);
    } else {
      probabilities[0] = 1;
    }
    for (let index = 0; index < regressions.length; index++)
      regressions[index].predict(kept, regressions[index].outputs);
    return summary;
  };
}

/** For each model, the summaries of its data sets whose statistics are finite. */
export function summarizeSet(
  learned: Parameters<typeof createSummarizer>[0],
  set: TrainingSet,
): number[][][] {
  const summarize = createSummarizer(learned);
  return set.models.map((_, model) =>
    rowsOfModel(set, model)
      .map((row) => Array.from(summarize(rowOf(set, row))))
      .filter((summary) => summary.every(Number.isFinite)),
  );
}

/**
 * How well the classifier tells the models apart: entry [i][j] is the mean probability that it gives model j on
 * data from model i. Use a test set for a fair figure. Data sets with a non-finite statistic are left out.
 *
 * @throws {@link InputError} if the set is of other models or statistics, or a model has no usable data set.
 * @example
 * ```ts
 * import { averageProbabilities, simulateTrainingSet, type AbcProblem, type LearnedSummaries } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>, learned: LearnedSummaries;
 * const test = await simulateTrainingSet(problem, { seed: 1, label: 'test' });
 * console.table(averageProbabilities(learned, test));
 * ```
 */
export function averageProbabilities(learned: LearnedSummaries, set: TrainingSet): number[][] {
  checkLearned(learned);
  checkTrainingSet(set);
  checkSameModels(learned, set.models);
  return summarizeSet(learned, set).map((summaries, truth) => {
    if (summaries.length === 0)
      throw new InputError(`No data set of model ${set.models[truth].id} has finite statistics.`);
    return set.models.map(
      (_, model) => summaries.reduce((total, summary) => total + summary[model], 0) / summaries.length,
    );
  });
}

/** A set with at most `size` data sets: the first of each model. */
export function thinned(set: TrainingSet, size: number): TrainingSet {
  const rowsPerModel = Math.ceil(size / set.models.length);
  if (rowsPerModel >= set.rowsPerModel) return set;
  const width = set.observed.length;
  const statistics = new Float64Array(set.models.length * rowsPerModel * width);
  const models = set.models.map((model, index) => {
    const start = index * set.rowsPerModel * width;
    statistics.set(
      set.statistics.subarray(start, start + rowsPerModel * width),
      index * rowsPerModel * width,
    );
    return { ...model, values: model.values.slice(0, rowsPerModel * model.names.length) };
  });
  return { ...set, models, rowsPerModel, statistics };
}

export function checkTrainingSet(set: TrainingSet): void {
  if (
    Array.isArray(set?.models) &&
    set.statistics?.length === set.models.length * set.rowsPerModel * set.observed?.length
  )
    return;
  refuse('A training set', 'the result of simulateTrainingSet', set);
}
