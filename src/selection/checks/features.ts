// What is compared between the data and each simulated data set, besides the pairs themselves.
import { mean, standardDeviation } from '../../numeric/sample';
import type { Columns } from '../../validation/table';
import { distanceBands } from './bands';
import { levelwiseRise } from './levelwise';
import type { CheckPlan } from './plan';

/** Each station's mean tau with its neighbours; NaN for one that has none. */
export function neighbourTaus({ neighbours }: CheckPlan, taus: Float32Array): number[] {
  return neighbours.map((pairs) => pairs.reduce((total, pair) => total + taus[pair], 0) / pairs.length);
}

/**
 * The skewness, over the years, of the network's mean rank. It is positive if stations agree more in their highest
 * years than in their lowest, as max-stable models require, and 0 under a Gaussian or t copula.
 */
function networkAsymmetry({ years, sites, values: ranks }: Columns): number {
  let squares = 0;
  let cubes = 0;
  for (let year = 0; year < years; year++) {
    let level = 0;
    for (let site = 0; site < sites; site++) level += ranks[site * years + year] || 0;
    squares += level * level;
    cubes += level * level * level;
  }
  return squares > 0 ? cubes / years / (squares / years) ** 1.5 : 0;
}

/**
 * How far below the median the nearer half of the pairs disagree: -sum((u + v) |u - v|) / sum(|u - v|). Reversing the
 * ranks turns its sign, so it sees an inversion, which tau and the madogram cannot.
 */
function neighbourAsymmetry({ pairs }: CheckPlan, { years, values: ranks }: Columns): number {
  let weighted = 0;
  let total = 0;
  for (let pair = 0; pair < pairs.count / 2; pair++) {
    for (let year = 0; year < years; year++) {
      const one = ranks[pairs.first[pair] * years + year];
      const other = ranks[pairs.second[pair] * years + year];
      const disagreement = Math.abs(one - other);
      if (Number.isNaN(disagreement)) continue;
      weighted += (one + other) * disagreement;
      total += disagreement;
    }
  }
  return total > 0 ? -weighted / total : 0;
}

/** In the order of {@link networkFeatures}. */
export function featureNames(plan: CheckPlan): string[] {
  const bands = distanceBands(plan).map(({ name }) => name);
  return [
    ...bands.flatMap((band) => [`the mean dependence of ${band}`, `the spread of dependence among ${band}`]),
    'the agreement in extreme years over that in mild years',
    'the agreement in extreme years over that in mild years, among neighbours',
    `the fading of dependence towards the extremes, among ${bands[0]}`,
  ];
}

/** The mean and spread of tau in each band of distance, then how the tails differ. */
export function networkFeatures(
  plan: CheckPlan,
  frechet: Columns,
  taus: Float32Array,
  levelwise: Float32Array,
): number[] {
  const bands = distanceBands(plan).map(({ start, end }) => taus.subarray(start, end));
  const centredRanks = { ...frechet, values: frechet.values.map((value) => Math.exp(-1 / value) - 0.5) };
  return [
    ...bands.flatMap((band) => [mean(band), standardDeviation(band)]),
    networkAsymmetry(centredRanks),
    neighbourAsymmetry(plan, centredRanks),
    levelwiseRise(plan, levelwise),
  ];
}
