import { sourceOf, type Portable } from '../../validation/source';
import type { Notice } from '../../validation/notices';
import type { Job } from '../../execution/executor';
import type { Predictor } from './predictor';

/** Finite statistics to learn from. */
export interface LearningData {
  /** The number of data sets. */
  rows: number;
  /** The number of statistics. */
  columns: number;
  /** Row by row. */
  values: Float64Array;
  /** The name of each statistic. */
  names: string[];
  /** The seed of this fit, for a learner that needs random numbers. */
  seed: string;
  /** Given when the fit runs on the caller's thread, so that a long one can stop. */
  signal?: AbortSignal;
}

/** What a learner returns. */
export interface LearnerFit {
  /** The fitted map. */
  predictor: Predictor;
  /** Any reason to doubt it, in whole sentences. */
  warnings: string[];
  /** The same with codes, if it gives any. */
  notices?: Notice[];
}

/** A way to predict the model and its parameters from statistics. Each call is one task on the executor. */
export interface Learner extends Portable {
  /** Its name in results and checkpoints. */
  name: string;
  /**
   * Whether one regression serves every model. It then gets all the data sets and all the models' parameters, each
   * `NaN` in the data sets of the other models, and `classify` gets the same as hints. Defaults to false.
   */
  pooled?: boolean;
  /** The training sets that it can use of each model, if those are cheap. A selection gives it 2,000 without this. */
  setsPerModel?: number;
  /** Predicts, for each class 0, 1, ..., its log probability up to a constant. */
  classify(
    data: LearningData,
    labels: Int32Array,
    responses?: Float64Array[],
  ): LearnerFit | Promise<LearnerFit>;
  /** Predicts the mean of each response. */
  regress(data: LearningData, responses: Float64Array[]): LearnerFit | Promise<LearnerFit>;
  /** Roughly how long one fit takes. It only smooths progress reports. */
  forecastSeconds?(data: LearningData): number;
}

export type LearningTask = { data: LearningData } & (
  { labels: Int32Array; responses?: Float64Array[] } | { responses: Float64Array[] }
);

export function learningJob(learner: Learner, signal?: AbortSignal): Job<LearningTask, LearnerFit> {
  return {
    run: (task) =>
      'labels' in task
        ? learner.classify({ ...task.data, signal }, task.labels, task.responses)
        : learner.regress({ ...task.data, signal }, task.responses),
    describe: () => ({ builtin: 'abc.learning', args: { learner: sourceOf('The learner', learner) } }),
  };
}
