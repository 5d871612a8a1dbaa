import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import { prepareBessel, scaledBesselK, type ScaledBessel } from '../numeric/bessel';
import { withSource, type Portable } from '../validation/source';
import {
  checkArguments,
  checkPositiveDistance,
  fivePointDifference,
  type Correlation,
  type Derivatives,
} from './correlation';
import { withKernel, type KernelList } from './tuned';

const MAX_SMOOTH = 30;
/** Below this, 1 - correlation has lost four digits and is integrated instead. */
const SMALL_COMPLEMENT = 1e-4;
/** Beyond this scaled distance the correlation underflows at any smoothness. */
const FAR = 1000;

/** What depends on the smoothness alone. Callers evaluate many distances at one smoothness. */
interface Curve {
  smooth: number;
  bessel: (h: number) => ScaledBessel;
  normaliser: number;
  /** The curves of the five-point difference in smoothness. */
  neighbours: Curve[];
}

function normaliserOf(smooth: number): number {
  return 2 * Math.exp(-gammaln(smooth));
}

function createCurve(smooth: number): Curve {
  return {
    smooth,
    bessel: scaledBesselK(smooth),
    normaliser: normaliserOf(smooth),
    neighbours: [],
  };
}

let latest: Curve | undefined;

function curveAt(smooth: number): Curve {
  if (latest?.smooth !== smooth) latest = createCurve(smooth);
  return latest;
}

function value(h: number, smooth: number): number {
  checkArguments(h, smooth, MAX_SMOOTH);
  if (h === 0) return 1;
  if (h > FAR) return 0;
  const { bessel, normaliser } = curveAt(smooth);
  const { value: scaled, shift } = bessel(h);
  return Math.min(1, normaliser * (shift === 0 ? scaled : scaled * Math.exp(-shift)));
}

/**
 * 1 - correlation is the integral of f(t) = -exp(smooth t - e^t) expm1(-h^2 e^-t / 4) / Gamma(smooth), and its
 * slope in smoothness that of f(t) (t - digamma(smooth)). The trapezoid rule converges geometrically on both.
 */
function integrateComplement(h: number, smooth: number): { complement: number; slope: number } {
  const step = Math.min(0.25, 0.5 / Math.sqrt(smooth));
  const knee = 2 * Math.log(h / 2);
  const logGamma = gammaln(smooth);
  let total = 0;
  let moment = 0;
  for (let t = 5; t > knee - 40 / smooth; t -= step) {
    const term = -Math.exp(smooth * t - Math.exp(t) - logGamma) * Math.expm1(-Math.exp(knee - t));
    total += term;
    moment += term * t;
  }
  return { complement: step * total, slope: step * (moment - digamma(smooth) * total) };
}

function complement(h: number, smooth: number): number {
  const rounded = 1 - value(h, smooth);
  return rounded >= SMALL_COMPLEMENT || h === 0 ? rounded : integrateComplement(h, smooth).complement;
}

function derivatives(h: number, smooth: number): Derivatives {
  const correlation = value(h, smooth);
  checkPositiveDistance(h);
  if (correlation === 0) return { distance: 0, smooth: 0 };
  const { bessel, neighbours } = curveAt(smooth);
  const scaled = bessel(h);
  const distance = (-2 * correlation * scaled.lower) / (h * scaled.value);
  if (1 - correlation < SMALL_COMPLEMENT) return { distance, smooth: -integrateComplement(h, smooth).slope };

  const logSlope = fivePointDifference((point, index) => {
    const neighbour = (neighbours[index] ??= createCurve(point));
    return Math.log(neighbour.normaliser * neighbour.bessel(h).value);
  }, smooth);
  return { distance, smooth: correlation * logSlope };
}

function byKernel({ kernels, list, constants }: KernelList, smooth: number): void {
  prepareBessel(smooth, constants);
  kernels.squaresToMatern(list.byteOffset, list.length, constants.byteOffset, normaliserOf(smooth));
}

/**
 * The Whittle-Matern correlation, `2^(1 - smooth) h^smooth K_smooth(h) / Gamma(smooth)`, for 0 < smooth <= 30.
 * K is the modified Bessel function of the second kind; `h` carries no factor `sqrt(2 smooth)`.
 *
 * @throws {@link InputError} from its methods, if `h` is negative or `smooth` is out of range.
 * @example
 * ```ts
 * import { matern } from 'maxstable/correlation';
 *
 * matern.value(1, 0.5); // exp(-1)
 * matern.derivatives(1, 0.5); // { distance, smooth }
 * ```
 */
export const matern: Required<Omit<Correlation, 'source'>> & Portable = /* @__PURE__ */ withSource(
  { builtin: 'matern' },
  /* @__PURE__ */ withKernel(byKernel, {
    id: 'matern',
    label: 'Whittle-Matern',
    maxSmooth: MAX_SMOOTH,
    value,
    complement,
    derivatives,
  }),
);
