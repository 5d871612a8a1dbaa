import { bindDensity } from '../../likelihood/density';
import { midrankColumn } from '../../margins/ranks';
import { indices } from '../../numeric/sample';
import { column, type Columns } from '../../validation/table';
import type { Design } from './design';
import { statisticsWorkspace } from './kernels';
import { sortedScores, type StatisticBlock } from './matching';
import { prepareAnchor, scoreNames, type Anchor, type PreparedAnchor } from './scores';

/** Longer records are coarsened to this many levels a site, which bounds the table. */
const MOST_LEVELS = 32;
const DOF = 4;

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

/** Each anchor has a lane for its slope in the dissimilarity, and the next for that in dof if it has one. */
function assignLanes(anchors: PreparedAnchor[]): { firstLanes: number[]; lanes: number } {
  let next = 0;
  const firstLanes = anchors.map(
    ({ entries }) => (next += entries.includes(DOF) ? 2 : 1) - (entries.includes(DOF) ? 2 : 1),
  );
  return { firstLanes, lanes: Math.ceil(next / 12) * 12 };
}

/** The chain rule's factors are stored relative to their largest, so that single precision cannot underflow. */
function largestSlope({ dissimilarities }: PreparedAnchor, entry: number): number {
  if (entry === DOF) return 1;
  return (
    dissimilarities.slopes.reduce(
      (most, slope, index) => (index % 4 === entry ? Math.max(most, Math.abs(slope)) : most),
      0,
    ) || 1
  );
}

/** The composite scores of ranked data, read from single-precision tables. `scoreBlock` is its plain version. */
export function scoreTableBlock(design: Design, anchors: readonly Anchor[]): StatisticBlock {
  const { template, pairs } = design;
  const { years, sites } = template;
  const prepared = anchors.map((anchor) => prepareAnchor(anchor, design));
  const { firstLanes, lanes } = assignLanes(prepared);
  const { size, values, ofRank } = findLevels(template);
  const { kernels, arrange } = statisticsWorkspace();
  const { table, weights, totals, levels, levelOfRank, pairList, offsets } = arrange({
    table: [Float32Array, pairs.count * size * size * lanes],
    weights: [Float32Array, pairs.count * 4 * lanes],
    totals: [Float32Array, 4 * lanes],
    levels: [Int32Array, sites * years + 3],
    levelOfRank: [Int32Array, ofRank.length],
    pairList: [Int32Array, 2 * pairs.count],
    offsets: [Int32Array, pairs.count * years + 3],
  });
  levelOfRank.set(ofRank);
  const outputs = prepared.flatMap((anchor, index) =>
    anchor.entries.map((entry) => ({
      slopes: anchor.dissimilarities.slopes,
      entry,
      position: entry === DOF ? firstLanes[index] + 1 : entry * lanes + firstLanes[index],
      scale: largestSlope(anchor, entry),
    })),
  );

  pairs.first.forEach((first, pair) => {
    pairList.set([first, pairs.second[pair]], 2 * pair);
    const combinations = everyCombination(values[first], values[pairs.second[pair]]);
    prepared.forEach(({ density, dissimilarities, entries }, index) => {
      const { evaluate, terms, stride } = bindDensity(density, combinations);
      evaluate(0, 1, dissimilarities.values[pair]);
      const hasDof = entries.includes(DOF);
      for (
        let cell = 0, at = pair * size * size * lanes + firstLanes[index];
        cell < size * size;
        cell++, at += lanes
      ) {
        table[at] = terms[stride + cell];
        if (hasDof) table[at + 1] = terms[2 * stride + cell];
      }
    });
    for (const { slopes, entry, position, scale } of outputs) {
      weights[pair * 4 * lanes + position] = entry === DOF ? 1 : slopes[4 * pair + entry] / scale;
    }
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
      );
      for (let index = 0; index < outputs.length; index++)
        out[index] = totals[outputs[index].position] * outputs[index].scale;
    },
  };
}
