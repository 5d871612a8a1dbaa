import { checkNumber } from '../validation/checks';
import { refuse } from '../validation/errors';

/** A generalised extreme-value distribution: F(x) = exp(-(1 + shape (x - location) / scale)^(-1 / shape)). */
export interface GevParams {
  /** The value that is exceeded with probability 1 - 1/e. */
  location: number;
  /** Positive, in the units of the data. */
  scale: number;
  /** Positive for a heavy upper tail, 0 for Gumbel's, negative for a bounded one. SciPy's `c` is its negative. */
  shape: number;
}

/** Other keys are allowed, so that a fit can stand for its parameters. */
export function checkGev(name: string, params: GevParams): void {
  if (typeof params !== 'object' || params === null)
    refuse(name, 'an object with location, scale and shape', params);
  checkNumber(`${name}.location`, params.location);
  checkNumber(`${name}.scale`, params.scale, { above: 0 });
  checkNumber(`${name}.shape`, params.shape);
}

/** Below this shape, the Gumbel limit is exact in double precision. */
const GUMBEL = 1e-100;

/** The log of the unit Frechet value, unchecked: -Infinity below the support and Infinity above it. */
export function toGumbel(value: number, { location, scale, shape }: GevParams): number {
  const standard = (value - location) / scale;
  return Math.abs(shape) < GUMBEL ? standard : Math.log1p(Math.max(-1, shape * standard)) / shape;
}

/** The inverse of `toGumbel`. */
export function fromGumbel(gumbel: number, { location, scale, shape }: GevParams): number {
  return location + scale * (Math.abs(shape) < GUMBEL ? gumbel : Math.expm1(shape * gumbel) / shape);
}

function checkedGumbel(value: number, params: GevParams): number {
  if (typeof value !== 'number' || Number.isNaN(value)) refuse('value', 'a number', value);
  checkGev('params', params);
  return toGumbel(value, params);
}

/**
 * The GEV density z^(-1 - shape) exp(-1 / z) / scale, z being {@link gevToFrechet} of the value; 0 outside the support.
 *
 * @throws {@link InputError} if the value is `NaN` or a parameter is out of range.
 * @example
 * ```ts
 * import { gevDensity } from 'maxstable/margins';
 *
 * console.log(gevDensity(32, { location: 30, scale: 3, shape: -0.1 }));
 * ```
 */
export function gevDensity(value: number, params: GevParams): number {
  const gumbel = checkedGumbel(value, params);
  if (!Number.isFinite(gumbel)) return 0;
  return Math.exp(-(1 + params.shape) * gumbel - Math.exp(-gumbel)) / params.scale;
}

/**
 * The probability of at most `value`: exp(-(1 + shape (value - location) / scale)^(-1 / shape)).
 *
 * @throws {@link InputError} if the value is `NaN` or a parameter is out of range.
 * @example
 * ```ts
 * import { gevCdf } from 'maxstable/margins';
 *
 * console.log(gevCdf(32, { location: 30, scale: 3, shape: -0.1 }));
 * ```
 */
export function gevCdf(value: number, params: GevParams): number {
  return Math.exp(-Math.exp(-checkedGumbel(value, params)));
}

/**
 * location + scale ((-log p)^(-shape) - 1) / shape. The T-year return level is the quantile at 1 - 1/T;
 * 0 and 1 give the ends of the support, which may be infinite.
 *
 * @throws {@link InputError} if the probability or a parameter is out of range.
 * @example
 * ```ts
 * import { gevQuantile } from 'maxstable/margins';
 *
 * console.log(gevQuantile(1 - 1 / 100, { location: 30, scale: 3, shape: -0.1 }));
 * ```
 */
export function gevQuantile(probability: number, params: GevParams): number {
  checkNumber('probability', probability, { min: 0, max: 1 });
  checkGev('params', params);
  return fromGumbel(-Math.log(-Math.log(probability)), params);
}

/**
 * The unit Frechet value of the same probability, (1 + shape (value - location) / scale)^(1 / shape): 0 below the
 * support and `Infinity` above it.
 *
 * @throws {@link InputError} if the value is `NaN` or a parameter is out of range.
 * @example
 * ```ts
 * import { gevToFrechet } from 'maxstable/margins';
 *
 * console.log(gevToFrechet(30, { location: 30, scale: 3, shape: -0.1 })); // 1
 * ```
 */
export function gevToFrechet(value: number, params: GevParams): number {
  return Math.exp(checkedGumbel(value, params));
}

/**
 * The GEV value of the same probability as a unit Frechet one: location + scale (frechet^shape - 1) / shape.
 *
 * @throws {@link InputError} if the value is not positive and finite, or a parameter is out of range.
 * @example
 * ```ts
 * import { frechetToGev } from 'maxstable/margins';
 *
 * console.log(frechetToGev(1, { location: 30, scale: 3, shape: -0.1 })); // 30
 * ```
 */
export function frechetToGev(frechet: number, params: GevParams): number {
  checkNumber('frechet', frechet, { above: 0 });
  checkGev('params', params);
  return fromGumbel(Math.log(frechet), params);
}
