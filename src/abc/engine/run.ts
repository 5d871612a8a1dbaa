import { sum } from '../../numeric/sample';
import { InputError } from '../../validation/errors';
import { observedSummary } from './distance';
import { condense, type Fingerprint } from '../../execution/fingerprint';
import { modelProbabilities } from '../results/intervals';
import { readSettings, samplerFingerprint, type AbcOptions, type Settings } from './options';
import { readProblem, type AbcProblem, type ModelPrior } from './problem';
import { createReporter } from './progress';
import { BudgetSpent, noUsableDistance, Round } from './round';
import type { Population, StopReason } from '../samplers/sampler';
import { distanceJob } from './simulation-job';
import type { AbcState } from './state';

/** A checked problem and options. */
export interface Plan {
  problem: AbcProblem<unknown, unknown>;
  options: AbcOptions;
  settings: Settings;
  models: ModelPrior[];
  observed: unknown;
  fingerprint: Fingerprint;
}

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
  const fingerprint = {
    'observed data': observed,
    ...describeModels(models),
    ...samplerFingerprint(options),
  };
  return { problem, options, settings, models, observed, fingerprint };
}

function limitReached(state: AbcState, { settings, options }: Plan): StopReason | null {
  if (state.simulations >= settings.maxSimulations) return 'maxSimulations';
  if (state.rounds.length >= settings.maxRounds) return 'maxRounds';
  return options.stop?.(state) ? 'stop' : null;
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
    format: { name: 'maxstable-abc-state', version: 1 },
    seed,
    sampler: settings.sampler.name,
    models: models.map(({ id, names }) => ({ id, names })),
    fingerprint: before?.fingerprint ?? condense(plan.fingerprint),
    level: settings.level,
    particles: settings.particles,
    minTolerance: Number.isFinite(settings.minTolerance) ? settings.minTolerance : null,
    population,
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
  const report = createReporter(options.onProgress, settings, start?.simulations ?? 0);
  const layout = models.map(({ id, names }) => ({ id, names }));
  const environment = {
    seed,
    models,
    settings,
    job: distanceJob(problem, layout, observed, signal),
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
        const { sampler } = settings;
        state = record(
          plan,
          seed,
          state,
          round,
          await (state ? sampler.step(state.population, round) : sampler.init(round)),
        );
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
