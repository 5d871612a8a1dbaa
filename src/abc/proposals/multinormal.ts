import { cholesky, type Triangle } from '../../numeric/dense';
import { LOG_ROOT_TWO_PI, normalCdf } from '../../numeric/normal';
import { isLogScale, type AbcParams, type ModelPrior } from '../engine/problem';
import type { ProposalDensity } from './proposal';

/** A normal distribution of a model's parameters, each on its prior's scale. */
export interface Multinormal {
  mean: number[];
  covariance: number[][];
}

/** The lower Cholesky factor, or `null` if singular. The test is relative, so units do not matter. */
export function factorOf(covariance: number[][]): Triangle | null {
  return cholesky(covariance.length, (row, column) => covariance[row][column]) ?? null;
}

export function toPoint(params: AbcParams, { names, distributions }: ModelPrior): number[] {
  return names.map((name, axis) => (isLogScale(distributions[axis]) ? Math.log(params[name]) : params[name]));
}

/** The mean and covariance of points whose weights sum to 1. */
export function weightedMoments(points: number[][], weights: ArrayLike<number>): Multinormal {
  // Measuring from one of the points keeps the digits of a parameter that varies only in its last few.
  const origin = points[0];
  const size = origin.length;
  const shift = origin.map(() => 0);
  const covariance = origin.map(() => origin.map(() => 0));
  points.forEach((point, index) => {
    for (let axis = 0; axis < size; axis++) shift[axis] += weights[index] * (point[axis] - origin[axis]);
  });
  points.forEach((point, index) => {
    for (let row = 0; row < size; row++) {
      const deviation = weights[index] * (point[row] - origin[row] - shift[row]);
      for (let column = 0; column <= row; column++) {
        covariance[row][column] += deviation * (point[column] - origin[column] - shift[column]);
      }
    }
  });
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) covariance[column][row] = covariance[row][column];
  }
  return { mean: origin.map((value, axis) => value + shift[axis]), covariance };
}

/**
 * Draws each parameter from its normal distribution given those before it. An integer is rounded at once and
 * later parameters are conditioned on the rounded value, so the joint density is exact in any mix of kinds.
 */
export function multinormalDensity({ mean, covariance }: Multinormal, model: ModelPrior): ProposalDensity {
  const { names, distributions } = model;
  const factor = factorOf(covariance)!;
  const isLog = distributions.map(isLogScale);
  const isInteger = distributions.map(({ integer }) => integer);
  const sds = factor.map((row, axis) => row[axis]);
  const logConstants = sds.map((sd) => -Math.log(sd) - LOG_ROOT_TWO_PI);
  const residuals = new Float64Array(names.length);

  function conditionalShift(axis: number): number {
    let shift = 0;
    for (let earlier = 0; earlier < axis; earlier++) shift += factor[axis][earlier] * residuals[earlier];
    return shift;
  }

  return {
    sample(random) {
      const params: AbcParams = {};
      for (let axis = 0; axis < names.length; axis++) {
        const shift = conditionalShift(axis);
        const drawn = mean[axis] + (shift + sds[axis] * random.normal());
        const value = isInteger[axis] ? Math.round(drawn) + 0 : drawn;
        residuals[axis] = (value - mean[axis] - shift) / sds[axis];
        params[names[axis]] = isLog[axis] ? Math.exp(value) : value;
      }
      return params;
    },
    logDensity(params) {
      let total = 0;
      for (let axis = 0; axis < names.length; axis++) {
        const value = isLog[axis] ? Math.log(params[names[axis]]) : params[names[axis]];
        const residual = (value - mean[axis] - conditionalShift(axis)) / sds[axis];
        residuals[axis] = residual;
        if (isInteger[axis]) {
          const [tail, half] = [-Math.abs(residual), 0.5 / sds[axis]];
          total += Math.log(normalCdf(tail + half) - normalCdf(tail - half));
        } else {
          total += logConstants[axis] - (residual * residual) / 2 - (isLog[axis] ? value : 0);
        }
      }
      return total;
    },
  };
}
