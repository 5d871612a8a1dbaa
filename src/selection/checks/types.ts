import type { ExecutionOptions } from '../../execution/executor';
import type { Model } from '../../models/model';
import type { Seed } from '../../random/seed';
import type { Notice } from '../../validation/notices';
import type { ModelOptions } from '../candidates';
import type { ClassifierSummary } from '../result';

/** The options of {@link checkFit} and of each of its parts. */
export interface CheckOptions extends ExecutionOptions {
  /** The data sets to simulate for each predictive distribution, from 200 to 100,000. Defaults to 10,000. */
  draws?: number;
  /** The level of the intervals; 1 - level is each test's false-alarm rate. From 0.5 to 0.99, by default 0.95. */
  level?: number;
  /** Defaults to the result's seed. */
  seed?: Seed;
  /** Your own models, if the result has any: a result holds no code. */
  models?: readonly Model[];
  /** The `priors` that `selectModel` was given, if any is a distribution of your own. */
  priors?: ModelOptions['priors'];
}

/** An observed measure beside its predictive distribution. */
export interface PredictedMeasure {
  /** Its value in the data. */
  observed: number;
  /** Its mean in simulated data. */
  mean: number;
  /** The lower end of the equal-tailed predictive interval. */
  lower: number;
  /** Its upper end. */
  upper: number;
  /** Whether the pair is `'weaker'` or `'stronger'` in dependence than the interval allows; `null` inside it. */
  outlying: 'weaker' | 'stronger' | null;
}

/** One pair of stations in a predictive check. */
export interface PairCheck {
  /** The two stations' columns in the data. */
  sites: [number, number];
  /** In the unit of the result's `planarSites`. */
  distance: number;
  /** The F-madogram of the ranks: 0 for complete dependence, near 1/6 for none. */
  madogram: PredictedMeasure;
  /** Kendall's tau-a. A record of over 64 years is compared within blocks of 64. */
  kendallTau: PredictedMeasure;
}

/** The pairs of stations beside data simulated from the prior or the posterior, averaged over models. */
export interface PredictiveCheck {
  /** In order of distance. */
  pairs: PairCheck[];
  /** The share of the pairs outside their intervals. Pairs share years, so it varies widely about 1 - level. */
  outlyingShare: { madogram: number; kendallTau: number };
  /** Says so if pairs were left out. */
  warnings: string[];
  /** The same, with codes. */
  notices?: Notice[];
}

/** The extremal coefficient θ(u) at one level, beside its posterior predictive distribution. */
export interface LevelwisePoint extends PredictedMeasure {
  /** The level u, as the share of a station's years that lie below it. */
  level: number;
}

/** θ(u) = log P(both stations below u) / log u, pooled over pairs at like distances: 1 for complete dependence, 2 for none. */
export interface LevelwiseBand {
  /** The band in words, such as `'the nearest pairs'`. */
  name: string;
  /** How many pairs it pools. */
  pairs: number;
  /** The shortest and the longest of their distances, in the unit of the result's `planarSites`. */
  distances: [number, number];
  /** By rising level, as far as the record reaches. Each interval holds for its own level alone. */
  points: LevelwisePoint[];
}

/** How far a feature of the data lies from its posterior predictive distribution. */
export interface Misfit {
  /** (observed - predictive mean) / predictive standard deviation. */
  score: number;
  /** The chance that simulated data has any score of this family as large in size. It needs no further correction. */
  pValue: number;
  /** Whether `pValue` is at most 1 - level. */
  flagged: boolean;
}

/** A station's agreement with its neighbours. A negative score means less dependence than the models allow. */
export interface StationMisfit extends Misfit {
  /** Its column in the data. */
  station: number;
  /** Its id. */
  id: string;
  /** Its mean Kendall's tau with its nearest neighbours. */
  observed: number;
  /** The posterior predictive mean of that. */
  expected: number;
}

/** A feature of the whole network. */
export interface FeatureMisfit extends Misfit {
  /** What is measured, in words. */
  name: string;
}

/** Whether the fitted models could have made the data at all. */
export interface OverallFit {
  /** Whether any feature is flagged, which means that no model fits well. */
  flagged: boolean;
  /** That of the worst feature. */
  pValue: number;
  /** The worst first. */
  features: FeatureMisfit[];
}

/** The test of one station's GEV fit. */
export interface MarginCheck {
  /** The station's id. */
  id: string;
  /** The Kolmogorov-Smirnov distance. */
  statistic: number;
  /** From a parametric bootstrap, for this station alone. */
  pValue: number;
}

/** Every check of a result, as plain data that survives JSON. */
export interface FitChecks {
  /** The seed that repeats them. */
  seed: number | string;
  /** The data sets simulated for each predictive distribution. */
  draws: number;
  /** The level of the intervals and tests. */
  level: number;
  /** `null`, with a warning, if a prior is your own and was not given again. */
  prior: PredictiveCheck | null;
  /** The pairs beside the fitted models. */
  posterior: PredictiveCheck;
  /** The worst first. A station that shares under 3 years with every other is left out. */
  stations: StationMisfit[];
  /** Whether any model fits. */
  overall: OverallFit;
  /** Whether dependence fades with the level as the models say, from near pairs to far. Checks of release 0.1.0 lack it. */
  levelwise?: LevelwiseBand[];
  /** In the order of the stations. */
  margins: MarginCheck[];
  /** The result's own, for completeness; `null` for a single model. */
  classifier: ClassifierSummary | null;
  /** What the checks found. The result has its own. */
  warnings: string[];
  /** The same, with codes. */
  notices?: Notice[];
}
