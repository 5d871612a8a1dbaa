import { distanceBetween, type Layout } from '../../../correlation/sites';
import { normalQuantile } from '../../../numeric/normal';
import { indices } from '../../../numeric/sample';
import type { Columns } from '../../../validation/table';
import { sortedScores, type Matched } from '../matching';

/** One data set as normal scores: a row a site, with its gaps filled in. */
export interface Field {
  sites: number;
  /** Those in which some site has a value. */
  years: number;
  /** The length of a row: the years, then zeros up to a multiple of four. */
  stride: number;
  scores: Float32Array;
  /** The gap between the scores of neighbouring middle ranks. Smaller differences cannot be seen, so it sets the floor of every logarithm. */
  step: number;
}

const LARGEST_SCORE = 5;
const FILLING_NEIGHBOURS = 3;

function normalScore(frechet: number): number {
  return Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, normalQuantile(Math.exp(-1 / frechet))));
}

export function yearsWithValues({ years, sites, values }: Columns): number[] {
  return indices(years).filter((year) => indices(sites).some((site) => values[site * years + year] > 0));
}

/** Writes a data set into the field. A gap takes the mean of the nearest sites that have that year. */
export function fieldLoader(
  layout: Layout,
  template: Columns,
  { scores, stride }: Field,
): (data: Matched) => void {
  const { years, sites, values } = template;
  const kept = yearsWithValues(template);
  const scoreOfRank = Float32Array.from(sortedScores(template).values, (value) =>
    value > 0 ? normalScore(value) : 0,
  );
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

  return ({ ranks, frechet }) => {
    for (let site = 0; site < sites; site++) {
      for (let place = 0; place < kept.length; place++) {
        const cell = site * years + kept[place];
        if (!(values[cell] > 0)) continue;
        scores[site * stride + place] = ranks
          ? scoreOfRank[site * years + ranks[cell]]
          : normalScore(frechet.values[cell]);
      }
    }
    for (const { cell, sources } of gaps) {
      let total = 0;
      for (const source of sources) total += scores[source];
      scores[cell] = total / sources.length;
    }
  };
}
