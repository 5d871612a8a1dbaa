import { resolveSeed } from '../../random/seed';
import { InputError } from '../../validation/errors';
import { makePlan, runRounds, type Plan } from './run';
import { condense, differences } from '../../execution/fingerprint';
import type { AbcOptions } from './options';
import type { AbcProblem } from './problem';
import { readState } from './stored-state';
import type { AbcState } from './state';

export async function runOneRound(plan: Plan, seed: number | string, start?: AbcState): Promise<AbcState> {
  for await (const state of runRounds(plan, seed, start)) return state;
  return start!;
}

/**
 * Runs the first round of {@link smcAbc} and returns its state, for {@link stepAbc} to continue.
 *
 * @throws {@link InputError} for a bad problem or option, or if no distance is finite.
 * @example
 * ```ts
 * import { initAbc, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const saved = JSON.stringify(await initAbc(problem, { seed: 1 }));
 * ```
 */
export async function initAbc<Data, Summary = ArrayLike<number>>(
  problem: AbcProblem<Data, Summary>,
  options: AbcOptions = {},
): Promise<AbcState> {
  return runOneRound(makePlan(problem, options), resolveSeed(options.seed));
}

/**
 * Runs one more round and returns the new state; a state that has a `stopReason` comes back as it is. Pass the
 * options that {@link initAbc} had. Stepping to the end gives exactly the result of {@link smcAbc}.
 *
 * @throws {@link InputError} if the state was made with other data or options.
 * @example
 * ```ts
 * import { abcResult, initAbc, stepAbc, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const options = { seed: 1, particles: 500 };
 * let state = await initAbc(problem, options);
 * while (!state.stopReason) state = await stepAbc(problem, state, options);
 * console.log(abcResult(state).probabilities);
 * ```
 */
export async function stepAbc<Data, Summary = ArrayLike<number>>(
  problem: AbcProblem<Data, Summary>,
  state: AbcState,
  options: AbcOptions = {},
): Promise<AbcState> {
  state = readState(state);
  const plan = makePlan(problem, options);
  // A generator gave its one seed to `initAbc`.
  const seed = options.seed === undefined || typeof options.seed === 'function' ? state.seed : options.seed;
  const changed = differences(
    { ...state.fingerprint, seed: String(state.seed) },
    { ...condense(plan.fingerprint), seed: String(seed) },
  );
  if (changed) throw new InputError(`state was made with other data or options: ${changed}.`);
  return runOneRound(plan, state.seed, state);
}
