// How a table of scores holds every anchor's slopes side by side, so that one look-up serves all the models.
import { PART, type PairEvaluator } from '../../likelihood/density';
import { sum } from '../../numeric/sample';
import type { Design } from './design';
import { prepareAnchor, type Anchor, type PreparedAnchor } from './scores';

/** The kernel sums this many lanes at once. */
const LANE_GROUP = 12;

/** An anchor has a lane for each slope of its terms: that in the dissimilarity, then those in its own parameters. */
function slopeCount({ density }: PreparedAnchor): number {
  return density.parts - PART.dissimilarity;
}

function assignLanes(anchors: PreparedAnchor[]): { firstLanes: number[]; lanes: number } {
  const counts = anchors.map(slopeCount);
  const firstLanes = counts.map((_, index) => sum(counts.slice(0, index)));
  return { firstLanes, lanes: Math.ceil(sum(counts) / LANE_GROUP) * LANE_GROUP };
}

/** Where the kernel leaves one entry of a score, and each pair's factor in the chain rule. */
interface Output {
  position: number;
  /** The factors are stored relative to their largest, so that single precision cannot underflow. */
  scale: number;
  factor(pair: number): number;
}

function locateOutput(
  { dissimilarities }: PreparedAnchor,
  entry: number,
  firstLane: number,
  lanes: number,
): Output {
  const { size, slopes } = dissimilarities;
  if (entry >= size) return { position: firstLane + 1 + entry - size, scale: 1, factor: () => 1 };
  const scale =
    slopes.reduce(
      (most, slope, index) => (index % size === entry ? Math.max(most, Math.abs(slope)) : most),
      0,
    ) || 1;
  return {
    position: entry * lanes + firstLane,
    scale,
    factor: (pair) => slopes[size * pair + entry] / scale,
  };
}

export interface ScoreLanes {
  prepared: PreparedAnchor[];
  /** The numbers in an entry of the table, and the rows of the totals: one for each parameter of the field. */
  lanes: number;
  rows: number;
  /** Writes each pair's two sites, and its factors in the chain rule. */
  writePairs(sites: Int32Array, weights: Float32Array): void;
  /** Fills one anchor's lanes of a pair's entries. The evaluator is bound to two sites, with a "year" for each entry. */
  tabulate(
    anchor: number,
    pair: number,
    evaluator: PairEvaluator,
    entries: number,
    table: Float32Array,
  ): void;
  /** Takes the scores from the kernel's totals. */
  read(totals: Float32Array, out: Float64Array): void;
}

export function layOutScores(design: Design, anchors: readonly Anchor[]): ScoreLanes {
  const { pairs } = design;
  const prepared = anchors.map((anchor) => prepareAnchor(anchor, design));
  const { firstLanes, lanes } = assignLanes(prepared);
  const rows = Math.max(1, ...prepared.map(({ dissimilarities }) => dissimilarities.size));
  const outputs = prepared.flatMap((anchor, index) =>
    anchor.entries.map((entry) => locateOutput(anchor, entry, firstLanes[index], lanes)),
  );
  return {
    prepared,
    lanes,
    rows,
    writePairs(sites, weights) {
      pairs.first.forEach((first, pair) => {
        sites.set([first, pairs.second[pair]], 2 * pair);
        for (const { position, factor } of outputs) weights[pair * rows * lanes + position] = factor(pair);
      });
    },
    tabulate(anchor, pair, { evaluate, terms, stride }, entries, table) {
      evaluate(0, 1, prepared[anchor].dissimilarities.values[pair]);
      for (let slope = 0; slope < slopeCount(prepared[anchor]); slope++) {
        const [lane, part] = [firstLanes[anchor] + slope, (PART.dissimilarity + slope) * stride];
        for (let entry = 0; entry < entries; entry++) table[lane + entry * lanes] = terms[part + entry];
      }
    },
    read(totals, out) {
      for (let index = 0; index < outputs.length; index++)
        out[index] = totals[outputs[index].position] * outputs[index].scale;
    },
  };
}
