import type { Seed } from '../../random/seed';
import { checkChoice, checkFunction, checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { LIMITS } from '../../validation/limits';
import type { CheckpointStore } from '../../execution/checkpoint-store';
import type { ExecutionOptions } from '../../execution/executor';
import { importance } from '../samplers/importance';
import { ADJUSTMENTS, type Adjustment } from '../adjustment/adjust';
import type { AbcProgress } from './progress';
import type { Proposal } from '../proposals/proposal';
import { replenishment } from '../samplers/replenishment';
import type { Sampler, SamplerSettings } from '../samplers/sampler';
import type { AbcState } from './state';

/** The options of {@link initAbc} and {@link stepAbc}. */
export interface AbcOptions extends ExecutionOptions {
  /** Defaults to a fresh seed, which the result records. */
  seed?: Seed;
  /** Defaults to `'replenishment'`, the paper's. `'importance'` needs fewer simulations. */
  sampler?: 'replenishment' | 'importance' | Sampler;
  /** The size of the population; for the importance sampler, its final effective size. Defaults to 2,000. */
  particles?: number;
  /** The prior draws of the first round. Defaults to 10 times `particles`. */
  initialDraws?: number;
  /** Stops at this tolerance. Defaults to none. */
  minTolerance?: number;
  /** Stops once moves are accepted this rarely. Defaults to 0.01. */
  minAcceptance?: number;
  /** Stops, within the round, at this many simulations. Defaults to no limit. */
  maxSimulations?: number;
  /** Stops, within the round, this long after the call. Defaults to no limit. */
  maxSeconds?: number;
  /** Stops after this many rounds, the first included. Defaults to 100. */
  maxRounds?: number;
  /** A stopping rule of your own, asked after each round. */
  stop?: (state: AbcState) => boolean;
  /** The share of the population dropped in each round. Defaults to 0.5. */
  dropFraction?: number;
  /** In replenishment, the intended probability that a copied particle never moves. Defaults to 0.01. */
  stayProbability?: number;
  /** How parameters are proposed. Defaults to a normal distribution on the priors' scales. */
  proposal?: Proposal;
  /**
   * Corrects each model's particles for the tolerance, by regression on their summaries and within the priors' bounds.
   * `'linear'` corrects their location, and `'heteroscedastic'` their spread too. Defaults to `'none'`.
   */
  adjustment?: Adjustment;
  /**
   * Divides each summary by its spread before taking the Euclidean distance, and measures the spreads again whenever
   * the tolerance falls. The summaries' units then do not matter. Defaults to false.
   */
  rescale?: boolean;
  /** The level of all intervals. Defaults to 0.95. */
  level?: number;
  /** Called after each round, and up to ten times a second within it. */
  onProgress?: (progress: AbcProgress) => void;
}

/** The options of {@link smcAbc}. */
export interface SmcOptions extends AbcOptions {
  /** Where to save each round. The same call then resumes, to the same result. */
  checkpoint?: CheckpointStore;
}

export const ABC_OPTIONS = [
  'seed',
  'sampler',
  'particles',
  'initialDraws',
  'minTolerance',
  'minAcceptance',
  'maxSimulations',
  'maxSeconds',
  'maxRounds',
  'stop',
  'dropFraction',
  'stayProbability',
  'proposal',
  'adjustment',
  'rescale',
  'level',
  'onProgress',
  'executor',
  'signal',
] as const;

/** Learned summaries bring their own distance. */
export const LEARNED_ABC_OPTIONS = ABC_OPTIONS.filter((name) => name !== 'rescale');

export interface Settings extends SamplerSettings {
  sampler: Sampler;
  maxSimulations: number;
  maxSeconds: number;
  maxRounds: number;
  adjustment: Adjustment;
  rescale: boolean;
  level: number;
}

export function checkStrategy(name: string, strategy: object, methods: string[]): void {
  const fields = strategy as Record<string, unknown> | null;
  if (typeof fields?.name !== 'string' || methods.some((method) => typeof fields[method] !== 'function')) {
    refuse(name, `an object with a name and the functions ${methods.join(' and ')}`, strategy);
  }
}

function readSampler(sampler: AbcOptions['sampler'] = 'replenishment'): Sampler {
  if (typeof sampler !== 'object') {
    const name = checkChoice('sampler', sampler, ['replenishment', 'importance']);
    return name === 'importance' ? importance : replenishment;
  }
  checkStrategy('sampler', sampler, ['init', 'step']);
  return sampler;
}

export function checkExecution({ executor, signal }: ExecutionOptions): void {
  if (executor !== undefined && typeof executor?.run !== 'function') {
    refuse('executor', 'an executor such as threadPool()', executor);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) refuse('signal', 'an AbortSignal', signal);
}

/** Checks the options and fills in the defaults. */
export function readSettings(options: AbcOptions): Settings {
  checkKeys('options', options, ABC_OPTIONS);
  checkExecution(options);
  const { particles = 2000, initialDraws = 10 * particles, proposal } = options;
  const {
    minTolerance = -Infinity,
    maxSimulations = Infinity,
    maxSeconds = Infinity,
    maxRounds = 100,
  } = options;
  const { minAcceptance = 0.01, dropFraction = 0.5, stayProbability = 0.01, level = 0.95 } = options;
  const fraction = { above: 0, below: 1 };
  checkInteger('particles', particles, { min: 2, max: LIMITS.particles });
  if (minTolerance !== -Infinity) checkNumber('minTolerance', minTolerance);
  if (maxSimulations !== Infinity) checkInteger('maxSimulations', maxSimulations, { min: particles });
  if (maxSeconds !== Infinity) checkNumber('maxSeconds', maxSeconds, { above: 0 });
  if (maxRounds !== Infinity) checkInteger('maxRounds', maxRounds, { min: 1 });
  if (proposal !== undefined) checkStrategy('proposal', proposal, ['fit', 'density']);
  if (options.stop !== undefined) checkFunction('stop', options.stop);
  if (options.onProgress !== undefined) checkFunction('onProgress', options.onProgress);
  const rescale = checkChoice('rescale', options.rescale ?? false, [true, false]);
  if (rescale && minTolerance !== -Infinity)
    refuse('minTolerance', 'left out with rescale, under which the unit of distance changes', minTolerance);
  return {
    sampler: readSampler(options.sampler),
    particles,
    initialDraws: checkInteger('initialDraws', initialDraws, { min: particles }),
    minTolerance,
    minAcceptance: checkNumber('minAcceptance', minAcceptance, { min: 0, max: 1 }),
    maxSimulations,
    maxSeconds,
    maxRounds,
    dropFraction: checkNumber('dropFraction', dropFraction, fraction),
    stayProbability: checkNumber('stayProbability', stayProbability, fraction),
    proposal,
    adjustment: checkChoice('adjustment', options.adjustment ?? 'none', ADJUSTMENTS),
    rescale,
    level: checkNumber('level', level, fraction),
  };
}

/** Checks the options and gives those that decide the result, for a checkpoint's fingerprint. */
export function samplerFingerprint(options: AbcOptions): Record<string, unknown> {
  const { sampler, proposal, adjustment, rescale, ...numbers } = readSettings(options);
  // A run that ran out of time may be continued with more.
  return {
    ...numbers,
    maxSeconds: undefined,
    sampler: sampler.name,
    proposal: proposal?.name,
    // Left out at their defaults, as they are in what earlier releases stored.
    adjustment: adjustment === 'none' ? undefined : adjustment,
    rescale: rescale || undefined,
  };
}
