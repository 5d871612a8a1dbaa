import { checkKeys } from '../../validation/checks';
import { leftToDefault, openCheckpoint, type Checkpoint } from '../../execution/checkpoint';
import { doubts, noticesOf } from '../../validation/notices';
import { makePlan, runRounds, type Plan } from './run';
import { ABC_OPTIONS, type AbcOptions, type SmcOptions } from './options';
import { outlineOf, type AbcProblem } from './problem';
import { abcResult, type AbcResult } from '../results/result';
import type { AbcState } from './state';
import { readState } from './stored-state';

async function runToEnd(
  plan: Plan,
  checkpoint: Checkpoint,
  stage: string,
  seed = checkpoint.seed,
): Promise<AbcState> {
  plan.options.signal?.throwIfAborted();
  const saved = checkpoint.read(stage);
  let state = saved === undefined ? undefined : { ...readState(saved), models: plan.models.map(outlineOf) };
  for await (state of runRounds(plan, seed, state)) {
    // Where time ran out is not repeatable, so the next call goes on from the last whole round.
    if (state.stopReason !== 'maxSeconds') await checkpoint.write(stage, state);
  }
  return state!;
}

/**
 * The last state of {@link smcAbc}, run as one stage of an open checkpoint, whose fingerprint must include `samplerFingerprint(options)`.
 * The seed is the checkpoint's, unless `options.seed` gives this stage its own.
 */
export async function runStage<Data, Summary>(
  problem: AbcProblem<Data, Summary>,
  options: AbcOptions & { seed?: number | string },
  checkpoint: Checkpoint,
  { stage = 'sampler', isClassified = false } = {},
): Promise<AbcState> {
  return runToEnd({ ...makePlan(problem, options), isClassified }, checkpoint, stage, options.seed);
}

/**
 * Sequential approximate Bayesian computation over models and their parameters. It starts from the nearest of many
 * prior draws and lowers the tolerance round by round, by default with the replenishment algorithm of Drovandi and
 * Pettitt (2011), until moves are rarely accepted. One seed gives one result on any executor.
 *
 * @throws {@link InputError} for a bad problem or option, an unusable checkpoint, or if no distance is finite.
 * @throws {@link SimulationError} if a simulator throws.
 * @example
 * ```ts
 * import { smcAbc } from 'maxstable/abc';
 * import { exponential } from 'maxstable/random';
 *
 * const result = await smcAbc(
 *   {
 *     models: [{ id: 'poisson', prior: { rate: exponential(1) }, simulate: ({ rate }, random) => [random.poisson(20 * rate)] }],
 *     observed: [23],
 *   },
 *   { seed: 1 },
 * );
 * console.log(result.posterior.poisson.rate);
 * ```
 */
export async function smcAbc<Data, Summary = ArrayLike<number>>(
  problem: AbcProblem<Data, Summary>,
  options: SmcOptions = {},
): Promise<AbcResult> {
  checkKeys('options', options, [...ABC_OPTIONS, 'checkpoint']);
  const { checkpoint: store, ...rest } = options;
  const plan = makePlan(problem, rest);
  const checkpoint = await openCheckpoint(
    store,
    plan.fingerprint,
    options.seed,
    leftToDefault(options, ABC_OPTIONS),
  );
  const hasKept = checkpoint.notices.length > 0;
  const state = await runToEnd(
    hasKept ? makePlan(problem, { ...rest, ...checkpoint.keptDefaults }) : plan,
    checkpoint,
    'sampler',
  );
  const result = abcResult(state);
  return { ...result, ...doubts([checkpoint, result].flatMap(noticesOf)) };
}
