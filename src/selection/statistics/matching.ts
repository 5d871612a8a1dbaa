import { column, type Columns } from '../../validation/table';
import { statisticsWorkspace } from './kernels';

/** A data set as statistics see it. Its arrays are overwritten by the next one. */
export interface Matched {
  /** Unit Frechet, with the template's gaps as NaN. */
  frechet: Columns;
  /** Each value's place in its site's order, from 0, or -1 for a gap. Only under ranks. */
  ranks?: Int32Array;
}

/** A block of statistics. */
export interface StatisticBlock {
  names: string[];
  /** Writes one value for each name. */
  compute(data: Matched, out: Float64Array): void;
}

/** Each site's values in rising order, its gaps last. */
export function sortedScores(template: Columns): Columns {
  const sorted = { ...template, values: template.values.slice() };
  for (let site = 0; site < template.sites; site++) column(sorted, site).sort();
  return sorted;
}

/**
 * Matched ranks: a simulated site loses the years that the observed site lacks, then takes the observed site's
 * scores in its own order. Gaps and ties are then the same on both sides, and margins cannot tell them apart.
 */
export function rankMatcher(template: Columns): (data: Columns) => Matched {
  const { years, sites } = template;
  const { kernels, arrange } = statisticsWorkspace();
  const { values, ranks, gaps, scores, scratch } = arrange({
    values: [Float64Array, years * sites],
    ranks: [Int32Array, years * sites],
    gaps: [Float64Array, years * sites],
    scores: [Float64Array, years * sites],
    scratch: [Float64Array, 2 * (years + 1)],
  });
  gaps.set(template.values.map((value) => 0 * value));
  scores.set(sortedScores(template).values);
  const matched = { frechet: { years, sites, values }, ranks };
  return (data) => {
    values.set(data.values);
    kernels.matchRanks(
      values.byteOffset,
      ranks.byteOffset,
      gaps.byteOffset,
      scores.byteOffset,
      sites,
      years,
      scratch.byteOffset,
    );
    return matched;
  };
}

/** The paper's way: simulated data stays exactly Frechet, and only takes the gaps. */
export function gapMatcher(template: Columns): (data: Columns) => Matched {
  const gaps = [...template.values.keys()].filter((cell) => Number.isNaN(template.values[cell]));
  const matched = { frechet: { ...template, values: template.values.slice() } };
  return (data) => {
    matched.frechet.values.set(data.values);
    for (const cell of gaps) matched.frechet.values[cell] = NaN;
    return matched;
  };
}

/** The number of sorted values below `value`. NaN sorts last, and is below nothing. */
function countBelow(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Gives a data set the template's gaps, and then the scores of its own midranks: `rankFrechetColumn`, without allocating. */
export function midrankMatcher(template: Columns): (data: Columns) => Matched {
  const { years, sites } = template;
  const withGaps = gapMatcher(template);
  const sorted = new Float64Array(years);
  return (data) => {
    const matched = withGaps(data);
    for (let site = 0; site < sites; site++) {
      const values = column(matched.frechet, site);
      sorted.set(values);
      const count = countBelow(sorted.sort(), Infinity);
      for (let year = 0; year < years; year++) {
        if (Number.isNaN(values[year])) continue;
        const below = countBelow(sorted, values[year]);
        let end = below + 1;
        while (end < count && sorted[end] === values[year]) end++;
        values[year] = -1 / Math.log((below + 1 + end) / (2 * (count + 1)));
      }
    }
    return matched;
  };
}
