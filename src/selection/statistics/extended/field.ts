import { distanceBetween, type Layout } from '../../../correlation/sites';
import { normalQuantile } from '../../../numeric/normal';
import { indices } from '../../../numeric/sample';
import type { Columns } from '../../../validation/table';
import type { Matched } from '../matching';

/** One data set as normal scores: a row a site, with its gaps filled in. */
export interface Field {
  sites: number;
  /** Those in which some site has a value. */
  years: number;
  /** The length of a row: the years, then zeros up to a multiple of four. */
  stride: number;
  /** The same in bytes. */
  row: number;
  scores: Float32Array;
  /** The gap between the scores of neighbouring middle ranks. Smaller differences cannot be seen, so it sets the floor of every logarithm. */
  step: number;
}

/** Other scales for a normal score z: (z + skew z^2 + weight z^3) / sqrt(1 + bound z^2), each close to the quantiles that name it. The kernel takes six. */
export const SCALES = [
  { name: 'Gumbel', skew: 0.22, weight: 0.07, bound: 0 },
  { name: 'reversed Gumbel', skew: -0.22, weight: 0.07, bound: 0 },
  { name: 'Student', skew: 0, weight: 0.33, bound: 0 },
  { name: 'Cauchy', skew: 0, weight: 1.5, bound: 0 },
  { name: 'Frechet', skew: 0.89, weight: 0.39, bound: 0 },
  { name: 'uniform', skew: 0, weight: 0, bound: 0.4 },
];

const LARGEST_SCORE = 5;
const FILLING_NEIGHBOURS = 3;

function normalScore(frechet: number): number {
  return Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, normalQuantile(Math.exp(-1 / frechet))));
}

export function yearsWithValues({ years, sites, values }: Columns): number[] {
  return indices(years).filter((year) => indices(sites).some((site) => values[site * years + year] > 0));
}

/** Writes a data set into the field. A gap takes the mean of the nearest sites that have that year. `byRank` has each site's unit Frechet value at each rank. */
export function fieldLoader(
  layout: Layout,
  template: Columns,
  byRank: Columns,
  { scores, stride }: Field,
): (data: Matched) => void {
  const { years, sites, values } = template;
  const kept = yearsWithValues(template);
  const scoreOfRank = Float32Array.from(byRank.values, (value) => (value > 0 ? normalScore(value) : 0));
  const gaps = indices(sites).flatMap((site) => {
    const missing = indices(kept.length).filter((place) => !(values[site * years + kept[place]] > 0));
    if (missing.length === 0) return [];
    const distances = indices(sites).map((other) => distanceBetween(layout, site, other));
    const nearest = indices(sites).sort((first, second) => distances[first] - distances[second]);
    return missing.map((place) => ({
      cell: site * stride + place,
      sources: nearest
        .filter((other) => values[other * years + kept[place]] > 0)
        .slice(0, FILLING_NEIGHBOURS)
        .map((other) => other * stride + place),
    }));
  });

  const present = indices(sites).flatMap((site) =>
    kept.flatMap((year, place) => (values[site * years + year] > 0 ? [{ site, year, place }] : [])),
  );
  const from = Int32Array.from(present, ({ site, year }) => site * years + year);
  const to = Int32Array.from(present, ({ site, place }) => site * stride + place);
  const firstRank = Int32Array.from(present, ({ site }) => site * byRank.years);

  return ({ ranks, frechet }) => {
    if (ranks)
      for (let at = 0; at < to.length; at++) scores[to[at]] = scoreOfRank[firstRank[at] + ranks[from[at]]];
    else for (let at = 0; at < to.length; at++) scores[to[at]] = normalScore(frechet.values[from[at]]);
    for (const { cell, sources } of gaps) {
      let total = 0;
      for (const source of sources) total += scores[source];
      scores[cell] = total / sources.length;
    }
  };
}
