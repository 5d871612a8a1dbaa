import { indices, mean } from '../../numeric/sample';
import { dot } from '../../numeric/dense';

/** The covariance of two stations' sampling errors. */
export type Noise = (first: number, second: number) => number;

/** Ranges to try, in median distances. */
export const RANGES = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4];
/** Keeps the covariance positive definite. */
const LARGEST_CORRELATION = 0.98;

/**
 * Smooths the jackknife's covariance, which has no more rank than there are years: variances inversely proportional
 * to the records' lengths, and a correlation far + near exp(-distance / range) fitted by least squares.
 */
export function smoothNoise(errors: number[][], counts: number[], distances: number[][]): Noise {
  const variances = errors.map((own) => dot(own, own));
  const perYear = mean(variances.map((variance, site) => variance * counts[site]));
  const pairs = errors.flatMap((own, first) =>
    indices(first).map((second) => ({
      distance: distances[first][second],
      correlation: dot(own, errors[second]) / (Math.sqrt(variances[first] * variances[second]) || 1),
    })),
  );
  const average = mean(pairs.map(({ correlation }) => correlation));
  const clamp = (value: number, most: number): number => Math.max(0, Math.min(most, value));
  const fits = RANGES.map((range) => {
    const decays = pairs.map(({ distance }) => Math.exp(-distance / range));
    const centre = mean(decays);
    const slope =
      mean(decays.map((decay, pair) => (decay - centre) * pairs[pair].correlation)) /
      (mean(decays.map((decay) => (decay - centre) ** 2)) || 1);
    const near = clamp(slope, clamp(average / centre, LARGEST_CORRELATION));
    const far = clamp(average - near * centre, LARGEST_CORRELATION - near);
    const loss = mean(decays.map((decay, pair) => (far + near * decay - pairs[pair].correlation) ** 2));
    return { range, near, far, loss };
  });
  const { range, near, far } = fits.reduce((best, fit) => (fit.loss < best.loss ? fit : best));
  const matrix = distances.map((row, first) =>
    row.map((distance, second) => {
      const correlation = first === second ? 1 : far + near * Math.exp(-distance / range);
      return (correlation * perYear) / Math.sqrt(counts[first] * counts[second]);
    }),
  );
  return (first, second) => matrix[first][second];
}
