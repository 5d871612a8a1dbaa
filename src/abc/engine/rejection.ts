import { resolveSeed } from '../../random/seed';
import { checkInteger, checkKeys } from '../../validation/checks';
import { makePlan } from './run';
import type { AbcOptions } from './options';
import { drawFromPrior } from '../samplers/prior-round';
import type { AbcProblem } from './problem';
import { abcResult, type AbcResult } from '../results/result';
import type { EngineContext, Sampler } from '../samplers/sampler';
import { runOneRound } from './steps';

/** The options of {@link rejectionAbc}. */
export interface RejectionOptions extends Pick<
  AbcOptions,
  'seed' | 'maxSeconds' | 'adjustment' | 'rescale' | 'level' | 'onProgress' | 'executor' | 'signal'
> {
  /** How many draws to keep. Defaults to 1,000. */
  particles?: number;
  /** Stops as soon as `particles` draws lie within this. Defaults to none. */
  minTolerance?: number;
  /** How many draws to make at most. Defaults to 100 times `particles`, or 10,000 times with `minTolerance`. */
  maxSimulations?: number;
}

const rejection: Sampler<null> = {
  name: 'rejection',
  async init(context: EngineContext) {
    const kept = await drawFromPrior(context);
    const isReached =
      kept.tolerance <= context.settings.minTolerance && kept.particles.length === context.settings.particles;
    return { ...kept, memory: null, stopReason: isReached ? 'minTolerance' : 'maxSimulations' };
  },
  step: async (population) => population,
};

/**
 * Rejection ABC (Pritchard et al. 1999): draws models and parameters from the prior and keeps those whose
 * simulated data are nearest the observed. Memory does not grow with the number of draws.
 *
 * @throws {@link InputError} for a bad problem or option, or if no distance is finite.
 * @throws {@link SimulationError} if a simulator throws.
 * @example
 * ```ts
 * import { rejectionAbc, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const result = await rejectionAbc(problem, { seed: 1, particles: 500, maxSimulations: 100_000 });
 * console.log(result.probabilities, result.tolerance);
 * ```
 */
export async function rejectionAbc<Data, Summary = ArrayLike<number>>(
  problem: AbcProblem<Data, Summary>,
  options: RejectionOptions = {},
): Promise<AbcResult> {
  checkKeys('options', options, [
    'seed',
    'particles',
    'minTolerance',
    'maxSimulations',
    'maxSeconds',
    'adjustment',
    'rescale',
    'level',
    'onProgress',
    'executor',
    'signal',
  ]);
  const { particles = 1000, minTolerance } = options;
  checkInteger('particles', particles, { min: 2 });
  const { maxSimulations = particles * (minTolerance === undefined ? 100 : 10_000) } = options;
  const initialDraws = checkInteger('maxSimulations', maxSimulations, { min: particles });
  const plan = makePlan(problem, { ...options, sampler: rejection, particles, initialDraws, maxSimulations });
  return abcResult(await runOneRound(plan, resolveSeed(options.seed)));
}
