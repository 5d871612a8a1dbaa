/* What a family's rare-event estimator is asked, and what it gives. */
import type { FullParams, ParametricModel } from '../../correlation/parameters';
import type { Layout } from '../../correlation/sites';
import { indices } from '../../numeric/sample';
import type { Random } from '../../random/generator';
import type { Columns } from '../../validation/table';

/** What is counted. */
export interface Event {
  /** The counted sites come first. */
  layout: Layout;
  counted: number;
  /** A site that must exceed as well, or -1. */
  given: number;
}

export interface RareSetting {
  model: ParametricModel;
  params: FullParams;
  event: Event;
  /** Unit Frechet, one a site. At least one is finite, and so is that of the given site. */
  thresholds: Float64Array;
  random: Random;
  /** Fills `out` with plain years of a part of the model, at the same parameters and sites. */
  drawYears(part: ParametricModel, out: Columns): void;
}

/** Gives independent, unbiased estimates of the chance that at least k sites exceed, for every k at once. */
export interface Estimator {
  /** How many plain simulated years one estimate uses up. */
  years: number;
  /** Adds the estimate for k to `out[k - 1]`. `plain` holds those years of the model, one after another. */
  estimate(plain: Float64Array, out: Float64Array): void;
}

export type EstimatorFactory = (setting: RareSetting) => Estimator;

/** The chance of exceeding a unit Frechet value. */
export function chanceAbove(threshold: number): number {
  return -Math.expm1(-1 / threshold);
}

/** Sites to tilt towards. */
export interface Anchors {
  /** Each site's chance of being picked. */
  shares: Float64Array;
  pick(): number;
}

/** Any site that can exceed, and half of the time the given one. */
export function anchorsOf({ event: { layout, given }, thresholds, random }: RareSetting): Anchors {
  const reachable = indices(layout.count).filter((site) => thresholds[site] < Infinity);
  const anchors = given < 0 ? reachable : reachable.flatMap((site) => [site, given]);
  const shares = new Float64Array(layout.count);
  for (const site of anchors) shares[site] += 1 / anchors.length;
  return { shares, pick: () => anchors[Math.floor(random() * anchors.length)] };
}
