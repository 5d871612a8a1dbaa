// What is compared between the data and each simulated data set, besides the pairs themselves.
import { groupEnds } from '../../dependence/groups';
import { mean, standardDeviation } from '../../numeric/sample';
import type { Columns } from '../../validation/table';
import type { CheckPlan } from './plan';

/** Each station's mean tau with its neighbours; NaN for one that has none. */
export function neighbourTaus({ neighbours }: CheckPlan, taus: Float32Array): number[] {
  return neighbours.map((pairs) => pairs.reduce((total, pair) => total + taus[pair], 0) / pairs.length);
}

const BAND_NAMES = [
  ['all pairs'],
  ['near pairs', 'far pairs'],
  ['near pairs', 'middling pairs', 'far pairs'],
  ['the nearest pairs', 'fairly near pairs', 'fairly far pairs', 'the farthest pairs'],
];

function bandEnds({ pairs }: CheckPlan): number[] {
  return groupEnds(pairs.count, Math.max(1, Math.min(BAND_NAMES.length, Math.floor(pairs.count / 3))));
}

/**
 * The skewness, over the years, of the network's mean rank. It is positive if stations agree more in their highest
 * years than in their lowest, as max-stable models require, and 0 under a t copula. No model makes it negative.
 */
function tailAsymmetry({ years, sites, values }: Columns): number {
  let squares = 0;
  let cubes = 0;
  for (let year = 0; year < years; year++) {
    let level = 0;
    for (let site = 0; site < sites; site++) level += Math.exp(-1 / values[site * years + year]) - 0.5 || 0;
    squares += level * level;
    cubes += level * level * level;
  }
  return squares > 0 ? cubes / years / (squares / years) ** 1.5 : 0;
}

export function featureNames(plan: CheckPlan): string[] {
  const bands = BAND_NAMES[bandEnds(plan).length - 1];
  return [
    ...bands.flatMap((band) => [`the mean dependence of ${band}`, `the spread of dependence among ${band}`]),
    'the agreement in extreme years over that in mild years',
  ];
}

/** The mean and spread of tau in each band of distance, then the asymmetry of the tails. */
export function networkFeatures(plan: CheckPlan, frechet: Columns, taus: Float32Array): number[] {
  const bands = bandEnds(plan).map((end, band, ends) => taus.subarray(ends[band - 1] ?? 0, end));
  return [...bands.flatMap((band) => [mean(band), standardDeviation(band)]), tailAsymmetry(frechet)];
}
