import type { Distribution } from '../../random/distribution';
import { massBetween, truncated } from '../../random/truncated';
import { checkKeys, checkNumber } from '../../validation/checks';
import { refuse, show } from '../../validation/errors';
import { isLogScale, readProblem, type AbcModel, type AbcProblem } from '../engine/problem';
import type { Particle } from '../engine/particles';

/** A model with fewer distinct pilot particles keeps its whole prior: their range would cut into its posterior. */
const FEWEST_PARTICLES = 50;

/** The options of {@link truncatePriors}. */
export interface TruncationOptions {
  /** What is added at each end of the particles' range, as a share of it on the prior's scale. Defaults to 0.1. */
  margin?: number;
}

function regionOf(values: number[], prior: Distribution, margin: number): [number, number] {
  const sorted = Float64Array.from(values).sort();
  const [lowest, highest] = [sorted[0], sorted[sorted.length - 1]];
  if (isLogScale(prior)) {
    const factor = (highest / lowest) ** margin;
    return [lowest / factor, highest * factor];
  }
  const extra = margin * (highest - lowest);
  return [lowest - extra, highest + extra];
}

function truncateModel<Data>(model: AbcModel<Data>, particles: Particle[], margin: number): AbcModel<Data> {
  if (new Set(particles.map(({ params }) => JSON.stringify(params))).size < FEWEST_PARTICLES) return model;
  const prior = { ...model.prior };
  let weight = model.weight ?? 1;
  for (const [name, whole] of Object.entries(model.prior)) {
    const values = particles.map(({ params }) =>
      checkNumber(`The pilot's ${name} in ${show(model.id)}`, params[name]),
    );
    const [lower, upper] = regionOf(values, whole, margin);
    const { mass } = massBetween(whole, lower, upper);
    if (mass === 0) continue; // too narrow or too far out to normalise; the whole prior is always right
    prior[name] = truncated(whole, lower, upper);
    weight *= mass;
  }
  return { id: model.id, prior, weight, simulate: (params, random) => model.simulate(params, random) };
}

/**
 * Narrows a problem to where a pilot run found the posterior, so that learned summaries and simulations are spent
 * there. Each prior is truncated to the range of its pilot particles, and each model's `weight` is multiplied by the
 * prior mass that it keeps. That is the truncation correction of Prangle et al. (2014), made before the main run
 * instead of after it, so its probabilities and intervals are those of the original problem. A model with fewer
 * than 50 distinct particles is left whole.
 *
 * @throws {@link InputError} if the pilot's particles are not of this problem's models.
 * @example
 * ```ts
 * import { rejectionAbc, smcAbc, truncatePriors, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const pilot = await rejectionAbc(problem, { seed: 1 });
 * const result = await smcAbc(truncatePriors(problem, pilot), { seed: 2 });
 * ```
 */
export function truncatePriors<Data, Summary>(
  problem: AbcProblem<Data, Summary>,
  pilot: { particles: readonly Particle[] },
  options: TruncationOptions = {},
): AbcProblem<Data, Summary> {
  const ids = readProblem(problem).map(({ id }) => id);
  checkKeys('options', options, ['margin']);
  const margin = checkNumber('margin', options.margin ?? 0.1, { min: 0 });
  if (!Array.isArray(pilot?.particles)) refuse('pilot', 'the result of a run', pilot);
  const stranger = pilot.particles.find(({ model }) => !ids.includes(model));
  if (stranger)
    refuse("The model of a pilot's particle", `one of ${ids.map(show).join(', ')}`, stranger.model);

  const models = problem.models.map((model) =>
    truncateModel(
      model,
      pilot.particles.filter((particle) => particle.model === model.id),
      margin,
    ),
  );
  // Workers only simulate, so they can go on loading the original.
  return { ...problem, models, source: problem.source };
}
