// Learned summaries applied to a whole set of simulations.
import { InputError } from '../../validation/errors';
import type { LearnedSummaries, Predictors } from './learned';
import { checkSameModels, readLearned } from './stored-summaries';
import { createSummarizer } from './summarizer';
import { checkTrainingSet, rowOf, rowsOfModel, type TrainingSet } from './training-set';

/** For each model, the summaries of its data sets whose statistics are finite. */
export function summarizeSet(learned: Predictors, set: TrainingSet): number[][][] {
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
  readLearned('learned', learned);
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
