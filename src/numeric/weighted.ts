/** A value with its share of the weight. */
export interface Weighted {
  value: number;
  weight: number;
}

export function sortByValue<Point extends Weighted>(points: readonly Point[]): Point[] {
  return points.toSorted((first, second) => first.value - second.value);
}

/** The inverse of the empirical cdf, so that a quantile of integers is an integer. The weights sum to 1. */
export function weightedQuantile(sorted: readonly Weighted[], probability: number): number {
  let below = 0;
  return (sorted.find(({ weight }) => (below += weight) >= probability) ?? sorted[sorted.length - 1]).value;
}

/** The mean and standard deviation of values whose weights sum to 1. */
export function weightedMeanAndSd(points: readonly Weighted[]): { mean: number; sd: number } {
  // In units of a power of two near the largest value, which is exact and keeps the squares finite.
  const largest = points.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const unit = 2 ** Math.floor(Math.log2(largest || 1));
  // Measuring from one of the values keeps the digits of those that differ only in their last few.
  const origin = points[0].value / unit;
  let [shift, variance] = [0, 0];
  for (const { value, weight } of points) shift += weight * (value / unit - origin);
  for (const { value, weight } of points) {
    const deviation = value / unit - origin - shift;
    variance += weight * deviation * deviation;
  }
  return { mean: (origin + shift) * unit, sd: Math.sqrt(variance) * unit };
}
