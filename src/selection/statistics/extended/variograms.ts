/*
 * Gaussian likelihoods as dot products. For a field with a given variogram and an unknown mean each year, the
 * quadratic form of the likelihood is Q = sum over pairs of w (a - b)^2, where -w is the pair's entry of the precision
 * matrix. With the variance profiled out, and w scaled to a unit determinant, the smallest Q is the likeliest variogram.
 */
import type { Groups } from './geometry';

/** nugget + h^exponent, which levels off beyond `range` as the powered exponential does. */
export interface Shape {
  exponent: number;
  range: number;
  nugget: number;
}

/** Ranks are rounded values, so even a smooth field shows a nugget. */
export function listShapes(): Shape[] {
  return [
    [0.7, 1, 0.02],
    [0.25, Infinity, 0.01],
    [0.7, Infinity, 0.01],
    [1.1, Infinity, 0.005],
    [1.5, Infinity, 0.005],
    [1.9, Infinity, 0.01],
    [1.9, Infinity, 0.1],
    [1.5, Infinity, 0.7],
    [1.3, 0.6, 0.01],
    [1.9, 0.7, 0.03],
    [1, 0.2, 0.02],
    [1.8, 0.25, 0.05],
    [1.3, 0.07, 0.05],
  ].map(([exponent, range, nugget]) => ({ exponent, range, nugget }));
}

export function semivariances(distances: Float64Array, { exponent, range, nugget }: Shape): Float64Array {
  return range === Infinity
    ? distances.map((distance) => nugget + distance ** exponent)
    : distances.map((distance) => nugget - Math.expm1(-((distance / range) ** exponent)));
}

/** Turns the lower triangle of a positive definite matrix into that of minus its inverse. Returns its log determinant. */
function sweep(matrix: Float64Array, size: number): number {
  const line = new Float64Array(size);
  let logDeterminant = 0;
  for (let pivot = 0; pivot < size; pivot++) {
    const diagonal = matrix[pivot * size + pivot];
    logDeterminant += Math.log(diagonal);
    for (let other = 0; other < size; other++) {
      const cell = Math.max(pivot, other) * size + Math.min(pivot, other);
      line[other] = other === pivot ? -1 : matrix[cell];
      matrix[cell] = 0;
    }
    for (let row = 0; row < size; row++) {
      const factor = line[row] / diagonal;
      for (let column = 0; column <= row; column++) matrix[row * size + column] -= factor * line[column];
    }
  }
  return logDeterminant;
}

/** The weights w of the pairs, from their semivariances. Independent values of variance 1 give Q = 1 on average. */
export function precisionWeights({ members }: Groups, semivariance: Float64Array): Float64Array {
  const weights = new Float64Array(semivariance.length);
  let [start, contrasts, logDeterminant] = [0, 0, 0];
  for (const { length } of members) {
    // The covariance of the differences from the group's first site; row r is that of site r + 1.
    const size = length - 1;
    const pairOf = (row: number, column: number): number => start + (row * (row + 1)) / 2 + column + 1;
    const matrix = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        const between = column < row ? semivariance[pairOf(row, column)] : 0;
        matrix[row * size + column] =
          semivariance[pairOf(row, -1)] + semivariance[pairOf(column, -1)] - between;
      }
    }
    logDeterminant += sweep(matrix, size) - Math.log(length);
    for (let row = 0; row < size; row++) {
      weights[pairOf(row, -1)] -= matrix[row * size + row];
      for (let column = 0; column < row; column++) {
        const entry = (weights[pairOf(row, column)] = matrix[row * size + column]);
        weights[pairOf(row, -1)] -= entry;
        weights[pairOf(column, -1)] -= entry;
      }
    }
    start += (size * length) / 2;
    contrasts += size;
  }
  const scale = Math.exp(logDeterminant / contrasts) / contrasts;
  return weights.map((weight) => weight * scale);
}
