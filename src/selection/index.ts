/**
 * The paper's analysis: which model fits, with what parameters, and whether to believe it.
 *
 * @module selection
 */
export type { ModelOptions } from './candidates';
export { classify, type Classification } from './classifier/classify';
export type { Classifier } from './classifier/stored';
export { trainClassifier, type ClassifierOptions } from './classifier/train';
export { dataStatistics, type DataStatistics, type StatisticsOptions } from './data-statistics';
export type { StatisticSet } from './statistics/statistics';
export type { StationData } from '../stations/data';
export type { SelectionProgress } from './progress';
export type {
  ClassifierSummary,
  ParameterRegression,
  SelectionResult,
  StoredModel,
  StoredSettings,
} from './result';
export { readResult } from './open-result';
export type { TrainingNoise } from './sampling/training-noise';
export { selectModel } from './select';
export { paperSettings, quickSettings, type SelectionOptions } from './settings';
export type { RecordOptions } from './records';
export type { StudyResult } from './study/result';
export { readStudy } from './study/stored';
export type { ChoiceScores, IntervalScores, ProbabilityScores, StudyMean, StudyRun } from './study/scoring';
export { simulationStudy, type StudyOptions, type StudyProgress } from './study/study';
export type { StoredData } from '../stations/stations';
export {
  checkFit,
  posteriorPredictive,
  priorPredictive,
  rankStations,
  testMargins,
  testOverallFit,
} from './checks/check-fit';
export type {
  CheckOptions,
  FeatureMisfit,
  FitChecks,
  LevelwiseBand,
  LevelwisePoint,
  MarginCheck,
  Misfit,
  OverallFit,
  PairCheck,
  PredictedMeasure,
  PredictiveCheck,
  StationMisfit,
} from './checks/types';
