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

/** Writes (x/2)^mu e^shift K_mu(x) and (x/2)^(mu + 1) e^shift K_(mu + 1)(x), for one mu from -1/2 to 1/2. */
type BasePair = (x: number, out: Float64Array) => void;

const EULER_GAMMA = 0.5772156649015329;
const ODD_ZETA = [
  1.2020569031595942, 1.03692775514337, 1.008349277381923, 1.0020083928260821, 1.0004941886041194,
];
const SERIES_LIMIT = 2;
const SERIES_TERMS = 15;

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

/** Temme's (1975) series for x <= 2, with everything that depends on mu alone worked out once. */
function smallArguments(mu: number): BasePair {
  const odd = oddLogGammaOverMu(mu);
  const even = mu === 0 ? 1 : Math.sqrt((Math.PI * mu) / Math.sin(Math.PI * mu));
  const coshWeight = even * (mu === 0 ? odd : Math.sinh(odd * mu) / mu);
  const sinhWeight = even * Math.cosh(odd * mu);
  const halfGammaPlus = (even * Math.exp(odd * mu)) / 2;
  const halfGammaMinus = (even * Math.exp(-odd * mu)) / 2;
  const divisors = new Float64Array(SERIES_TERMS);
  for (let k = 1; k < SERIES_TERMS; k++) divisors[k] = 1 / (k * (k * k - mu * mu));

  return (x, out) => {
    const logarithm = Math.log(2 / x);
    const sigma = mu * logarithm;
    const growth = Math.exp(sigma);
    const decay = 1 / growth;
    const sinhOverMu =
      Math.abs(sigma) > 0.1 ? (growth - decay) / (2 * mu) : logarithm * smallSinhRatio(sigma);
    // Temme's f, p and q, each carrying its factor (x^2/4)^k / k!.
    let f = (coshWeight * (growth + decay)) / 2 + sinhWeight * sinhOverMu;
    let p = growth * halfGammaPlus;
    let q = decay * halfGammaMinus;
    let first = f;
    let second = p;
    for (let k = 1; k < SERIES_TERMS; k++) {
      const factor = ((x * x) / 4) * divisors[k];
      f = factor * (k * f + p + q);
      p *= factor * (k + mu);
      q *= factor * (k - mu);
      first += f;
      second += p - k * f;
      if (Math.abs(f) + p < 1e-18 * second) break;
    }
    out[0] = first * decay;
    out[1] = second * decay;
  };
}

const NODES = 22;
const STEPS = 20;
const STEP = 0.33;
let quadrature: { angles: Float64Array; rises: Float64Array; weights: Float64Array; cosines: Float64Array };

/**
 * sqrt(x) e^x K_mu(x) = integral over s > 0 of 2 exp(-s^2) cosh(mu t) / sqrt(2 + s^2/x), t = 2 asinh(s / sqrt(2x)).
 * These are its trapezoid rules at the Chebyshev nodes of 4/x - 1.
 */
function buildQuadrature(): typeof quadrature {
  const angles = new Float64Array(NODES * STEPS);
  const weights = new Float64Array(NODES * STEPS);
  const cosines = new Float64Array(NODES * NODES);
  for (let node = 0; node < NODES; node++) {
    const phase = (Math.PI * (node + 0.5)) / NODES;
    const x = (2 * SERIES_LIMIT) / (1 + Math.cos(phase));
    for (let step = 0; step < STEPS; step++) {
      const s = step * STEP;
      angles[node * STEPS + step] = 2 * Math.asinh(s / Math.sqrt(2 * x));
      weights[node * STEPS + step] =
        ((step === 0 ? 1 : 2) * STEP * Math.exp(-s * s)) / Math.sqrt(2 + (s * s) / x);
    }
    for (let degree = 0; degree < NODES; degree++) {
      cosines[node * NODES + degree] = ((degree === 0 ? 1 : 2) * Math.cos(degree * phase)) / NODES;
    }
  }
  return { angles, rises: angles.map(Math.exp), weights, cosines };
}

/** Chebyshev expansions in 1/x, for x > 2. */
function largeArguments(mu: number): BasePair {
  const { angles, rises, weights, cosines } = (quadrature ??= buildQuadrature());
  const first = new Float64Array(NODES);
  const second = new Float64Array(NODES);
  for (let node = 0; node < NODES; node++) {
    let firstValue = 0;
    let secondValue = 0;
    for (let index = node * STEPS; index < (node + 1) * STEPS; index++) {
      const power = Math.exp(mu * angles[index]);
      const nextPower = power * rises[index];
      firstValue += (weights[index] * (power + 1 / power)) / 2;
      secondValue += (weights[index] * (nextPower + 1 / nextPower)) / 2;
    }
    for (let degree = 0; degree < NODES; degree++) {
      first[degree] += firstValue * cosines[node * NODES + degree];
      second[degree] += secondValue * cosines[node * NODES + degree];
    }
  }

  return (x, out) => {
    const t = (2 * SERIES_LIMIT) / x - 1;
    let firstSum = first[0];
    let secondSum = second[0];
    for (let degree = 1, previous = 1, chebyshev = t; degree < NODES; degree++) {
      firstSum += first[degree] * chebyshev;
      secondSum += second[degree] * chebyshev;
      const next = 2 * t * chebyshev - previous;
      previous = chebyshev;
      chebyshev = next;
    }
    const scale = Math.exp(mu * Math.log(x / 2)) / Math.sqrt(x);
    out[0] = firstSum * scale;
    out[1] = (secondSum * scale * x) / 2;
  };
}

/** The modified Bessel function of the second kind at one positive order. Each call reuses the returned object. */
export function scaledBesselK(order: number): (x: number) => ScaledBessel {
  const steps = Math.round(order);
  const mu = steps === 0 ? -order : order - steps; // K is even in its order
  const small = smallArguments(mu);
  let large: BasePair | undefined;
  const pair = new Float64Array(2);
  const result = { shift: NaN, value: NaN, lower: NaN };

  return (x) => {
    result.shift = x <= SERIES_LIMIT ? 0 : x;
    if (x <= SERIES_LIMIT) small(x, pair);
    else (large ??= largeArguments(mu))(x, pair);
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
