import type { Geometry } from '../correlation/anisotropy';
import type { FullParams, ParameterName, ParametricModel } from '../correlation/parameters';
import { familyOf } from '../families/look-up';
import { minimize, type Minimum, type Objective } from '../numeric/minimize';
import { indices } from '../numeric/sample';
import type { Prior } from '../random/distribution';
import type { Random } from '../random/generator';
import { InputError } from '../validation/errors';
import { column } from '../validation/table';
import { countTerms, evaluateComposite, type Composite, type Evaluation } from './composite';
import { evaluateCopula } from './copula';
import type { SearchSpace } from './search-space';

/** A model with a prior to draw starting values from. */
export interface FittableModel<Params extends Geometry = Geometry> extends ParametricModel<Params> {
  /** The default prior for a network with this median distance between sites. */
  prior(medianDistance: number): Prior;
}

export interface Search {
  space: SearchSpace;
  prior: Prior;
  starts: number;
  random: Random;
}

export interface Maximum {
  params: FullParams;
  converged: boolean;
  atBound: ParameterName[];
}

/** Of the gradient of the mean log density. */
const TOLERANCE = 1e-6;
/** Much of the prior is flat, at independence, and a search that starts there stays there. */
const DRAWS_PER_START = 4;
const ATTEMPTS_PER_START = 4;
/** The full likelihood costs the cube of the sites, and only has to give a start. */
const COPULA_SITES = 30;

function meanLoss(
  space: SearchSpace,
  terms: number,
  evaluate: (params: FullParams) => Evaluation,
): Objective {
  return (point, gradient) => {
    const params = space.toParams(point);
    const { logLik, score } = evaluate(params);
    space.toGradient(score, params).forEach((slope, index) => (gradient[index] = -slope / terms));
    return -logLik / terms;
  };
}

function drawStart(loss: Objective, { space, prior, random }: Search): number[] {
  const gradient = new Float64Array(space.free.length);
  const draws = indices(DRAWS_PER_START).map(() => {
    const point = space.toPoint(
      Object.fromEntries(space.free.map((name) => [name, prior[name].sample(random)])),
    );
    const value = loss(Float64Array.from(point), gradient);
    return { point, value: Number.isFinite(value) ? value : Infinity };
  });
  return draws.reduce((best, draw) => (draw.value < best.value ? draw : best)).point;
}

function fitFullCopula(
  model: ParametricModel,
  { layout, data }: Composite,
  search: Search,
): ArrayLike<number> {
  const count = Math.min(layout.count, COPULA_SITES);
  const chosen = indices(count).map((index) => Math.floor((index * layout.count) / count));
  const pick = (axis: Float64Array): Float64Array => Float64Array.from(chosen, (site) => axis[site]);
  const subLayout = { count, x: pick(layout.x), y: pick(layout.y) };
  const values = Float64Array.from(chosen.flatMap((site) => [...column(data, site)]));
  const subData = { years: data.years, sites: count, values };
  const loss = meanLoss(search.space, values.length, (params) =>
    evaluateCopula(model, params, subLayout, subData),
  );
  return minimize(loss, drawStart(loss, search), { ...search.space, tolerance: 1e-4, maxIterations: 60 })
    .point;
}

/** The best of `starts` converged searches. A copula's first starts from its full-likelihood fit. */
export function maximizeComposite(model: ParametricModel, composite: Composite, search: Search): Maximum {
  const { space, starts } = search;
  const terms = countTerms(composite);
  if (terms === 0)
    throw new InputError('data must have a year in which two sites both have a value, got none.');
  const loss = meanLoss(space, terms, (params) => evaluateComposite(model, params, composite));

  const runs: Minimum[] = [];
  while (runs.filter((run) => run.converged).length < starts && runs.length < starts * ATTEMPTS_PER_START) {
    const isFirstCopula = familyOf(model).fullDensity && runs.length === 0;
    const start = isFirstCopula ? fitFullCopula(model, composite, search) : drawStart(loss, search);
    runs.push(minimize(loss, start, { ...space, tolerance: TOLERANCE }));
  }
  // A search that ran out of iterations on a flat ridge wins only if it is clearly higher.
  const rating = (run: Minimum): number => run.value + (run.converged ? 0 : 0.01 / terms);
  const { point, value, converged } = runs.reduce((best, run) => (rating(run) < rating(best) ? run : best));
  if (value === Infinity)
    throw new InputError(`"${model.id}" gives the data no density at any starting value.`);

  const found = space.toParams(point);
  const params = space.canonical(found);
  const atBound = space.free.filter(
    (_, index) => point[index] <= space.lower[index] || point[index] >= space.upper[index],
  );
  return { params, converged, atBound };
}
