import { checkInteger, checkKeys } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { doubts, noticesOf } from '../../validation/notices';
import { leftToDefault, openCheckpoint } from '../../execution/checkpoint';
import { describeModels } from '../engine/run';
import { learnSummaries, readLearningOptions, type LearningOptions } from './learn-summaries';
import type { LearnedSummaries } from './learned';
import { withLearnedSummaries } from './summarized-problem';
import { ABC_OPTIONS, LEARNED_ABC_OPTIONS, samplerFingerprint, type SmcOptions } from '../engine/options';
import { readProblem, type AbcProblem } from '../engine/problem';
import { abcResult, type AbcResult } from '../results/result';
import { runStage } from '../engine/smc';
import { FEWEST_ROWS } from './training-set';
import { observedStatistics, simulateTrainingSet } from './training';

/** The options of {@link semiAutomaticAbc}. Budgets and progress events concern the sampler, not the training. */
export interface SemiAutomaticOptions extends Omit<SmcOptions, 'rescale'>, LearningOptions {
  /** The data sets to learn from. Defaults to 2,000 a model. */
  trainingSize?: number;
}

/** The result of {@link semiAutomaticAbc}. */
export interface SemiAutomaticResult extends AbcResult {
  /** The summaries that the sampler used. */
  learned: LearnedSummaries;
}

/**
 * ABC that learns its own summaries (Fearnhead and Prangle 2012): {@link simulateTrainingSet},
 * {@link learnSummaries} and {@link smcAbc} in one call, under one seed and one checkpoint. Let `summarize` return
 * every statistic that might help, in any units.
 *
 * @throws {@link InputError} for a bad problem or option, a problem with its own `distance`, or an unusable checkpoint.
 * @throws {@link SimulationError} if a simulator throws.
 * @example
 * ```ts
 * import { semiAutomaticAbc, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const result = await semiAutomaticAbc(problem, { seed: 1, sampler: 'importance' });
 * console.log(result.probabilities, result.learned.classifier);
 * ```
 */
export async function semiAutomaticAbc<Data>(
  problem: AbcProblem<Data>,
  options: SemiAutomaticOptions = {},
): Promise<SemiAutomaticResult> {
  const models = readProblem(problem);
  if (problem.distance)
    throw new InputError('problem must have no distance, since semiAutomaticAbc learns one.');
  checkKeys('options', options, [
    ...LEARNED_ABC_OPTIONS,
    'checkpoint',
    'trainingSize',
    'names',
    'learner',
    'discrepancy',
  ]);
  const {
    checkpoint: store,
    seed,
    trainingSize = 2000 * models.length,
    names,
    learner,
    discrepancy,
    ...sampling
  } = options;
  const size = checkInteger('trainingSize', trainingSize, { min: FEWEST_ROWS * models.length });
  const observed = observedStatistics(problem);
  const learning = readLearningOptions({ names, learner, discrepancy }, observed.length);
  const fingerprint = {
    'observed data': observed,
    ...describeModels(models),
    ...samplerFingerprint(sampling),
    ...learning,
    learner: learning.learner.name,
    trainingSize,
  };

  const checkpoint = await openCheckpoint(store, fingerprint, seed, leftToDefault(options, ABC_OPTIONS));
  const execution = { executor: options.executor, signal: options.signal };
  const learned = await checkpoint.stage('learned', async () => {
    const training = await checkpoint.stage('training', () =>
      simulateTrainingSet(problem, { seed: checkpoint.seed, size, ...execution }),
    );
    const summaries = await learnSummaries(training, { ...learning, ...execution });
    checkpoint.forget('training');
    return summaries;
  });
  const state = await runStage(
    withLearnedSummaries(problem, learned),
    { ...sampling, ...checkpoint.keptDefaults },
    checkpoint,
  );
  const result = abcResult(state);
  return { ...result, learned, ...doubts([checkpoint, learned, result].flatMap(noticesOf)) };
}
