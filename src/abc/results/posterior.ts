import { sortByValue, weightedMeanAndSd, weightedQuantile } from '../../numeric/weighted';
import { normalize } from '../engine/particles';
import type { Particle } from '../engine/particles';

/** The posterior of one parameter given its model, in the parameter's own units. */
export interface ParameterSummary {
  /** The weighted mean. */
  mean: number;
  /** The weighted standard deviation. */
  sd: number;
  /** The weighted median. */
  median: number;
  /** The lower end of the equal-tailed credible interval. */
  lower: number;
  /** Its upper end. */
  upper: number;
  /** The mean of the natural logarithm, for a parameter whose prior has `scale: 'log'`. */
  logMean?: number;
  /** The standard deviation of that logarithm. */
  logSd?: number;
}

/** Summaries by model and parameter. A model without particles has an empty table. */
export type PosteriorTable = Record<string, Record<string, ParameterSummary>>;

function summarizeParameter(
  particles: Particle[],
  name: string,
  isLog: boolean,
  level: number,
): ParameterSummary {
  const sorted = sortByValue(particles.map(({ params, weight }) => ({ value: params[name], weight })));
  const summary = {
    ...weightedMeanAndSd(sorted),
    median: weightedQuantile(sorted, 0.5),
    lower: weightedQuantile(sorted, (1 - level) / 2),
    upper: weightedQuantile(sorted, (1 + level) / 2),
  };
  if (!isLog || !(sorted[0].value > 0)) return summary;
  const { mean, sd } = weightedMeanAndSd(
    sorted.map(({ value, weight }) => ({ value: Math.log(value), weight })),
  );
  return { ...summary, logMean: mean, logSd: sd };
}

/** `scales` are those of each model's priors, in the order of `names`. */
export function posteriorTable(
  particles: readonly Particle[],
  models: readonly { id: string; names: string[]; scales?: ('linear' | 'log')[] }[],
  level: number,
): PosteriorTable {
  return Object.fromEntries(
    models.map(({ id, names, scales }) => {
      const own = normalize(particles.filter(({ model }) => model === id));
      const summaries = (own.length > 0 ? names : []).map((name, axis) => [
        name,
        summarizeParameter(own, name, scales?.[axis] === 'log', level),
      ]);
      return [id, Object.fromEntries(summaries)];
    }),
  );
}
