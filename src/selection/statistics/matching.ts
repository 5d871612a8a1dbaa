import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import { column, type Columns } from '../../validation/table';

/** A data set as statistics see it. Its arrays are overwritten by the next one. */
export interface Matched {
  /** Unit Frechet, with the template's gaps as NaN. */
  frechet: Columns;
  /** Each value's place among its site's scores, from 0, or -1 for a gap. Only under ranks. */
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
  return scoreMatcher(template, sortedScores(template), 'matchRanks');
}

function scoreMatcher(
  template: Columns,
  byRank: Columns,
  kernel: 'matchRanks' | 'matchMidranks',
): (data: Columns) => Matched {
  const { years, sites } = template;
  const { kernels, arrange } = createWorkspace(binary);
  const { values, ranks, gaps, scores, scratch } = arrange({
    values: [Float64Array, years * sites],
    ranks: [Int32Array, years * sites],
    gaps: [Float64Array, years * sites],
    scores: [Float64Array, byRank.values.length],
    scratch: [Float64Array, 2 * (years + 1)],
  });
  gaps.set(template.values.map((value) => 0 * value));
  scores.set(byRank.values);
  const matched = { frechet: { years, sites, values }, ranks };
  return (data) => {
    values.set(data.values);
    kernels[kernel](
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

/** Each site's unit Frechet score at the midranks 1, 1.5, 2, ... */
export function midrankScores(template: Columns): Columns {
  const { years, sites } = template;
  const scores = { years: 2 * years, sites, values: new Float64Array(2 * years * sites).fill(NaN) };
  for (let site = 0; site < sites; site++) {
    const count = column(template, site).filter((value) => !Number.isNaN(value)).length;
    for (let rank = 0; rank < 2 * count - 1; rank++)
      column(scores, site)[rank] = -1 / Math.log((rank + 2) / (2 * (count + 1)));
  }
  return scores;
}

/** Gives a data set the template's gaps, and then the scores of its own midranks: `rankFrechetColumn`, without allocating. */
export function midrankMatcher(template: Columns): (data: Columns) => Matched {
  return scoreMatcher(template, midrankScores(template), 'matchMidranks');
}
