/*
 * The bivariate log densities on unit Frechet margins, one year at a time: the plain version of kernels/likelihood.
 *
 * A max-stable pair with z1 <= z2 has the exponent V = F(w)/z1 + F(v)/z2 and the density
 * exp(-V) (F(w) F(v) + joint) / (z1 z2)^2. When v < 0 both F(v) and `joint` can underflow, so their common factor,
 * the density at v, is taken out and carried as a logarithm.
 */
import { millsRatio, normalLogDensity } from '../numeric/normal';
import { frechetAngle, logCosh, tailFactor, type Student } from '../numeric/student';

/** A log density, and its slopes in the pair's dissimilarity and in the degrees of freedom. */
export type Term = [logDensity: number, slope: number, dofSlope: number];

export function brownResnickTerm(first: number, second: number, semivariogram: number): Term {
  const [low, high] = first < second ? [first, second] : [second, first];
  const a = Math.sqrt(2 * semivariogram);
  const gap = Math.log(high / low) / a;
  const [w, v] = [a / 2 + gap, a / 2 - gap];
  const densityW = Math.exp(normalLogDensity(w));
  const cdfW = 1 - densityW * millsRatio(w);

  const logScale = v < 0 ? normalLogDensity(v) : 0;
  const densityV = Math.exp(normalLogDensity(v) - logScale);
  const cdfV = v < 0 ? millsRatio(-v) : 1 - densityV * millsRatio(v);
  const joint = (low * densityV) / a;
  const total = cdfW * cdfV + joint;

  const exponent = cdfW / low + (Math.exp(logScale) * cdfV) / high;
  const totalSlope = (densityW * v * cdfV + cdfW * densityV * w - joint * (1 + w * v)) / a;
  return [
    logScale + Math.log(total) - exponent - 2 * Math.log(low * high),
    (totalSlope / total - densityW / low) / a,
    0,
  ];
}

/**
 * F is Student's with dof + 1 degrees of freedom, and w and v are its hyperbolic angles. With u = log(z2/z1) / dof,
 * q = exp(-u), d = 1 - correlation, D = d (2 - d) and T = (1 - q)^2 + 2 d q:
 *
 *   tanh w = (1 - q + d q) / sqrt(T)     cosh v = sqrt(T / D)     dw/dd = tanh v / D     dw/du = 1 / sqrt(T)
 *   tanh v = (d - 1 + q) / sqrt(T)       cosh w = cosh v / q      dv/dd = tanh w / D     dv/du = -q / sqrt(T)
 */
export function extremalTTerm(first: number, second: number, d: number, dof: number, raised: Student): Term {
  const [low, high] = first < second ? [first, second] : [second, first];
  const { dof: m, peak, peakSlope } = raised;
  const u = Math.log(high / low) / dof;
  const [q, rest] = [Math.exp(-u), -Math.expm1(-u)];
  const determinant = d * (2 - d);
  const root = Math.sqrt(rest * rest + 2 * d * q);
  const [tanhW, tanhV] = [(rest + d * q) / root, (d - rest) / root];
  const logCoshV = Math.log((root * root) / determinant) / 2;

  const powerW = Math.exp(-m * (logCoshV + u));
  const factorW = tailFactor(raised, Math.max(0, 1 - tanhW) / 2);
  const cdfW = 1 - powerW * factorW.value;
  const slopeW = (peak * powerW * tanhV) / determinant;
  const dofSlopeW = powerW * ((logCoshV + u) * factorW.value - factorW.slope - (peak * u) / (dof * root));

  const isBelow = tanhV < 0;
  const logScale = isBelow ? -m * logCoshV : 0;
  const powerV = Math.exp(-m * logCoshV - logScale);
  const factorV = tailFactor(raised, Math.max(0, 1 - Math.abs(tanhV)) / 2);
  const cdfV = isBelow ? factorV.value : 1 - powerV * factorV.value;
  const slopeV = (peak * powerV * tanhW) / determinant;
  const tailSlopeV = factorV.slope - logCoshV * factorV.value;
  const dofSlopeV = powerV * ((isBelow ? tailSlopeV : -tailSlopeV) + (peak * u * q) / (dof * root));

  const joint = (low * peak * powerV * q) / (dof * root);
  const jointSlope = (-m * tanhV * tanhW) / determinant - q / (root * root);
  const jointDofSlope = peakSlope - 1 / dof - logCoshV - (u / dof) * (((m + 1) * q * tanhV) / root - 1);

  const total = cdfW * cdfV + joint;
  const weightV = Math.exp(logScale) / high;
  const [perCdfW, perCdfV, share] = [cdfV / total - 1 / low, cdfW / total - weightV, joint / total];
  return [
    logScale + Math.log(total) - cdfW / low - weightV * cdfV - 2 * Math.log(low * high),
    perCdfW * slopeW + perCdfV * slopeV + share * jointSlope,
    perCdfW * dofSlopeW + perCdfV * dofSlopeV + share * jointDofSlope,
  ];
}

/** One unit Frechet value as the t copula sees it. */
export interface CopulaCell {
  /** The Student value is sqrt(dof) sinh(angle). */
  angle: number;
  angleSlope: number;
  /** The log Frechet density less the log Student density, without the latter's constant. */
  margin: number;
  marginSlope: number;
}

export function copulaCell(z: number, distribution: Student): CopulaCell {
  const { value: angle, slope: angleSlope } = frechetAngle(distribution, z);
  const power = distribution.dof + 1;
  return {
    angle,
    angleSlope,
    margin: power * logCosh(angle) - 1 / z - 2 * Math.log(z),
    marginSlope: logCosh(angle) + power * Math.tanh(angle) * angleSlope,
  };
}

/** sinh(angle) and its slope in dof, both over exp(shift), so that neither they nor their squares overflow. */
export function shiftedValue(
  { angle, angleSlope }: CopulaCell,
  shift: number,
): [value: number, slope: number] {
  const half = Math.exp(Math.abs(angle) - shift) / 2;
  const rest = -Math.expm1(-2 * Math.abs(angle));
  return [Math.sign(angle) * half * rest, half * (2 - rest) * angleSlope];
}

export function copulaTerm(first: CopulaCell, second: CopulaCell, d: number, distribution: Student): Term {
  const { dof, peak, peakSlope } = distribution;
  const shift = Math.max(Math.abs(first.angle), Math.abs(second.angle));
  const [x1, slope1] = shiftedValue(first, shift);
  const [x2, slope2] = shiftedValue(second, shift);
  const determinant = d * (2 - d);

  // 1 + x' R^-1 x, over exp(2 shift)
  const form = Math.exp(-2 * shift) + (x1 - x2) ** 2 / (2 * d) + (x1 + x2) ** 2 / (2 * (2 - d));
  const logForm = 2 * shift + Math.log(form);
  const formSlope = (2 * (d * d * x1 * x2 - (1 - d) * (x1 - x2) ** 2)) / determinant ** 2;
  const formDofSlope = ((x1 - x2) * (slope1 - slope2)) / d + ((x1 + x2) * (slope1 + slope2)) / (2 - d);

  const power = dof / 2 + 1;
  const constant = Math.log(dof / (2 * Math.PI * peak * peak)) - Math.log(determinant) / 2;
  return [
    constant - power * logForm + first.margin + second.margin,
    (d - 1) / determinant - (power * formSlope) / form,
    1 / dof -
      2 * peakSlope -
      logForm / 2 -
      (power * formDofSlope) / form +
      first.marginSlope +
      second.marginSlope,
  ];
}
