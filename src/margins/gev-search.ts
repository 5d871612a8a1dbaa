import { dot } from '../numeric/dense';
import { quantileOfSorted } from '../numeric/sample';
import { fromGumbel, toGumbel, type GevParams } from './gev';
import { createGevDerivatives, gevLogLik } from './gev-likelihood';
import { climb } from './newton';

/** A local maximum of the likelihood. */
export interface Peak {
  params: GevParams;
  logLik: number;
  /** The inverse of the observed information. */
  covariance: number[][];
}

/** The likelihood is unbounded for shapes below -1, and again as the shape grows and the scale collapses. */
export const SHAPES = { above: -0.999, below: 4 };
/** A scale below this share of the data's spread has collapsed onto tied values. */
export const COLLAPSED = 1e-6;
const SCAN = [-0.95, -0.9, -0.8, -0.7, -0.5, -0.25, 0, 0.25, 0.5, 0.8, 1.2, 2, 3];
/** In this range the likelihood is regular (Smith 1985) and the variance finite. */
const CONSTRAINED_SHAPES = [-0.5, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5];
/** A constrained fit should expect a value as extreme as the sample's in at least this share of samples. */
const ROOM = 0.02;
/** The most log-likelihood given up for that room; an inflated scale could buy any amount. */
const PRICE_OF_ROOM = 10;

/** The inverse of -hessian with its diagonal raised by `damping`, if that is positive definite. */
function invertInformation(
  hessian: Float64Array,
  damping: number,
  isShapeFixed: boolean,
): number[][] | undefined {
  const a = damping * Math.abs(hessian[0]) - hessian[0];
  const b = -hessian[1];
  const d = damping * Math.abs(hessian[4]) - hessian[4];
  const c = isShapeFixed ? 0 : -hessian[2];
  const e = isShapeFixed ? 0 : -hessian[5];
  const f = isShapeFixed ? 1 : damping * Math.abs(hessian[8]) - hessian[8];
  const minor = a * d - b * b;
  const determinant = f * minor - a * e * e + 2 * b * c * e - d * c * c;
  if (!(a > 0 && minor > 0 && determinant > 0 && determinant < Infinity)) return undefined;
  const [ab, ac, bc] = [
    (c * e - b * f) / determinant,
    (b * e - c * d) / determinant,
    (b * c - a * e) / determinant,
  ];
  return [
    [(d * f - e * e) / determinant, ab, ac],
    [ab, (a * f - c * c) / determinant, bc],
    [ac, bc, minor / determinant],
  ];
}

/** The share of a Newton move that changes the shape by at most 0.25, and shrinks the scale by at most 70%. */
export function safeStep(scale: number, scaleMove: number, shapeMove: number): number {
  return Math.min(0.25 / Math.abs(shapeMove), (0.7 * scale) / Math.max(0, -scaleMove));
}

/** Gives nothing if the search runs away. */
function peakFrom(sorted: Float64Array, start: GevParams, isShapeFixed: boolean): Peak | undefined {
  const derivatives = createGevDerivatives();
  const { gradient, hessian } = derivatives;
  const direction = (damping: number): number[] | undefined =>
    invertInformation(hessian, damping, isShapeFixed)?.map((row) => dot(row, gradient));
  const { point, peak } = climb(
    {
      probe(at) {
        const logLik = gevLogLik(sorted, { location: at[0], scale: at[1], shape: at[2] }, derivatives);
        if (isShapeFixed) gradient[2] = 0;
        return logLik > -Infinity ? { logLik, gradient, direction } : undefined;
      },
      count: sorted.length,
      tolerance: 1e-18,
      longestStep: (at, move) => safeStep(at[1], move[1], move[2]),
      hasEscaped: (at) => !(at[1] > COLLAPSED) || at[2] <= SHAPES.above || at[2] >= SHAPES.below,
    },
    [start.location, start.scale, start.shape],
  );
  const [location, scale, shape] = point;
  return (
    peak && {
      params: { location, scale, shape },
      logLik: peak.logLik,
      covariance: invertInformation(hessian, 0, isShapeFixed)!,
    }
  );
}

/** For a given shape, matches the quartiles, then widens the scale until the extremes are well inside the support. */
function startAt(sorted: Float64Array, shape: number): GevParams {
  const unit = { location: 0, scale: 1, shape };
  const standard = (probability: number): number => fromGumbel(-Math.log(-Math.log(probability)), unit);
  const middle = quantileOfSorted(sorted, 0.5);
  const edge = 0.1 / sorted.length;
  const quartiles = quantileOfSorted(sorted, 0.75) - quantileOfSorted(sorted, 0.25);
  const needsRoomAbove = shape < 0 || quartiles === 0;
  const scale = Math.max(
    quartiles / (standard(0.75) - standard(0.25)),
    (sorted[0] - middle) / (standard(edge) - standard(0.5)),
    needsRoomAbove ? (sorted[sorted.length - 1] - middle) / (standard(1 - edge) - standard(0.5)) : 0,
  );
  return { location: middle - scale * standard(0.5), scale, shape };
}

function profile(sorted: Float64Array, shapes: readonly number[]): Peak[] {
  return shapes.flatMap((shape) => peakFrom(sorted, startAt(sorted, shape), true) ?? []);
}

function highest(peaks: Peak[]): Peak | undefined {
  return peaks.sort((left, right) => right.logLik - left.logLik)[0];
}

/**
 * The maximum likelihood estimate for sorted values with a spread of about 1: the peak reached from a Gumbel start
 * or, failing that, the highest one reached from a scan of the profile likelihood.
 */
export function findPeak(sorted: Float64Array): Peak | undefined {
  const direct = peakFrom(sorted, startAt(sorted, 0), false);
  return (
    direct ?? highest(profile(sorted, SCAN).flatMap(({ params }) => peakFrom(sorted, params, false) ?? []))
  );
}

/** The likeliest fit with a moderate shape that leaves the extremes room; if none does, the one that leaves most. */
export function findConstrainedPeak(sorted: Float64Array): Peak | undefined {
  function room({ params }: Peak): number {
    const [lowest, greatest] = [sorted[0], sorted[sorted.length - 1]].map((value) =>
      Math.exp(-toGumbel(value, params)),
    );
    return sorted.length * Math.min(Math.exp(-lowest), -Math.expm1(-greatest));
  }
  const all = profile(sorted, CONSTRAINED_SHAPES);
  const likeliest = Math.max(...all.map(({ logLik }) => logLik));
  const peaks = all.filter(({ logLik }) => logLik >= likeliest - PRICE_OF_ROOM);
  return (
    highest(peaks.filter((peak) => room(peak) >= ROOM)) ??
    peaks.sort((left, right) => room(right) - room(left))[0]
  );
}
