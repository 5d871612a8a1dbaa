import { indices, median, sum } from '../numeric/sample';
import type { Random } from '../random/generator';

const RESTARTS = 3;
const MAX_ITERATIONS = 50;

function manhattan(left: readonly number[], right: readonly number[]): number {
  let total = 0;
  for (let axis = 0; axis < left.length; axis++) total += Math.abs(left[axis] - right[axis]);
  return total;
}

/** Each next centre is a point drawn in proportion to its distance from the centres so far. */
function spreadCentres(points: number[][], count: number, random: Random): number[][] {
  const centres = [points[random.integer(points.length)]];
  let gaps = points.map((point) => manhattan(point, centres[0]));
  while (centres.length < count && sum(gaps) > 0) {
    let left = random() * sum(gaps);
    const centre = points.find((_, index) => (left -= gaps[index]) < 0) ?? points[0];
    centres.push(centre);
    gaps = gaps.map((gap, index) => Math.min(gap, manhattan(points[index], centre)));
  }
  return centres;
}

function assign(points: number[][], centres: number[][]): { members: number[][]; cost: number } {
  const members: number[][] = centres.map(() => []);
  let cost = 0;
  points.forEach((point, index) => {
    let [nearest, least] = [0, Infinity];
    for (let centre = 0; centre < centres.length; centre++) {
      const distance = manhattan(point, centres[centre]);
      if (distance < least) [nearest, least] = [centre, distance];
    }
    members[nearest].push(index);
    cost += least;
  });
  return { members: members.filter((cluster) => cluster.length > 0), cost };
}

export function centreOf(points: number[][], cluster: number[]): number[] {
  return points[0].map((_, axis) => median(cluster.map((index) => points[index][axis])));
}

/** At most `count` clusters of point indices, none empty, with small total Manhattan distance to their medians. */
export function kMedians(points: number[][], count: number, random: Random): number[][] {
  const runs = indices(RESTARTS).map(() => {
    let current = assign(points, spreadCentres(points, count, random));
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const next = assign(
        points,
        current.members.map((cluster) => centreOf(points, cluster)),
      );
      if (next.cost >= current.cost) break;
      current = next;
    }
    return current;
  });
  return runs.reduce((best, run) => (run.cost < best.cost ? run : best)).members;
}
