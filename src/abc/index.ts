/**
 * Approximate Bayesian computation for any models and data: rejection, two sequential samplers, and learned summaries.
 *
 * @module abc
 */
export type { CheckpointStore } from './checkpoint-store';
export type { ExecutionOptions, Executor, Job } from './executor';
export type { ModelProbabilities } from './intervals';
export { learnSummaries, type LearningOptions } from './learn';
export { averageProbabilities, type Discrepancy, type LearnedSummaries } from './learned';
export { withLearnedSummaries } from './learned-problem';
export type { Learner, LearnerFit, LearningData } from './learner';
export { neuralLearner } from './neural-learner';
export type { AbcOptions, SmcOptions } from './options';
export { truncatePriors, type TruncationOptions } from './pilot';
export type { ParameterSummary, PosteriorTable } from './posterior';
export type { LinearPredictor, NeuralPredictor, Predictor } from './predictor';
export type { AbcModel, AbcParams, AbcProblem, ModelPrior } from './problem';
export type { AbcProgress } from './progress';
export type { Proposal, ProposalDensity } from './proposal';
export { rejectionAbc, type RejectionOptions } from './rejection';
export { abcResult, type AbcResult } from './result';
export type {
  Chain,
  Draw,
  Move,
  Particle,
  Population,
  Sampler,
  SamplerContext,
  SamplerSettings,
  StopReason,
  TracedParticle,
} from './sampler';
export { semiAutomaticAbc, type SemiAutomaticOptions, type SemiAutomaticResult } from './semi-automatic';
export { SimulationError } from './simulation-error';
export { sisonGlaz, type Interval } from './sison-glaz';
export { smcAbc } from './smc';
export type { AbcRound, AbcState } from './state';
export { initAbc, stepAbc } from './steps';
export { stepwiseLearner } from './stepwise-learner';
export { simulateTrainingSet, type TrainingOptions, type TrainingSet } from './training';
