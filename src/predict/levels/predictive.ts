/*
 * An estimated level is passed more often than its period says, since an underestimate adds more to the chance than an
 * overestimate takes away. The predictive level x solves mean(1 - F(x; parameters)) = 1 / period, the mean being over
 * the parameters' uncertainty.
 */
import type { Drift } from '../../margins/drift';
import { fromGumbel, toGumbel, type GevParams } from '../../margins/gev';
import type { Scores } from '../../margins/network/posterior';
import { normalPoints } from '../../numeric/even-points';
import { findRoot } from '../../numeric/root';
import { quantileOfSorted, sum } from '../../numeric/sample';
import type { Estimate } from '../../stations/tail';
import { chanceOf } from '../common';
import type { Source } from '../source';

const POINTS = 1024;

/** For any station, evenly spread draws of its GEV. The n-th draw is the same parameters in every climate. */
export function plausibleMargins(source: Source): (site: number, change: number) => GevParams[] {
  const posterior = source.posterior();
  const points = normalPoints(POINTS, 5);
  const drifts: (Drift | undefined)[] = points.map((point) => posterior.driftAt(point[3], point[4]));
  const scores = points.map(([shape, width, height]): Scores => [shape, width, height]);
  return (site, change) => scores.map((own, point) => posterior.marginAt(site, own)(drifts[point], change));
}

/** The equal-tailed interval of draws, stretched if need be to hold the estimate. */
export function intervalOfDraws(estimate: number, draws: readonly number[], level: number): Estimate {
  const sorted = Float64Array.from(draws).sort();
  const [lower, upper] = [(1 - level) / 2, (1 + level) / 2].map((share) => quantileOfSorted(sorted, share));
  return { estimate, lower: Math.min(lower, estimate), upper: Math.max(upper, estimate) };
}

/** It lies between the least and the greatest of the draws' own levels, and so is finite. */
export function predictiveLevel(
  draws: readonly GevParams[],
  gumbel: number,
  weights?: readonly number[],
): number {
  const levels = Float64Array.from(draws, (margin) => fromGumbel(gumbel, margin)).sort();
  const [least, middle, most] = [levels[0], quantileOfSorted(levels, 0.5), levels[levels.length - 1]];
  if (least === most) return least;
  const unit = quantileOfSorted(levels, 0.75) - quantileOfSorted(levels, 0.25) || most - least;
  const target = chanceOf(gumbel) * (weights ? sum(weights) : draws.length);
  const valueAt = (step: number): number => middle + unit * Math.sinh(step);
  function excess(step: number): number {
    const value = valueAt(step);
    let total = 0;
    for (let index = 0; index < draws.length; index++)
      total += (weights?.[index] ?? 1) * chanceOf(toGumbel(value, draws[index]));
    return Math.log(total / target);
  }
  const atMiddle = excess(0);
  const end = Math.asinh(((atMiddle > 0 ? most : least) - middle) / unit);
  return valueAt(findRoot(excess, [end, excess(end)], [0, atMiddle], 1e-6));
}
