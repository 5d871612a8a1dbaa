import { sum } from '../numeric/sample';
import type { SelectionResult } from './result';

/**
 * What the noise of training does to an average over models, sum(p_m value_m). With C the covariance of the
 * probabilities, `slopes` is C value, the way they move with the average, and `variance` is value' C value. Both are 0
 * for a result that has not measured that noise.
 */
export function trainingSlopes(
  { trainingNoise }: SelectionResult,
  values: readonly number[],
): { slopes: number[]; variance: number } {
  const times = (row: readonly number[]): number => sum(row.map((entry, model) => entry * values[model]));
  const slopes = trainingNoise ? trainingNoise.covariance.map(times) : values.map(() => 0);
  return { slopes, variance: Math.max(0, times(slopes)) };
}
