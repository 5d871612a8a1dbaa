/*
 * Every model sees a pair of sites through one number, their dissimilarity: the semivariogram for Brown-Resnick,
 * and 1 - correlation for the others.
 */
import { InputError } from '../validation/errors';
import { Metric } from './anisotropy';
import { complementOf, derivativesOf } from './correlation';
import type { Pairs } from './pairs';
import { FIELD_PARAMETERS, type FullParams, type ParameterName, type ParametricModel } from './parameters';
import { powerVariogram } from './power';
import type { Layout } from './sites';

export interface PairDissimilarities {
  values: Float64Array;
  /** How many slopes each pair has. */
  size: number;
  /** Pair by pair, in the order of {@link fieldParameters}. */
  slopes: Float64Array;
}

/** The parameters that act through the dissimilarity. */
export function fieldParameters({ parameters }: ParametricModel): readonly ParameterName[] {
  return parameters.includes('nugget') ? [...FIELD_PARAMETERS, 'nugget'] : FIELD_PARAMETERS;
}

/**
 * A nugget turns the dissimilarity d of distinct sites into `floor + scale d`. It shrinks a correlation by the factor
 * 1 - nugget, and does the same to exp(-semivariogram).
 */
export function nuggetEffect(
  { correlation }: ParametricModel,
  nugget: number,
): { floor: number; scale: number } {
  return correlation ? { floor: nugget, scale: 1 - nugget } : { floor: 0 - Math.log1p(-nugget), scale: 1 };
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

function withoutNugget(model: ParametricModel, h: number, smooth: number): number {
  if (!model.correlation) return powerVariogram.value(h, smooth);
  return checkComplement(model, complementOf(model.correlation, h, smooth), h, smooth);
}

/** That of two distinct sites, to full relative precision, as likelihoods need it. */
export function dissimilarityAt(model: ParametricModel, h: number, { smooth, nugget }: FullParams): number {
  const { floor, scale } = nuggetEffect(model, nugget);
  return floor + scale * withoutNugget(model, h, smooth);
}

/** In the order (1, 0), (2, 0), (2, 1), ..., to the absolute precision that a covariance can hold. */
export function listDissimilarities(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  list: Float64Array,
): void {
  const { correlation } = model;
  const { smooth } = params;
  const { floor, scale } = nuggetEffect(model, params.nugget);
  const metric = new Metric(params);
  for (let first = 0, pair = 0; first < layout.count; first++) {
    for (let second = 0; second < first; second++) {
      const h = metric.distance(layout, first, second);
      const value = correlation
        ? checkComplement(model, 1 - correlation.value(h, smooth), h, smooth)
        : powerVariogram.value(h, smooth);
      list[pair++] = floor + scale * value;
    }
  }
}

/** The same, as a symmetric sites x sites matrix. */
export function fillDissimilarities(
  model: ParametricModel,
  params: FullParams,
  layout: Layout,
  matrix: Float64Array,
): void {
  const { count } = layout;
  const list = new Float64Array((count * (count - 1)) / 2);
  listDissimilarities(model, params, layout, list);
  for (let first = 0, pair = 0; first < count; first++) {
    matrix[first * count + first] = 0;
    for (let second = 0; second < first; second++)
      matrix[first * count + second] = matrix[second * count + first] = list[pair++];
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
  const { floor, scale } = nuggetEffect(model, params.nugget);
  const gain = correlation ? -scale : scale;
  const size = fieldParameters(model).length;
  const values = new Float64Array(pairs.count);
  const slopes = new Float64Array(size * pairs.count);
  for (let pair = 0; pair < pairs.count; pair++) {
    const h = metric.distance(layout, pairs.first[pair], pairs.second[pair]);
    const bare = withoutNugget(model, h, smooth);
    values[pair] = floor + scale * bare;
    const outer = correlation ? derivativesOf(correlation, h, smooth) : powerVariogram.derivatives(h, smooth);
    const inner = metric.logDerivatives();
    const perLogDistance = gain * h * outer.distance;
    slopes[size * pair] = perLogDistance * inner.range;
    slopes[size * pair + 1] = gain * outer.smooth;
    slopes[size * pair + 2] = perLogDistance * inner.angle;
    slopes[size * pair + 3] = perLogDistance * inner.ratio;
    if (size > FIELD_PARAMETERS.length)
      slopes[size * pair + 4] = correlation ? 1 - bare : 1 / (1 - params.nugget);
  }
  return { values, size, slopes };
}
