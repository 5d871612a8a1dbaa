import type { Builders, Source } from '../validation/source';
import type { LearnedSummaries } from './summaries/stored-summaries';
import { joinLearned } from './summaries/summarized-problem';
import { learningJob } from './learners/learner';
import { neuralLearner } from './learners/neural';
import type { AbcProblem } from './engine/problem';
import { distanceJob, type Layout } from './engine/simulation-job';
import { stepwiseLearner } from './learners/stepwise';
import { trainingJob } from './summaries/training-job';

/** How a worker rebuilds the jobs and values of this folder. */
export const abcBuilders: Builders = {
  'abc.distances': async (args: { problem: Source; layout: Layout; observed: unknown }, resolve) =>
    distanceJob(await resolve(args.problem), args.layout, args.observed),
  'abc.training': async (args: { problem: Source; layout: Layout; columns: number }, resolve) =>
    trainingJob(await resolve(args.problem), args.layout, args.columns),
  'abc.learning': async (args: { learner: Source }, resolve) => learningJob(await resolve(args.learner)),
  'abc.learnedProblem': async (args: { problem: Source; learned: LearnedSummaries }, resolve) =>
    joinLearned(await resolve<AbcProblem>(args.problem), args.learned),
  'abc.neuralLearner': () => neuralLearner,
  'abc.stepwiseLearner': () => stepwiseLearner,
};
