import type { Notice } from '../../validation/notices';
import type { Predictor } from '../learners/predictor';

/** How the model discrepancy d_M and the parameter discrepancy d_P are joined. */
export type Discrepancy = 'sum' | 'paper';

/** What simulations from the models look like, by which data unlike them all is noticed. */
export interface Familiarity {
  /** The position of the statistic by which data sets are sorted into strata. */
  key: number;
  /** In rising order of that statistic. */
  strata: {
    /** Its largest value in this stratum. The last stratum also takes anything larger. */
    end: number;
    /** For each statistic that the learner was given, the lower end of its usual range. */
    lower: number[];
    /** The upper ends. */
    upper: number[];
    /** How far outside those ranges a simulation seldom lies, in their widths. */
    excess: number;
  }[];
  /** How much the replicates seldom disagree about a simulation; `null` without replicates. */
  disagreement: number | null;
}

/** Summaries learned by the Fearnhead-Prangle step. Plain data that survives JSON. */
export interface LearnedSummaries {
  /** The name and version of this layout. */
  format: { name: 'maxstable-learned-summaries'; version: 1 | 2 };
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
  /**
   * Present if one predictor learned everything, which is then `classifier`, or `regression` for one model. These are
   * its predictions after the log odds, in place of the parameters: each one's name, and the ids of the models that share it.
   */
  targets?: { name: string; models: string[] }[];
  /** The prior predictive standard deviation of each prediction: of `targets`, or else of the parameters, model after model. */
  sds: number[];
  /** `'sum'` is d_M / median + d_P / median; `'paper'` is log(d_M d_P), with the first model left out of d_M. */
  discrepancy: Discrepancy;
  /** The prior predictive medians of d_M and d_P; `null` for one that is always 0, and is left out. */
  medians: { model: number | null; params: number | null };
  /** Kept by selections and classifiers, unless they simulated very little or are of release 0.1.0. */
  familiarity?: Familiarity;
  /** Statistics and training sets that were dropped, and the learner's doubts. */
  warnings: string[];
  /** The same with codes. Summaries stored by release 0.1.0 have none. */
  notices?: Notice[];
}

/** The fields that turn statistics into summaries. */
export type Predictors = Pick<
  LearnedSummaries,
  'names' | 'columns' | 'classifier' | 'models' | 'regression' | 'targets'
>;
