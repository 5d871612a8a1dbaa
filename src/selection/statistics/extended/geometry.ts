import type { Pairs } from '../../../correlation/pairs';
import type { Layout } from '../../../correlation/sites';
import { indices, mean } from '../../../numeric/sample';

/** The sites of a network in small groups. Likelihoods treat the groups as independent, which bounds their cost. */
export interface Groups {
  /** Centred, and in units of the network's own size. */
  layout: Layout;
  members: number[][];
  /** The pairs within each group, group after group, as (1, 0), (2, 0), (2, 1), ... */
  pairs: Pairs;
}

/** A candidate anisotropy: distances along `direction` count exp(`stretch`) times less than those across it. */
export interface Anisotropy {
  stretch: number;
  direction: number;
}

const LARGEST_GROUP = 32;
const MOST_CLUSTERS = 8;
/** Each stretch and its number of directions: the more stretched, the more a small turn matters. */
const RINGS = [
  [0, 1],
  [0.4, 6],
  [0.8, 12],
  [1.3, 20],
  [1.9, 32],
  [2.6, 48],
  [3.4, 72],
  [5, 96],
];

/** Rounding keeps a change of unit from reordering equal distances. */
function standardise({ count, x, y }: Layout): Layout {
  const [east, north] = [mean(x), mean(y)];
  const size = Math.sqrt(mean(x.map((_, site) => (x[site] - east) ** 2 + (y[site] - north) ** 2)));
  const scale = (values: Float64Array, centre: number): Float64Array =>
    values.map((value) => Math.round(((value - centre) / size) * 2 ** 24) / 2 ** 24);
  return { count, x: scale(x, east), y: scale(y, north) };
}

/** Cuts the sites across their longer side, again and again, into compact clusters of equal size. */
function split(layout: Layout, sites: number[], parts: number): number[][] {
  if (parts === 1) return [sites];
  const extent = (axis: Float64Array): number =>
    Math.max(...sites.map((site) => axis[site])) - Math.min(...sites.map((site) => axis[site]));
  const axis = extent(layout.x) >= extent(layout.y) ? layout.x : layout.y;
  const sorted = [...sites].sort((first, second) => axis[first] - axis[second]);
  const left = parts >> 1;
  const cut = Math.round((sites.length * left) / parts);
  return [...split(layout, sorted.slice(0, cut), left), ...split(layout, sorted.slice(cut), parts - left)];
}

function evenly<Item>(items: Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return indices(count).map((index) => items[Math.floor(((index + 0.5) * items.length) / count)]);
}

/** One group if the network is small. Otherwise clusters, for short distances, and one group spread over them all. */
export function groupSites(original: Layout): Groups {
  const layout = standardise(original);
  const clusters = split(layout, indices(layout.count), Math.ceil(layout.count / LARGEST_GROUP));
  const spread = (): number[] => split(layout, indices(layout.count), LARGEST_GROUP).map(([site]) => site);
  const members = clusters.length === 1 ? clusters : [...evenly(clusters, MOST_CLUSTERS), spread()];
  const ends = members.flatMap((group) =>
    group.flatMap((site, place) => group.slice(0, place).map((other) => [site, other])),
  );
  const [first, second] = [0, 1].map((end) => Int32Array.from(ends, (pair) => pair[end]));
  return { layout, members, pairs: { count: ends.length, first, second } };
}

export function listAnisotropies(): Anisotropy[] {
  return RINGS.flatMap(([stretch, count]) =>
    indices(count).map((index) => ({ stretch, direction: (Math.PI * (index + 0.5)) / count })),
  );
}

/** The hyperbolic cosine of the natural distance between two anisotropies. */
export function separation(first: Anisotropy, second: Anisotropy): number {
  const turn = Math.cos(2 * (first.direction - second.direction));
  return (
    Math.cosh(first.stretch) * Math.cosh(second.stretch) -
    Math.sinh(first.stretch) * Math.sinh(second.stretch) * turn
  );
}

/** Each pair's distance under an anisotropy, over the root mean square of these distances, and that scale. */
export function stretchedDistances(
  { layout: { x, y }, pairs }: Groups,
  { stretch, direction }: Anisotropy,
): { distances: Float64Array; scale: number } {
  const [cosine, sine, shrink] = [Math.cos(direction), Math.sin(direction), Math.exp(-stretch)];
  const squares = new Float64Array(pairs.count).map((_, pair) => {
    const east = x[pairs.first[pair]] - x[pairs.second[pair]];
    const north = y[pairs.first[pair]] - y[pairs.second[pair]];
    return (shrink * (east * cosine + north * sine)) ** 2 + (north * cosine - east * sine) ** 2;
  });
  const meanSquare = mean(squares);
  return { distances: squares.map((square) => Math.sqrt(square / meanSquare)), scale: Math.sqrt(meanSquare) };
}
