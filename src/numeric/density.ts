import { sum } from './sample';
import { weightedQuantile, type Weighted } from './weighted';

/** Adds up the weights of equal values, in rising order: copies of a particle are worth no more than one. */
export function mergeCopies(points: readonly Weighted[]): Weighted[] {
  const totals = new Map<number, number>();
  for (const { value, weight } of points) totals.set(value, (totals.get(value) ?? 0) + weight);
  return Array.from(totals, ([value, weight]) => ({ value, weight })).sort(
    (left, right) => left.value - right.value,
  );
}

/** Silverman's rule of thumb, at the effective size of the weights. */
export function bandwidthOf(sorted: readonly Weighted[]): number {
  const centre = sum(sorted.map(({ value, weight }) => weight * value));
  const sd = Math.sqrt(sum(sorted.map(({ value, weight }) => weight * (value - centre) ** 2)));
  const quartiles = (weightedQuantile(sorted, 0.75) - weightedQuantile(sorted, 0.25)) / 1.34;
  return 0.9 * Math.min(sd, quartiles || sd) * sum(sorted.map(({ weight }) => weight ** 2)) ** 0.2;
}

/** A Gaussian kernel estimate that is reflected at each finite bound, so that no mass leaks past it. */
export function boundedDensity(
  points: readonly Weighted[],
  bandwidth: number,
  bounds: readonly number[],
): (at: number) => number {
  const mirrors = bounds.filter(Number.isFinite);
  const kernel = (distance: number): number => Math.exp(-0.5 * (distance / bandwidth) ** 2);
  return (at) => {
    if (at < bounds[0] || at > bounds[1]) return 0;
    let total = 0;
    for (const { value, weight } of points) {
      total += weight * kernel(at - value);
      for (const mirror of mirrors) total += weight * kernel(at + value - 2 * mirror);
    }
    return total / (bandwidth * Math.sqrt(2 * Math.PI));
  };
}
