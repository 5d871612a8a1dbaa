/*
 * Every model sees a pair of sites through one number, their dissimilarity: the semivariogram for Brown-Resnick,
 * and 1 - correlation for the others.
 */
import { InputError } from '../validation/errors';
import { Metric } from './anisotropy';
import { complementOf, derivativesOf } from './correlation';
import type { Pairs } from './pairs';
import type { FullParams, ParametricModel } from './parameters';
import { powerVariogram } from './power';
import type { Layout } from './sites';

/** The parameters that act through the dissimilarity, in the order of its slopes. */
export const SPATIAL_PARAMETERS = ['range', 'smooth', 'angle', 'ratio'] as const;

export interface PairDissimilarities {
  values: Float64Array;
  /** Four a pair, in the order of {@link SPATIAL_PARAMETERS}. */
  slopes: Float64Array;
}

function checkComplement(
  { correlation }: ParametricModel,
  complement: number,
  h: number,
  smooth: number,
): number {
  if (complement >= 0 && complement <= 2) return complement;
  throw new InputError(
    `The correlation "${correlation?.id}" must be from -1 to 1, got ${1 - complement} at h = ${h}, smooth = ${smooth}.`,
  );
}

/** To full relative precision, as likelihoods need it. */
export function dissimilarityAt(model: ParametricModel, h: number, smooth: number): number {
  if (!model.correlation) return powerVariogram.value(h, smooth);
  return checkComplement(model, complementOf(model.correlation, h, smooth), h, smooth);
}

/** Fills a symmetric sites x sites matrix, to the absolute precision that a covariance can hold. */
export function fillDissimilarities(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  matrix: Float64Array,
): void {
  const { correlation } = model;
  const { smooth } = params;
  const { count } = layout;
  const metric = new Metric(params);
  for (let first = 0; first < count; first++) {
    matrix[first * count + first] = 0;
    for (let second = 0; second < first; second++) {
      const h = metric.distance(layout, first, second);
      const value = correlation
        ? checkComplement(model, 1 - correlation.value(h, smooth), h, smooth)
        : powerVariogram.value(h, smooth);
      matrix[first * count + second] = value;
      matrix[second * count + first] = value;
    }
  }
}

/** Each pair's dissimilarity and its derivatives, for the chain rule. */
export function pairDissimilarities(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  pairs: Pairs,
): PairDissimilarities {
  const { correlation } = model;
  const { smooth } = params;
  const metric = new Metric(params);
  const sign = correlation ? -1 : 1;
  const values = new Float64Array(pairs.count);
  const slopes = new Float64Array(4 * pairs.count);
  for (let pair = 0; pair < pairs.count; pair++) {
    const h = metric.distance(layout, pairs.first[pair], pairs.second[pair]);
    values[pair] = dissimilarityAt(model, h, smooth);
    const outer = correlation ? derivativesOf(correlation, h, smooth) : powerVariogram.derivatives(h, smooth);
    const inner = metric.logDerivatives();
    const perLogDistance = sign * h * outer.distance;
    slopes[4 * pair] = perLogDistance * inner.range;
    slopes[4 * pair + 1] = sign * outer.smooth;
    slopes[4 * pair + 2] = perLogDistance * inner.angle;
    slopes[4 * pair + 3] = perLogDistance * inner.ratio;
  }
  return { values, slopes };
}
