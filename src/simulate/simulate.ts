import type { Geometry } from '../correlation/anisotropy';
import type { ParametricModel } from '../correlation/parameters';
import { readLayout, type Site } from '../correlation/sites';
import { createRandom } from '../random/generator';
import type { Seed } from '../random/seed';
import { checkInteger, checkKeys } from '../validation/checks';
import { LIMITS } from '../validation/limits';
import { toRows } from '../validation/table';
import { drawColumns, emptyColumns, type CustomSimulator, type Simulable } from './draw';

/** The options of {@link simulate}. */
export interface SimulateOptions {
  /** How many independent years to draw. */
  years: number;
  /** Defaults to a fresh seed. */
  seed?: Seed;
}

/**
 * Simulates yearly maxima with unit Frechet margins: a row a year, a column a site.
 *
 * The max-stable models are simulated exactly, by extremal functions (Dombry, Engelke and Oesting 2016). A singular
 * covariance, as at `smooth: 2` or a very long range, is factorised as it is, with no jitter.
 *
 * @throws {@link InputError} if a parameter is out of range, sites coincide, or there are over 5,000 sites or
 * 50 million values.
 * @example
 * ```ts
 * import { brownResnick, simulate } from 'maxstable';
 *
 * const sites = [[0, 0], [1, 0], [0, 2]];
 * const maxima = simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 50, seed: 1 });
 * ```
 */
export function simulate<Params extends object>(
  model: ParametricModel<Params & Geometry> | CustomSimulator<Params>,
  params: NoInfer<Params>,
  sites: readonly Site[],
  options: SimulateOptions,
): number[][] {
  checkKeys('options', options, ['years', 'seed']);
  const layout = readLayout(sites);
  const years = checkInteger('years', options.years, {
    min: 1,
    max: Math.floor(LIMITS.cells / layout.count),
  });
  const out = emptyColumns(years, layout.count);
  return toRows(drawColumns(model as Simulable, params, layout, createRandom(options.seed), out));
}
