/* The chances under a Gaussian copula with a nugget, fitted to the result's data: dependence that fades. */
import { medianDistance } from '../../correlation/pairs';
import { poweredExponential } from '../../correlation/power';
import { readLayout } from '../../correlation/sites';
import { samplePairs } from '../../dependence/sampling';
import { maximizeComposite } from '../../likelihood/maximize';
import { createSearchSpace } from '../../likelihood/search-space';
import { midrankColumn } from '../../margins/ranks';
import { gaussianCopula, withNugget } from '../../models';
import type { SpatialModel } from '../../models/model';
import { normalCdf, normalQuantile } from '../../numeric/normal';
import { mean } from '../../numeric/sample';
import { createRandom } from '../../random/generator';
import { upperColumns } from '../../selection/checks/plan';
import type { SelectionResult } from '../../selection/result';
import { InputError } from '../../validation/errors';
import { listSome, type Notice } from '../../validation/notices';
import { column, type Columns } from '../../validation/table';
import type { Summary } from './chances';
import { overPeriods, planOfPeriod, type Period } from './horizon';
import { measureAt, type MeasurePlan } from './measure';

/** Beyond this many years x pairs, a sample of the pairs is fitted. */
const MOST_TERMS = 50_000;
const FEWEST_PAIRS = 300;
const STARTS = 2;
/** A benchmark needs less than the answer itself: so much of its years, at this precision at best. */
const SHARE_OF_YEARS = 0.25;
const BEST_PRECISION = 0.02;

export interface GaussianBenchmark {
  params: Record<string, number> | null;
  /** One for each count; `null` without a fit. */
  chances: (number | null)[];
  notices: Notice[];
}

/**
 * Each station's normal scores, scaled to variance 1, as unit Frechet values. The scores of a short record vary too
 * little (0.75 at 18 years), which a copula's likelihood would take for stronger dependence.
 */
function standardScores(upper: Columns): Columns {
  const scores = { ...upper, values: new Float64Array(upper.values.length) };
  for (let site = 0; site < upper.sites; site++) {
    const ranks = midrankColumn(column(upper, site));
    const count = ranks.filter((rank) => rank > 0).length;
    const normal = ranks.map((rank) => normalQuantile((rank - 0.5) / count));
    const present = normal.filter((score) => !Number.isNaN(score));
    const centre = mean(present);
    const spread = Math.sqrt(mean(present.map((score) => (score - centre) ** 2)));
    column(scores, site).set(normal.map((score) => -1 / Math.log(normalCdf((score - centre) / spread))));
  }
  return scores;
}

/** By pairwise likelihood, on all the stations. It depends on no seed. */
function fitGaussian(model: SpatialModel, result: SelectionResult): Record<string, number> {
  const layout = readLayout(result.planarSites);
  const data = standardScores(upperColumns(result));
  const pairs = samplePairs(layout, Math.max(FEWEST_PAIRS, Math.floor(MOST_TERMS / data.years)));
  const scale = medianDistance(layout);
  const { params } = maximizeComposite(
    model,
    { layout, data, pairs, weights: new Float64Array(pairs.count).fill(1) },
    {
      space: createSearchSpace(model, scale),
      prior: model.prior(scale),
      starts: STARTS,
      random: createRandom('gaussian benchmark'),
    },
  );
  return Object.fromEntries(model.parameters.map((name) => [name, params[name]]));
}

export async function gaussianBenchmark(
  result: SelectionResult,
  periods: readonly Period[],
  counts: readonly number[],
  plan: MeasurePlan,
): Promise<GaussianBenchmark> {
  const model: SpatialModel = withNugget(gaussianCopula(poweredExponential));
  let params: Record<string, number>;
  try {
    params = fitGaussian(model, result);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `There is no Gaussian benchmark, as its fit failed: ${error.message}`;
    return {
      params: null,
      chances: counts.map(() => null),
      notices: [{ code: 'no-gaussian-benchmark', message }],
    };
  }
  const own = {
    ...plan,
    models: [model],
    label: 'gaussian',
    precision: Math.max(BEST_PRECISION, plan.precision),
    maxSimulations: Math.ceil(SHARE_OF_YEARS * plan.maxSimulations),
  };
  const yearly: Summary[][] = [];
  for (const [index, { gumbels }] of periods.entries()) {
    const part = periods.length > 1 ? planOfPeriod(own, index, periods.length) : { ...own, horizon: 1 };
    yearly.push((await measureAt(params, gumbels, counts, part)).summaries);
  }
  const likeliest = (index: number): Summary =>
    yearly
      .map((summaries) => summaries[index])
      .reduce((best, other) => (other.probability > best.probability ? other : best));
  const rough = counts.filter((_, index) => !likeliest(index).reliable).map(String);
  const message =
    `For at least ${listSome(rough, 4)} stations, the Gaussian benchmark is ` +
    'too small for the years simulated, and is an order of magnitude at best.';
  return {
    params,
    chances: counts.map((_, index) =>
      overPeriods(
        periods,
        yearly.map((summaries) => summaries[index].probability),
      ),
    ),
    notices: rough.length > 0 ? [{ code: 'rough-gaussian-benchmark', message }] : [],
  };
}
