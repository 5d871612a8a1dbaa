import { ranksToFrechet } from '../../margins/ranks';
import { normalQuantile } from '../../numeric/normal';

/** A station's normal scores, 0 where missing, scaled to unit length. The product of two is their correlation. */
export function unitScores(series: Float64Array): number[] {
  const scores = ranksToFrechet(series).map((frechet) =>
    frechet ? normalQuantile(Math.exp(-1 / frechet)) : 0,
  );
  const length = Math.hypot(...scores);
  return scores.map((score) => score / length);
}
