import { reviveDistribution } from '../random/revive';
import type { Builders, Source } from '../validation/source';
import type { LearnedSummaries } from './summaries/learned';
import { joinLearned } from './summaries/summarized-problem';
import { learningJob } from './learners/learner';
import { neuralLearner } from './learners/neural';
import { toModelPrior, type AbcProblem, type DescribedPrior, type ModelPrior } from './engine/problem';
import { distanceJob, type Layout } from './engine/simulation-job';
import { stepwiseLearner } from './learners/stepwise';
import { replicateJob, type ReplicateSetup } from './summaries/replicate-job';
import { trainingJob } from './summaries/training-job';

function revivePrior({ id, probability, parameters }: DescribedPrior): ModelPrior {
  const prior = Object.fromEntries(
    parameters.map(([name, description]) => [name, reviveDistribution(description)]),
  );
  return toModelPrior({ id, prior }, probability);
}

/** How a worker rebuilds the jobs and values of this folder. */
export const abcBuilders: Builders = {
  'abc.distances': async (
    args: { problem: Source; layout: Layout; observed: unknown; priors?: DescribedPrior[] },
    resolve,
  ) =>
    distanceJob(await resolve(args.problem), args.layout, args.observed, {
      priors: args.priors?.map(revivePrior),
    }),
  'abc.training': async (args: { problem: Source; layout: Layout; columns: number }, resolve) =>
    trainingJob(await resolve(args.problem), args.layout, args.columns),
  'abc.replicate': async (args: { problem: Source; setup: ReplicateSetup }, resolve) =>
    replicateJob(await resolve(args.problem), args.setup),
  'abc.learning': async (args: { learner: Source }, resolve) => learningJob(await resolve(args.learner)),
  'abc.learnedProblem': async (args: { problem: Source; learned: LearnedSummaries }, resolve) =>
    joinLearned(await resolve<AbcProblem>(args.problem), args.learned),
  'abc.neuralLearner': () => neuralLearner,
  'abc.stepwiseLearner': () => stepwiseLearner,
};
