/*
 * Student's t distribution in the hyperbolic angle phi = asinh(x / sqrt(dof)), where nothing overflows even though
 * x reaches 1e245 at dof 0.08. For phi >= 0:
 *
 *   density of phi = peak * cosh(phi)^-dof
 *   upper tail     = factor(y) * cosh(phi)^-dof,    y = (1 - tanh phi) / 2
 *   factor(y)      = peak / dof * 2F1(dof, 1; dof/2 + 1; y)
 *
 * The series has positive terms and y <= 1/2, and it can be differentiated in dof term by term.
 */
import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';

export interface Student {
  dof: number;
  /** The density of phi at 0: 1 / Beta(dof/2, 1/2). */
  peak: number;
  /** d log(peak) / d dof */
  peakSlope: number;
}

/** A value with its derivative in the degrees of freedom. */
export interface WithSlope {
  value: number;
  slope: number;
}

export function student(dof: number): Student {
  return {
    dof,
    peak: Math.exp(gammaln((dof + 1) / 2) - gammaln(dof / 2)) / Math.sqrt(Math.PI),
    peakSlope: (digamma((dof + 1) / 2) - digamma(dof / 2)) / 2,
  };
}

export function tailFactor({ dof, peak, peakSlope }: Student, y: number): WithSlope {
  let term = 1;
  let total = 1;
  let termLogSlope = 0;
  let totalSlope = 0;
  for (let k = 0; term > 1e-17 * total; k++) {
    const rising = dof + k;
    const inverse = 1 / (rising * (dof / 2 + 1 + k));
    term *= y * rising * rising * inverse;
    termLogSlope += (1 + k / 2) * inverse;
    total += term;
    totalSlope += term * termLogSlope;
  }
  const scale = peak / dof;
  return { value: scale * total, slope: scale * (totalSlope + total * (peakSlope - 1 / dof)) };
}

export function logCosh(phi: number): number {
  const size = Math.abs(phi);
  return size < 1 ? Math.log1p(2 * Math.sinh(size / 2) ** 2) : size + Math.log((1 + Math.exp(-2 * size)) / 2);
}

function tailFactorAt(distribution: Student, phi: number): WithSlope {
  return tailFactor(distribution, 1 / (1 + Math.exp(2 * phi)));
}

/** log P(angle > phi) for phi >= 0, and its derivative in dof at fixed phi. */
export function logTail(distribution: Student, phi: number): WithSlope {
  const factor = tailFactorAt(distribution, phi);
  const level = logCosh(phi);
  return {
    value: Math.log(factor.value) - distribution.dof * level,
    slope: factor.slope / factor.value - level,
  };
}

/** The phi >= 0 whose upper tail has the given log, and its derivative in dof. */
export function tailAngle(distribution: Student, logProbability: number): WithSlope {
  const { dof, peak } = distribution;
  // The log tail is concave, so Newton's method converges from anywhere.
  let phi = 0;
  for (let iteration = 0; iteration < 100; iteration++) {
    const factor = tailFactorAt(distribution, phi).value;
    const step = ((Math.log(factor) - dof * logCosh(phi) - logProbability) * factor) / peak;
    phi = Math.max(0, phi + step);
    if (Math.abs(step) <= 1e-10 * phi + 1e-15) break;
  }
  const factor = tailFactorAt(distribution, phi);
  return { value: phi, slope: (factor.slope - logCosh(phi) * factor.value) / peak };
}

export function studentCdf(x: number, dof: number): number {
  const tail = Math.exp(logTail(student(dof), Math.asinh(Math.abs(x) / Math.sqrt(dof))).value);
  return x < 0 ? tail : 1 - tail;
}

/** The signed angle at the probability exp(-1/z) of a unit Frechet value, and its derivative in dof. */
export function frechetAngle(distribution: Student, z: number): WithSlope {
  if (1 / z < Math.LN2) return tailAngle(distribution, Math.log(-Math.expm1(-1 / z)));
  const { value, slope } = tailAngle(distribution, -1 / z);
  return { value: -value, slope: -slope };
}

/** For a probability of at least a half. */
export function studentQuantile(probability: number, dof: number): number {
  return Math.sqrt(dof) * Math.sinh(tailAngle(student(dof), Math.log(1 - probability)).value);
}
