import { weightedQuantile, type Weighted } from '../../numeric/weighted';
import { bandwidthOf, boundedDensity, mergeCopies } from '../../numeric/density';
import { midpoints } from '../../numeric/spacing';
import type { Distribution } from '../../random/distribution';
import { reviveDistribution } from '../../random/revive';
import type { SelectionResult, StoredModel } from '../result';
import { particlesOf } from './particles';

/** Points [value, density]. On a log scale the density is that of log10 of the value, so areas stay probabilities. */
export interface DensityCurves {
  posterior: number[][];
  prior: number[][];
}

const STEPS = 120;
/** The share of an unbounded prior that is left off each end of the axis. */
const PRIOR_TAIL = 0.005;

export function densityCurves(values: readonly Weighted[], prior?: Distribution): DensityCurves {
  const isLog = prior?.scale === 'log';
  const toAxis = (value: number): number => (isLog ? Math.log10(value) : value);
  const fromAxis = (at: number): number => (isLog ? 10 ** at : at);
  const points = mergeCopies(values.map(({ value, weight }) => ({ value: toAxis(value), weight })));
  const bounds = prior ? [0, 1].map((end) => toAxis(prior.quantile(end))) : [-Infinity, Infinity];
  const bulk = prior ? [PRIOR_TAIL, 1 - PRIOR_TAIL].map((end) => toAxis(prior.quantile(end))) : [];
  const bandwidth = points.length > 1 ? bandwidthOf(points) : (bulk[1] - bulk[0]) / 100 || 0.1;

  const [least, most] = [
    weightedQuantile(points, 0.001) - 3 * bandwidth,
    weightedQuantile(points, 0.999) + 3 * bandwidth,
  ];
  const from = Number.isFinite(bounds[0]) ? bounds[0] : Math.min(least, ...bulk);
  const to = Number.isFinite(bounds[1]) ? bounds[1] : Math.max(most, ...bulk);
  const grid = midpoints(from, to, STEPS);
  // A second grid over the posterior alone, which may be far narrower than the prior.
  const fine = [
    from,
    to,
    ...grid.filter((at) => at < least || at > most),
    ...midpoints(Math.max(from, least), Math.min(to, most), STEPS),
  ];
  const density = boundedDensity(points, bandwidth, bounds);
  const stretch = (at: number): number => (isLog ? fromAxis(at) * Math.LN10 : 1);
  return {
    posterior: fine.sort((left, right) => left - right).map((at) => [fromAxis(at), density(at)]),
    prior: prior
      ? grid.map((at) => [fromAxis(at), Math.exp(prior.logDensity(fromAxis(at))) * stretch(at)])
      : [],
  };
}

function massPoints(values: readonly Weighted[], prior: Distribution): DensityCurves {
  const posterior = mergeCopies(values).map(({ value, weight }) => [value, weight]);
  return { posterior, prior: posterior.map(([value]) => [value, Math.exp(prior.logDensity(value))]) };
}

/** A parameter's posterior and prior, on the prior's scale. Those of an integer are probabilities, not densities. */
export function parameterDensities(
  result: SelectionResult,
  model: StoredModel,
  name: string,
): DensityCurves & { scale: 'linear' | 'log' | 'integer' } {
  const stored = model.prior[name];
  const prior = stored ? reviveDistribution(stored) : undefined;
  const values = particlesOf(result, model.id).map(({ params, weight }) => ({ value: params[name], weight }));
  if (prior?.integer) return { ...massPoints(values, prior), scale: 'integer' };
  return { ...densityCurves(values, prior), scale: prior?.scale === 'log' ? 'log' : 'linear' };
}
