import { sum } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import { option } from '../../validation/notices';
import { adjustProbabilities } from '../adjustment/probabilities';
import type { TracedParticle } from './particles';
import { asList, observedSummary } from './distance';
import { condense, type Fingerprint } from '../../execution/fingerprint';
import { modelProbabilities } from '../results/intervals';
import { readSettings, samplerFingerprint, type AbcOptions, type Settings } from './options';
import { describePriors, outlineOf, readProblem, type AbcProblem, type ModelPrior } from './problem';
import { createReporter } from './progress';
import { rescale, SCALING_DRAWS, spreadsOf } from './rescaling';
import { BudgetSpent, noUsableDistance, Round } from './round';
import type { Population, StopReason } from '../samplers/sampler';
import { distanceJob } from './simulation-job';
import type { AbcState } from './state';
import { STATE_STAMP } from './stored-state';

/** A checked problem and options. */
export interface Plan {
  problem: AbcProblem<unknown, unknown>;
  options: AbcOptions;
  settings: Settings;
  models: ModelPrior[];
  observed: unknown;
  /** The same as numbers, if the particles must keep their summaries; otherwise empty. */
  observedNumbers: number[];
  fingerprint: Fingerprint;
  /** Whether the summaries open with a classifier's probabilities, by which an adjusted result will be reweighted. */
  isClassified?: boolean;
}

/** The most of a small budget that goes on the first scales of `rescale`. */
const MOST_SCALING_SHARE = 0.25;
/** The longest delay that a timer accepts, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The models' part of a fingerprint. A user's own prior is known by its quantiles. */
export function describeModels(
  models: Pick<ModelPrior, 'id' | 'probability' | 'names' | 'distributions'>[],
): Fingerprint {
  return {
    models: models.map(({ id }) => id),
    'model weights': models.map(({ probability }) => probability),
    priors: models.map(({ names, distributions }) => [
      names,
      distributions.map(
        (prior) => prior.description ?? [0.1, 0.5, 0.9].map((level) => prior.quantile(level)),
      ),
    ]),
  };
}

export function makePlan(problem: AbcProblem<unknown, unknown>, options: AbcOptions): Plan {
  const models = readProblem(problem);
  const settings = readSettings(options);
  const observed = observedSummary(problem);
  if (settings.rescale && problem.distance)
    throw new InputError(`problem must have no distance, since ${option('rescale')} replaces it.`, {
      code: 'conflicting-options',
      argument: 'problem',
    });
  const observedNumbers =
    settings.rescale || settings.adjustment !== 'none' ? Array.from(asList(observed)) : [];
  const fingerprint = {
    'observed data': observed,
    ...describeModels(models),
    ...samplerFingerprint(options),
  };
  return { problem, options, settings, models, observed, observedNumbers, fingerprint };
}

function limitReached(state: AbcState, { settings, options }: Plan): StopReason | null {
  if (state.simulations >= settings.maxSimulations) return 'maxSimulations';
  if (state.rounds.length >= settings.maxRounds) return 'maxRounds';
  return options.stop?.(state) ? 'stop' : null;
}

/** Decided in the first round: a run that began without keeping summaries goes on unadjusted. */
function adjustmentOf({ settings: { adjustment: kind }, observedNumbers }: Plan): AbcState['adjustment'] {
  return kind === 'none' ? undefined : { kind, observed: observedNumbers };
}

async function firstRound({ settings, observedNumbers }: Plan, round: Round): Promise<Population> {
  if (settings.rescale) {
    // The first scales come from prior draws of their own.
    round.rescaling = { scales: observedNumbers.map(() => 1), gates: [] };
    const count = Math.min(SCALING_DRAWS, Math.floor(round.simulationsLeft * MOST_SCALING_SHARE));
    await round.follow({ kind: 'prior' }, count, -Infinity, () => {});
    round.rescaling = { scales: spreadsOf(round.firstSummaries, observedNumbers), gates: [] };
  }
  return settings.sampler.init(round);
}

function nextRound({ settings, observedNumbers }: Plan, round: Round, state: AbcState): Promise<Population> {
  const { population, rescaling } = state.rescaling
    ? rescale(state.population, state.rescaling, observedNumbers)
    : state;
  round.rescaling = rescaling;
  return settings.sampler.step(population, round);
}

/** The state after a whole round. */
function record(
  plan: Plan,
  seed: number | string,
  before: AbcState | undefined,
  round: Round,
  population: Population,
): AbcState {
  const { models, settings } = plan;
  if (population.particles.length === 0) {
    if (round.isCutShort)
      throw new InputError(`No simulation gave a distance within maxSeconds (${settings.maxSeconds}).`);
    throw sum(round.invalid) < round.simulations
      ? new InputError(`The sampler ${settings.sampler.name} returned no particles.`)
      : noUsableDistance(round.simulations);
  }
  const adjustment = before ? before.adjustment : adjustmentOf(plan);
  if ((adjustment || round.rescaling) && population.particles.some(({ summary }) => !summary)) {
    throw new InputError(
      `The sampler ${settings.sampler.name} must keep each draw's summary in its particle, for adjustment and rescale.`,
    );
  }
  const hasFallen = before !== undefined && population.tolerance < before.population.tolerance;
  const spreads =
    round.rescaling && hasFallen ? spreadsOf(round.firstSummaries, plan.observedNumbers) : undefined;
  const summary = {
    tolerance: population.tolerance,
    acceptance: population.acceptance,
    simulations: round.simulations - (before?.simulations ?? 0),
    fallbacks: population.fallbacks ?? [],
    ...modelProbabilities(
      population.particles,
      models.map(({ id }) => id),
      settings.level,
    ),
  };
  const state: AbcState = {
    format: STATE_STAMP,
    seed,
    sampler: settings.sampler.name,
    models: models.map(outlineOf),
    fingerprint: before?.fingerprint ?? condense(plan.fingerprint),
    level: settings.level,
    particles: settings.particles,
    minTolerance: Number.isFinite(settings.minTolerance) ? settings.minTolerance : null,
    population,
    ...(adjustment && { adjustment }),
    ...(round.rescaling && { rescaling: { ...round.rescaling, ...(spreads && { spreads }) } }),
    rounds: [...(before?.rounds ?? []), summary],
    simulations: round.simulations,
    invalid: round.invalid,
    stopReason: null,
  };
  const stopReason = round.isCutShort ? 'maxSeconds' : (population.stopReason ?? limitReached(state, plan));
  return { ...state, stopReason };
}

/** Yields the state after each round from `start` on, until one has a `stopReason`. */
export async function* runRounds(
  plan: Plan,
  seed: number | string,
  start?: AbcState,
): AsyncGenerator<AbcState> {
  const { problem, options, settings, models, observed } = plan;
  const clock = new AbortController();
  const timer = setTimeout(
    () => clock.abort(new BudgetSpent('maxSeconds')),
    Math.min(1000 * settings.maxSeconds, LONGEST_TIMER),
  );
  if (settings.maxSeconds === Infinity) clearTimeout(timer);
  const signal = options.signal ? AbortSignal.any([options.signal, clock.signal]) : clock.signal;

  let state = start;
  const report = createReporter(options.onProgress, settings);
  const layout = models.map(({ id, names }) => ({ id, names }));
  const ids = models.map(({ id }) => id);
  const environment = {
    seed,
    models,
    settings,
    job: distanceJob(problem, layout, observed, { priors: models, signal }),
    tasksCanDraw: !settings.proposal && describePriors(models) !== undefined,
    summaryLength: plan.observedNumbers.length,
    reweigh: (particles: TracedParticle[]) =>
      plan.isClassified && state?.adjustment
        ? adjustProbabilities(particles, ids, state.adjustment.observed)
        : particles,
    execution: { executor: options.executor, signal },
    onTask: (simulations: number) => report(state, simulations, false),
  };

  try {
    while (!state?.stopReason) {
      const round = new Round(
        environment,
        state?.rounds.length ?? 0,
        state ?? { simulations: 0, invalid: models.map(() => 0) },
      );
      try {
        const population = await (state ? nextRound(plan, round, state) : firstRound(plan, round));
        state = record(plan, seed, state, round, population);
      } catch (error) {
        if (!(error instanceof BudgetSpent && state)) throw error;
        state = {
          ...state,
          simulations: round.simulations,
          invalid: round.invalid,
          stopReason: error.reason,
        };
      }
      report(state, state.simulations, state.rounds.length > round.index);
      yield state;
    }
  } finally {
    clearTimeout(timer);
  }
}
