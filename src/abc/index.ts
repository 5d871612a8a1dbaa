/**
 * Approximate Bayesian computation for any models and data: rejection, two sequential samplers, and learned summaries.
 *
 * @module abc
 */
export type { CheckpointStore } from '../execution/checkpoint-store';
export type { ExecutionOptions, Executor, Job, MemoryNeed } from '../execution/executor';
export type { ModelProbabilities } from './results/intervals';
export { learnSummaries, type LearningOptions } from './summaries/learn-summaries';
export { averageProbabilities } from './summaries/set-summaries';
export type { Discrepancy, Familiarity, LearnedSummaries } from './summaries/learned';
export { withLearnedSummaries } from './summaries/summarized-problem';
export type { Learner, LearnerFit, LearningData } from './learners/learner';
export { neuralLearner } from './learners/neural';
export type { AbcOptions, SmcOptions } from './engine/options';
export { truncatePriors, type TruncationOptions } from './summaries/pilot';
export type { ParameterSummary, PosteriorTable } from './results/posterior';
export type { LinearPredictor, NeuralPredictor, Predictor } from './learners/predictor';
export type { AbcModel, AbcParams, AbcProblem, ModelOutline, ModelPrior } from './engine/problem';
export type { AbcProgress } from './engine/progress';
export type { Proposal, ProposalDensity } from './proposals/proposal';
export { rejectionAbc, type RejectionOptions } from './engine/rejection';
export { abcResult, type AbcResult } from './results/result';
export type { Chain, Draw, Move, Particle, TracedParticle } from './engine/particles';
export type { Population, Sampler, SamplerContext, SamplerSettings, StopReason } from './samplers/sampler';
export {
  checkCalibration,
  type Calibration,
  type CalibrationOptions,
  type CalibrationRun,
} from './check-calibration';
export type { ParameterCheck, RankCheck } from './results/calibration';
export type { Adjustment } from './adjustment/adjust';
export type { Rescaling } from './engine/rescaling';
export {
  semiAutomaticAbc,
  type SemiAutomaticOptions,
  type SemiAutomaticResult,
} from './summaries/semi-automatic';
export { SimulationError } from './engine/simulation-error';
export { sisonGlaz, type Interval } from './results/sison-glaz';
export { smcAbc } from './engine/smc';
export type { AbcRound, AbcState } from './engine/state';
export { initAbc, stepAbc } from './engine/steps';
export { stepwiseLearner } from './learners/stepwise';
export { simulateTrainingSet, type TrainingOptions } from './summaries/training';
export type { TrainingSet } from './summaries/training-set';
