import { dot } from '../numeric/dense';
import { normalQuantile } from '../numeric/normal';
import { ranksToFrechet } from './ranks';

/** A station's normal scores, 0 where missing, scaled to unit length. The product of two is their correlation. */
export function unitScores(series: Float64Array): number[] {
  const scores = ranksToFrechet(series).map((frechet) =>
    frechet ? normalQuantile(Math.exp(-1 / frechet)) : 0,
  );
  const length = Math.hypot(...scores) || 1;
  return scores.map((score) => score / length);
}

/** The correlations between stations, from their unit scores. */
export function correlationsOf(scores: readonly number[][]): Float64Array[] {
  const matrix = scores.map(() => new Float64Array(scores.length));
  scores.forEach((own, first) => {
    for (let second = 0; second <= first; second++)
      matrix[first][second] = matrix[second][first] = dot(own, scores[second]);
  });
  return matrix;
}

/** Estimates of scale and shape are less correlated than the values are: by about a power (Stedinger 1983). */
export function raised(correlations: readonly Float64Array[], power: number): Float64Array[] {
  return correlations.map((row) => row.map((value) => Math.sign(value) * Math.abs(value) ** power));
}
