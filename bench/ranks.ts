/**
 * What ranks cost. For t-copula data with known dof, it sets three posterior standard deviations side by side: the
 * exact one with known margins, the exact one given only ranks, and a selection's. The second is by Gibbs sampling of
 * the values within the order that the ranks impose (Hoff 2007).
 *
 *   npx jiti bench/ranks.ts [data sets] [sweeps] [training sets]
 */
import {
  createRandom,
  poweredExponential,
  selectModel,
  tCopula,
  trainClassifier,
  uniform,
  type Random,
} from '../src';
import { medianDistance } from '../src/correlation/pairs';
import { readLayout } from '../src/correlation/sites';
import { cholesky, dot, inverseForm, logDeterminant, solve, type Triangle } from '../src/numeric/dense';
import { indices, mean, standardDeviation } from '../src/numeric/sample';
import { weightedMeanAndSd } from '../src/numeric/weighted';
import { benchmarkSites as sites } from './timing';

const [DATA_SETS = 6, SWEEPS = 12_000, TRAINING_SETS = 50_000] = process.argv.slice(2).map(Number);
const [YEARS, DOF] = [18, 2.3];
const model = tCopula(poweredExponential);
const prior = model.prior(medianDistance(readLayout(sites)));
/** Log range, smooth, angle and log ratio. */
const TRUTH = [Math.log(3), 1, 0.7, Math.log(3)];
const STEPS = [0.2, 0.05, 0.04, 0.12];

function factorAt([logRange, smooth, angle, logRatio]: number[]): Triangle | undefined {
  const [cosine, sine, range, ratio] = [
    Math.cos(angle),
    Math.sin(angle),
    Math.exp(logRange),
    Math.exp(logRatio),
  ];
  return cholesky(sites.length, (first, second) => {
    const [east, north] = [sites[first][0] - sites[second][0], sites[first][1] - sites[second][1]];
    const squared = (east * cosine + north * sine) ** 2 + ((north * cosine - east * sine) / ratio) ** 2;
    return Math.exp(-((squared / range ** 2) ** (smooth / 2)));
  });
}

function logPosterior(point: number[], years: Float64Array[]): number {
  const [logRange, smooth, angle, logRatio] = point;
  const logPrior =
    prior.range.logDensity(Math.exp(logRange)) +
    logRange +
    prior.smooth.logDensity(smooth) +
    prior.angle.logDensity(angle) +
    prior.ratio.logDensity(Math.exp(logRatio)) +
    logRatio;
  const factor = logPrior > -Infinity && factorAt(point);
  if (!factor) return -Infinity;
  const forms = years.map((year) => Math.log1p(inverseForm(factor, year) / DOF));
  return logPrior - (YEARS * (logDeterminant(factor) + (DOF + sites.length) * mean(forms))) / 2;
}

/** One slice step for a normal value within bounds. */
function sliceNormal(
  value: number,
  centre: number,
  sd: number,
  lower: number,
  upper: number,
  random: Random,
): number {
  const reach = Math.sqrt((value - centre) ** 2 - 2 * sd * sd * Math.log(random()));
  const from = Math.max(lower, centre - reach);
  return from + random() * (Math.min(upper, centre + reach) - from);
}

/** Redraws each year's scale, and then each value between those of its neighbours in rank. */
function redrawValues(years: Float64Array[], orders: number[][], factor: Triangle, random: Random): void {
  const precision = sites.map((_, site) =>
    solve(
      factor,
      sites.map((__, other) => Number(other === site)),
    ),
  );
  const scales = years.map((year) =>
    random.gamma((DOF + sites.length) / 2, (DOF + inverseForm(factor, year)) / 2),
  );
  for (let pass = 0; pass < 4; pass++) {
    orders.forEach((order, site) => {
      const own = precision[site][site];
      order.forEach((year, rank) => {
        const values = years[year];
        const lower = rank > 0 ? years[order[rank - 1]][site] : -Infinity;
        const upper = rank < YEARS - 1 ? years[order[rank + 1]][site] : Infinity;
        const centre = values[site] - dot(precision[site], values) / own;
        values[site] = sliceNormal(
          values[site],
          centre,
          1 / Math.sqrt(own * scales[year]),
          lower,
          upper,
          random,
        );
      });
    });
  }
}

/** The posterior standard deviations of smooth and log ratio. */
function sampleExactly(data: Float64Array[], isRanked: boolean, random: Random): number[] {
  const years = data.map((year) => year.slice());
  const orders = sites.map((_, site) =>
    indices(YEARS).sort((first, second) => data[first][site] - data[second][site]),
  );
  let point = TRUTH;
  let level = logPosterior(point, years);
  const chain = indices(isRanked ? SWEEPS : SWEEPS / 2).map((sweep) => {
    if (isRanked && sweep % 2 === 0) {
      redrawValues(years, orders, factorAt(point)!, random);
      level = logPosterior(point, years);
    }
    const proposed = point.map((value, index) => random.normal(value, STEPS[index]));
    const proposedLevel = logPosterior(proposed, years);
    if (Math.log(random()) < proposedLevel - level) [point, level] = [proposed, proposedLevel];
    return point;
  });
  return [1, 3].map((index) => standardDeviation(chain.slice(chain.length / 10).map((draw) => draw[index])));
}

async function main(): Promise<void> {
  const options = { models: [model], priors: { dof: uniform(DOF - 0.001, DOF + 0.001) }, seed: 1 };
  const classifier = await trainClassifier(sites, { ...options, years: YEARS, trainingSize: TRAINING_SETS });
  const rows: number[][] = [];
  for (const seed of indices(DATA_SETS)) {
    const random = createRandom('ranks', seed);
    const data = indices(YEARS).map(() => {
      const [normals, scale] = [sites.map(() => random.normal()), random.gamma(DOF / 2, DOF / 2)];
      return Float64Array.from(factorAt(TRUTH)!, (row) => dot(row, normals) / Math.sqrt(scale));
    });
    const maxima = data.map((year) => Array.from(year));
    const { particles } = await selectModel({ sites, maxima }, { ...options, classifier, particles: 300 });
    const ours = [
      ({ smooth }: Record<string, number>) => smooth,
      ({ ratio }: Record<string, number>) => Math.abs(Math.log(ratio)),
    ].map(
      (read) =>
        weightedMeanAndSd(particles.map(({ params, weight }) => ({ value: read(params), weight }))).sd,
    );
    rows.push([...sampleExactly(data, false, random), ...sampleExactly(data, true, random), ...ours]);
    console.log(`Data set ${seed + 1}:`, rows[seed].map((sd) => sd.toFixed(3)).join(' '));
  }
  const average = (column: number): string => mean(rows.map((row) => row[column])).toFixed(3);
  const labels = ['exact, known margins', 'exact, ranks', 'selectModel'];
  console.table(
    labels.map((posterior, index) => ({
      posterior,
      smooth: average(2 * index),
      'log ratio': average(2 * index + 1),
    })),
  );
}

void main();
