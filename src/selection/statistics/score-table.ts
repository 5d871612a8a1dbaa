import { binary } from '../../kernels/statistics.generated';
import { createWorkspace } from '../../kernels/workspace';
import { bindDensity } from '../../likelihood/density';
import { midrankColumn } from '../../margins/ranks';
import { indices } from '../../numeric/sample';
import { column, type Columns } from '../../validation/table';
import type { Design } from './design';
import { sortedScores, type StatisticBlock } from './matching';
import { layOutScores } from './score-lanes';
import { scoreNames, type Anchor } from './scores';

/** Longer records are coarsened to this many levels a site, which bounds the table. */
const MOST_LEVELS = 32;

interface Levels {
  /** A site's levels, the last being that of a gap. */
  size: number;
  /** Each site's unit Frechet value at each level; NaN at a gap or an unused level. */
  values: Float64Array[];
  /** For each site: the level of a gap, then that of each rank. */
  ofRank: number[];
}

/** Tied values share a level, since it follows from the midrank. */
function findLevels(template: Columns): Levels {
  const sorted = sortedScores(template);
  const size = Math.min(template.years, MOST_LEVELS) + 1;
  const ofRank: number[] = [];
  const values = indices(template.sites).map((site) => {
    const scores = column(sorted, site);
    const count = scores.filter((score) => score > 0).length;
    const used = Math.min(count, MOST_LEVELS);
    const levels = Array.from(midrankColumn(scores), (rank) =>
      rank > 0 ? Math.floor(((rank - 0.5) * used) / count) : size - 1,
    );
    ofRank.push(size - 1, ...levels);
    return Float64Array.from(
      indices(size),
      (level) => scores[(levels.indexOf(level) + levels.lastIndexOf(level)) >> 1] ?? NaN,
    );
  });
  return { size, values, ofRank };
}

/** Two sites whose "years" run through every combination of their levels. */
function everyCombination(first: Float64Array, second: Float64Array): Columns {
  const size = first.length;
  const values = new Float64Array(2 * size * size);
  first.forEach((value, level) => {
    values.fill(value, level * size, (level + 1) * size);
    values.set(second, (size + level) * size);
  });
  return { years: size * size, sites: 2, values };
}

/** The composite scores of ranked data, read from single-precision tables. `scoreBlock` is its plain version. */
export function scoreTableBlock(design: Design, anchors: readonly Anchor[]): StatisticBlock {
  const { template, pairs } = design;
  const { years, sites } = template;
  const scores = layOutScores(design, anchors);
  const { lanes, rows } = scores;
  const { size, values, ofRank } = findLevels(template);
  const { kernels, arrange } = createWorkspace(binary);
  const { table, weights, totals, levels, levelOfRank, pairList, offsets } = arrange({
    table: [Float32Array, pairs.count * size * size * lanes],
    weights: [Float32Array, pairs.count * rows * lanes],
    totals: [Float32Array, rows * lanes],
    levels: [Int32Array, sites * years + 3],
    levelOfRank: [Int32Array, ofRank.length],
    pairList: [Int32Array, 2 * pairs.count],
    offsets: [Int32Array, pairs.count * years + 3],
  });
  levelOfRank.set(ofRank);
  scores.writePairs(pairList, weights);
  pairs.first.forEach((first, pair) => {
    const combinations = everyCombination(values[first], values[pairs.second[pair]]);
    const entries = table.subarray(pair * size * size * lanes);
    scores.prepared.forEach(({ density }, anchor) =>
      scores.tabulate(anchor, pair, bindDensity(density, combinations), size * size, entries),
    );
  });

  return {
    names: scoreNames(anchors),
    compute({ ranks }, out) {
      levels.set(ranks!);
      kernels.toLevels(levels.byteOffset, levelOfRank.byteOffset, sites, years);
      kernels.locateEntries(
        offsets.byteOffset,
        levels.byteOffset,
        pairList.byteOffset,
        pairs.count,
        years,
        size,
        lanes,
      );
      kernels.sumScores(
        totals.byteOffset,
        table.byteOffset,
        offsets.byteOffset,
        weights.byteOffset,
        pairs.count,
        years,
        lanes,
        rows,
      );
      scores.read(totals, out);
    },
  };
}
