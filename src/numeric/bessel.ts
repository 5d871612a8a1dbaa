import gammaln from '@stdlib/math-base-special-gammaln';

/** Bessel K at two neighbouring orders, times (x/2)^order e^shift. That scaling neither overflows nor underflows. */
export interface ScaledBessel {
  /** 0 for small x, where no scaling is needed, and x beyond. */
  shift: number;
  /** (x/2)^order e^shift K_order(x) */
  value: number;
  /** (x/2)^(order + 1) e^shift K_(order - 1)(x), which is -x/2 times the slope of (x/2)^order K_order(x), so scaled. */
  lower: number;
}

const EULER_GAMMA = 0.5772156649015329;
const ODD_ZETA = [
  1.2020569031595942, 1.03692775514337, 1.008349277381923, 1.0020083928260821, 1.0004941886041194,
];
const SERIES_LIMIT = 2;
const SERIES_TERMS = 14;
const NODES = 22;

/**
 * K at an order is climbed to, in whole steps, from the orders mu and mu + 1 with |mu| <= 1/2. These are the places of
 * all that depends on the order alone, in the array that kernels/simulate/matern.ts reads too.
 */
export const BESSEL_LAYOUT = {
  mu: 0,
  steps: 1,
  coshWeight: 2,
  sinhWeight: 3,
  halfGammaPlus: 4,
  halfGammaMinus: 5,
  divisors: 6,
  chebyshev: 6 + SERIES_TERMS,
  length: 6 + SERIES_TERMS + 2 * NODES,
} as const;

/** The odd part of log Gamma(1 + mu), over mu; by its Taylor series where the difference would cancel. */
function oddLogGammaOverMu(mu: number): number {
  if (Math.abs(mu) >= 0.05) return (gammaln(1 + mu) - gammaln(1 - mu)) / (2 * mu);
  return ODD_ZETA.reduce((total, zeta, k) => total - (zeta * mu ** (2 * k + 2)) / (2 * k + 3), -EULER_GAMMA);
}

/** sinh(x) / x for |x| <= 0.1. */
function smallSinhRatio(x: number): number {
  const squared = x * x;
  return 1 + squared * (1 / 6 + squared * (1 / 120 + squared * (1 / 5040 + squared / 362880)));
}

function prepareSeries(mu: number, constants: Float64Array): void {
  const odd = oddLogGammaOverMu(mu);
  const even = mu === 0 ? 1 : Math.sqrt((Math.PI * mu) / Math.sin(Math.PI * mu));
  constants[BESSEL_LAYOUT.coshWeight] = even * (mu === 0 ? odd : Math.sinh(odd * mu) / mu);
  constants[BESSEL_LAYOUT.sinhWeight] = even * Math.cosh(odd * mu);
  constants[BESSEL_LAYOUT.halfGammaPlus] = (even * Math.exp(odd * mu)) / 2;
  constants[BESSEL_LAYOUT.halfGammaMinus] = (even * Math.exp(-odd * mu)) / 2;
  for (let k = 1; k < SERIES_TERMS; k++) constants[BESSEL_LAYOUT.divisors + k] = 1 / (k * (k * k - mu * mu));
}

/** Temme's (1975) series, for x <= 2. Writes (x/2)^order K_order(x) at the orders mu and mu + 1. */
function sumSeries(constants: Float64Array, x: number, out: Float64Array): void {
  const mu = constants[BESSEL_LAYOUT.mu];
  const logarithm = Math.log(2 / x);
  const sigma = mu * logarithm;
  const growth = Math.exp(sigma);
  const decay = 1 / growth;
  const sinhOverMu = Math.abs(sigma) > 0.1 ? (growth - decay) / (2 * mu) : logarithm * smallSinhRatio(sigma);
  // Temme's f, p and q, each carrying its factor (x^2/4)^k / k!.
  let f =
    (constants[BESSEL_LAYOUT.coshWeight] * (growth + decay)) / 2 +
    constants[BESSEL_LAYOUT.sinhWeight] * sinhOverMu;
  let p = growth * constants[BESSEL_LAYOUT.halfGammaPlus];
  let q = decay * constants[BESSEL_LAYOUT.halfGammaMinus];
  let first = f;
  let second = p;
  for (let k = 1; k < SERIES_TERMS; k++) {
    const factor = ((x * x) / 4) * constants[BESSEL_LAYOUT.divisors + k];
    f = factor * (k * f + p + q);
    p *= factor * (k + mu);
    q *= factor * (k - mu);
    first += f;
    second += p - k * f;
    if (Math.abs(f) + p < 1e-18 * second) break;
  }
  out[0] = first * decay;
  out[1] = second * decay;
}

const STEPS = 20;
const STEP = 0.33;
/** Of the Taylor series of cosh(order t), which is exact to rounding for orders up to 3/2. */
const POWERS = 12;
let moments: Float64Array | undefined;

/**
 * sqrt(x) e^x K_order(x) = integral over s > 0 of 2 exp(-s^2) cosh(order t) / sqrt(2 + s^2/x), t = 2 asinh(s / sqrt(2x)).
 * The trapezoid rule gives it at the Chebyshev nodes of 4/x - 1, and so its Chebyshev coefficients. Each is a series
 * in order^2, whose terms these are: `moments[degree * POWERS + power]`.
 */
function findMoments(): Float64Array {
  const found = new Float64Array(NODES * POWERS);
  for (let node = 0; node < NODES; node++) {
    const phase = (Math.PI * (node + 0.5)) / NODES;
    const x = (2 * SERIES_LIMIT) / (1 + Math.cos(phase));
    const atNode = new Float64Array(POWERS);
    for (let step = 0; step < STEPS; step++) {
      const s = step * STEP;
      const t = 2 * Math.asinh(s / Math.sqrt(2 * x));
      let term = ((step === 0 ? 1 : 2) * STEP * Math.exp(-s * s)) / Math.sqrt(2 + (s * s) / x);
      for (let power = 0; power < POWERS; power++) {
        atNode[power] += term;
        term *= (t * t) / ((2 * power + 1) * (2 * power + 2));
      }
    }
    for (let degree = 0; degree < NODES; degree++) {
      const weight = ((degree === 0 ? 1 : 2) * Math.cos(degree * phase)) / NODES;
      atNode.forEach((value, power) => (found[degree * POWERS + power] += weight * value));
    }
  }
  return found;
}

function prepareExpansions(mu: number, constants: Float64Array): void {
  const terms = (moments ??= findMoments());
  const [firstSquare, secondSquare] = [mu * mu, (mu + 1) * (mu + 1)];
  for (let degree = 0; degree < NODES; degree++) {
    let first = 0;
    let second = 0;
    for (let at = (degree + 1) * POWERS - 1; at >= degree * POWERS; at--) {
      first = first * firstSquare + terms[at];
      second = second * secondSquare + terms[at];
    }
    constants[BESSEL_LAYOUT.chebyshev + degree] = first;
    constants[BESSEL_LAYOUT.chebyshev + NODES + degree] = second;
  }
}

/** Chebyshev expansions in 1/x, for x > 2. Writes the same as `sumSeries`, times e^x. */
function sumExpansions(constants: Float64Array, x: number, out: Float64Array): void {
  const t = (2 * SERIES_LIMIT) / x - 1;
  let first = constants[BESSEL_LAYOUT.chebyshev];
  let second = constants[BESSEL_LAYOUT.chebyshev + NODES];
  for (let degree = 1, previous = 1, chebyshev = t; degree < NODES; degree++) {
    first += constants[BESSEL_LAYOUT.chebyshev + degree] * chebyshev;
    second += constants[BESSEL_LAYOUT.chebyshev + NODES + degree] * chebyshev;
    const next = 2 * t * chebyshev - previous;
    previous = chebyshev;
    chebyshev = next;
  }
  const scale = Math.exp(constants[BESSEL_LAYOUT.mu] * Math.log(x / 2)) / Math.sqrt(x);
  out[0] = first * scale;
  out[1] = (second * scale * x) / 2;
}

/** Fills `constants` as {@link BESSEL_LAYOUT} says, for one positive order. */
export function prepareBessel(order: number, constants: Float64Array): void {
  const steps = Math.round(order);
  const mu = steps === 0 ? -order : order - steps; // K is even in its order
  constants[BESSEL_LAYOUT.mu] = mu;
  constants[BESSEL_LAYOUT.steps] = steps;
  prepareSeries(mu, constants);
  prepareExpansions(mu, constants);
}

/** The modified Bessel function of the second kind at one positive order. Each call reuses the returned object. */
export function scaledBesselK(order: number): (x: number) => ScaledBessel {
  const constants = new Float64Array(BESSEL_LAYOUT.length);
  prepareBessel(order, constants);
  const [mu, steps] = [constants[BESSEL_LAYOUT.mu], constants[BESSEL_LAYOUT.steps]];
  const pair = new Float64Array(2);
  const result = { shift: NaN, value: NaN, lower: NaN };

  return (x) => {
    result.shift = x <= SERIES_LIMIT ? 0 : x;
    if (x <= SERIES_LIMIT) sumSeries(constants, x, pair);
    else sumExpansions(constants, x, pair);
    if (steps === 0) {
      const rescale = Math.exp(2 * order * Math.log(x / 2));
      result.value = pair[0] * rescale;
      result.lower = pair[1] * rescale;
      return result;
    }
    // The upward recurrence is stable for K.
    let lower = (pair[0] * x * x) / 4;
    let value = pair[1];
    for (let step = 1; step < steps; step++) {
      const next = (mu + step) * value + lower;
      lower = (value * x * x) / 4;
      value = next;
    }
    result.value = value;
    result.lower = lower;
    return result;
  };
}
