import type { Geometry } from '../correlation/anisotropy';
import { medianDistance } from '../correlation/pairs';
import type { ParametricModel } from '../correlation/parameters';
import { readLayout, type Site } from '../correlation/sites';
import { frechetColumns, type Margins } from '../margins/columns';
import { refuseUnlessFrechet } from '../margins/frechet-check';
import { createRandom } from '../random/generator';
import type { Seed } from '../random/seed';
import { checkInteger, checkKeys } from '../validation/checks';
import { doubts, noticesOf, type Notice } from '../validation/notices';
import { readTable, type Table } from '../validation/table';
import { createComposite, evaluateComposite, type Composite, type PairWeights } from './composite';
import { checkLikelihood } from './density';
import { maximizeComposite, type FittableModel, type Search } from './maximize';
import { sandwich } from './sandwich';
import { createSearchSpace, type Bounds } from './search-space';

/** The options of {@link fitPairwise}. */
export interface PairwiseFitOptions<Params> {
  /** Seeds the starting values. Default 1, so that a fit repeats. */
  seed?: Seed;
  /** How to bring the data to unit Frechet. By default it must already be, and is refused if it plainly is not. */
  margins?: Margins;
  /** Parameters to hold at given values. `{ ratio: 1 }` fits an isotropic model. */
  fixed?: Partial<Params>;
  /**
   * Defaults: range within a factor e^10 of the median distance, smooth from 0.01 to 2 (Matern and Cauchy: 10), nugget from 0 to 0.99,
   * |log ratio| <= 7 and |log dof| <= 2.5.
   */
  bounds?: Bounds;
  /** Default: 1 for every pair. */
  weights?: PairWeights;
  /** How many converged searches to take the best of. Default 5. */
  starts?: number;
}

/** A maximum composite likelihood estimate. */
export interface PairwiseFit<Params = Record<string, number>> {
  /** The estimate, fixed parameters included. A free angle lies from 0 to pi/2. */
  params: Required<Params>;
  /** The pairwise log-likelihood there, on unit Frechet margins. */
  logLik: number;
  /**
   * Sandwich errors, which take the margins as known; `null` for a parameter that is fixed, at a bound or not
   * determined by the data.
   */
  standardErrors: Record<keyof Params, number | null>;
  /** The composite likelihood information criterion, `-2 logLik + 2 trace(J H^-1)`. Smaller is better. */
  clic: number;
  /** Whether the best search reached a stationary point. */
  converged: boolean;
  /** What to know before trusting the fit. */
  warnings: string[];
  /**
   * The same with codes, for programs. Among them are `at-bound`, `undetermined`, `singular-hessian`, `short-record`
   * (no more years than parameters), `not-converged` (the likelihood may rise along a ridge) and `clic-on-ranks`.
   */
  notices?: Notice[];
}

export function fitComposite(model: ParametricModel, composite: Composite, search: Search): PairwiseFit {
  const { params, converged, atBound } = maximizeComposite(model, composite, search);
  const interior = search.space.free.filter((name) => !atBound.includes(name));
  const { penalty, standardErrors, notices } = sandwich(model, params, composite, interior);
  const { logLik } = evaluateComposite(model, params, composite);
  for (const name of atBound) {
    const message =
      `${name} stopped at a bound of the search (${params[name].toPrecision(3)}); ` +
      'it has no standard error, and CLIC counts it as fixed.';
    notices.push({ code: 'at-bound', message });
  }
  if (composite.data.years <= interior.length) {
    const message =
      `${composite.data.years} years are too few for the ` +
      `standard errors and CLIC of ${interior.length} parameters.`;
    notices.push({ code: 'short-record', message });
  }
  if (!converged) {
    const message = 'The best search did not converge; the likelihood may rise further along a ridge.';
    notices.push({ code: 'not-converged', message });
  }
  return {
    params: Object.fromEntries(model.parameters.map((name) => [name, params[name]])),
    logLik,
    standardErrors: Object.fromEntries(model.parameters.map((name) => [name, standardErrors[name] ?? null])),
    clic: -2 * logLik + 2 * penalty,
    converged,
    ...doubts(notices.map((notice) => ({ ...notice, model: model.id }))),
  };
}

/**
 * Fits a model by maximum pairwise likelihood (Padoan, Ribatet and Sisson 2010), with sandwich standard errors and
 * CLIC. It keeps the best of five converged searches from the prior; a copula's first starts from its
 * full-likelihood fit.
 *
 * @throws {@link InputError} if the data is plainly not unit Frechet and `margins` is not given, if the model has no
 * pairwise likelihood, if sites coincide,
 * or if an option is out of range.
 * @example
 * ```ts
 * import { brownResnick, fitPairwise, simulate } from 'maxstable';
 *
 * const sites = [[0, 0], [1, 0], [0, 2], [3, 1], [2, 2]];
 * const data = simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years: 100, seed: 1 });
 * const { params, standardErrors, clic } = fitPairwise(brownResnick, sites, data, { fixed: { ratio: 1 } });
 * ```
 */
export function fitPairwise<Params extends Geometry>(
  model: FittableModel<Params>,
  sites: readonly Site[],
  data: Table,
  options: PairwiseFitOptions<NoInfer<Params>> = {},
): PairwiseFit<Params> {
  checkLikelihood(model);
  checkKeys('options', options, ['seed', 'margins', 'fixed', 'bounds', 'weights', 'starts']);
  const { seed = 1, margins, fixed, bounds, weights, starts = 5 } = options;
  checkInteger('starts', starts, { min: 1, max: 1000 });
  const layout = readLayout(sites, { minSites: 2 });
  const scale = medianDistance(layout);
  const space = createSearchSpace(model, scale, fixed as Partial<Record<string, number>>, bounds);
  const columns = readTable('data', data, {
    sites: layout.count,
    minYears: 2,
    frechet: margins === 'frechet',
  });
  if (margins === undefined) refuseUnlessFrechet(columns);
  const transformed =
    margins === undefined ? { frechet: columns, warnings: [] } : frechetColumns(columns, margins);

  const search = { space, prior: model.prior(scale), starts, random: createRandom(seed, 'fit', model.id) };
  const fit = fitComposite(model, createComposite(layout, transformed.frechet, weights), search);
  const notices = noticesOf(transformed);
  if (margins === 'ranks') {
    const message =
      "Ranks make values at two sites exactly equal, which distorts CLIC; compare models with margins: 'gev'.";
    notices.push({ code: 'clic-on-ranks', message });
  }
  return { ...fit, ...doubts([...notices, ...noticesOf(fit)]) } as PairwiseFit<Params>;
}
