/* The selection's own Monte Carlo noise, carried into a chance: another seed would weigh the models differently. */
import { sum } from '../../numeric/sample';
import type { SelectionResult } from '../../selection/result';
import { trainingSlopes } from '../../selection/training-noise';
import { totalWeight } from '../posterior-draws';
import { summarize, type Reading, type Summary } from './chances';

/** The interval spans model probabilities that move the chance by so many standard errors either way. */
const REACH = 2;

/** As {@link summarize}, with that noise in the error and the interval, if the result has measured it. */
export function summarizeWithNoise(
  result: SelectionResult,
  readings: readonly Reading[],
  level: number,
): Summary {
  const summary = summarize(readings, level);
  if (!result.trainingNoise) return summary;
  const total = totalWeight(readings);
  const offset = ({ value, weight }: Reading): number => weight * (value - summary.probability);
  const byModel = result.models.map((_, model) => readings.filter((reading) => reading.model === model));
  const weights = byModel.map(totalWeight);
  // The chance is a weighted mean over these readings, so its slope in a model's probability is this.
  const gradient = byModel.map((own, model) =>
    own.length > 0 ? sum(own.map(offset)) / weights[model] / total : 0,
  );
  const { slopes, variance } = trainingSlopes(result, gradient);
  const spread = sum(
    readings.map(({ value, weight, variance }) => weight * ((value - summary.probability) ** 2 - variance)),
  );
  const ofSampler = Math.max(0, spread) / total ** 2 / result.effectiveSize;

  const shifted = (variance > 0 ? [-REACH, REACH] : []).flatMap((errors) => {
    const factors = weights.map((weight, model) =>
      Math.max(0, 1 + (errors * slopes[model]) / Math.sqrt(variance) / weight),
    );
    const reweighted = readings.map((reading) => ({
      ...reading,
      weight: reading.weight * factors[reading.model],
    }));
    return totalWeight(reweighted) > 0 ? summarize(reweighted, level) : [];
  });
  return {
    ...summary,
    monteCarloError: Math.sqrt(summary.monteCarloError ** 2 + variance + ofSampler),
    lower: Math.min(summary.lower, ...shifted.map(({ lower }) => lower)),
    upper: Math.max(summary.upper, ...shifted.map(({ upper }) => upper)),
  };
}
