/*
 * Unbiased estimators of the chance that at least k sites exceed their thresholds, for every k at once, whose
 * relative error does not grow with the return period.
 */
import type { FullParams, ParametricModel } from '../../correlation/parameters';
import type { Layout } from '../../correlation/sites';
import { indices } from '../../numeric/sample';
import type { Random } from '../../random/generator';

/** What is counted. */
export interface Event {
  /** The counted sites come first. */
  layout: Layout;
  counted: number;
  /** A site that must exceed as well, or -1. */
  given: number;
}

/** Writes one estimate for each k - 1 into `out`, which comes zeroed. `year` is a plain simulated year. */
export type Estimator = (year: Float64Array, out: Float64Array) => void;

/** `thresholds` are unit Frechet, and at least one is finite. */
export type EstimatorFactory = (
  model: ParametricModel,
  params: FullParams,
  event: Event,
  thresholds: Float64Array,
  random: Random,
) => Estimator;

/** Sites to tilt towards, each as often as it is listed: half of the time the given one. */
export function listAnchors({ layout, given }: Event, thresholds: Float64Array): [number[], Float64Array] {
  const reachable = indices(layout.count).filter((site) => thresholds[site] < Infinity);
  const anchors = given < 0 ? reachable : reachable.flatMap((site) => [site, given]);
  const shares = new Float64Array(layout.count);
  for (const site of anchors) shares[site] += 1 / anchors.length;
  return [anchors, shares];
}
