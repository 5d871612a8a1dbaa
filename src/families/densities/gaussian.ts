// The Gaussian copula's densities. kernels/likelihood/gaussian.ts is the tuned twin of the bivariate one.
import { dot } from '../../numeric/dense';
import { LOG_ROOT_TWO_PI, normalLogDensity } from '../../numeric/normal';
import { sum } from '../../numeric/sample';
import { frechetToNormal } from '../margins';
import type { FullDensity, PairDensity, Term } from './density';

/** The log Frechet density at z, less the log normal density at the same rank. */
function logJacobian(z: number, normal: number): number {
  return -1 / z - 2 * Math.log(z) - normalLogDensity(normal);
}

/** The bivariate normal density at the correlation 1 - d. */
function gaussianTerm(x1: number, x2: number, d: number): Term {
  const determinant = d * (2 - d);
  const form = (x1 - x2) ** 2 / (2 * d) + (x1 + x2) ** 2 / (2 * (2 - d));
  const formSlope = (2 * (d * d * x1 * x2 - (1 - d) * (x1 - x2) ** 2)) / determinant ** 2;
  return [-2 * LOG_ROOT_TWO_PI - (Math.log(determinant) + form) / 2, (d - 1) / determinant - formSlope / 2];
}

export function gaussianDensity(): PairDensity {
  return {
    parts: 2,
    margin: { transform: frechetToNormal, logJacobian },
    bind: (values) => (first, second, d) => gaussianTerm(values[first], values[second], d),
    tuned: { pair: 'gaussianPair' },
  };
}

export function gaussianFullDensity(): FullDensity {
  return (row, inverse) => {
    const normals = row.map(frechetToNormal);
    const pull = inverse.map((line) => dot(line, normals));
    const margins = sum(row.map((z, site) => logJacobian(z, normals[site]) - LOG_ROOT_TWO_PI));
    return { logDensity: margins - dot(pull, normals) / 2, ownSlopes: [], pull };
  };
}
