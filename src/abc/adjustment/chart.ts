// Coordinates without bounds, in which no adjustment can leave a prior's support.
import { normalCdf, normalQuantile } from '../../numeric/normal';
import type { AbcParams, ModelOutline } from '../engine/problem';

/** Maps some of a model's parameters to the whole of a Euclidean space, and back. */
export interface Chart {
  toPoint(params: AbcParams): number[];
  /** The parameters that the chart covers; a particle keeps its others. */
  toParams(point: number[]): AbcParams;
}

interface Axis {
  to(value: number): number;
  from(coordinate: number): number;
}

/** A value at a bound is taken this far inside it, as a share of the support. */
const EDGE = 1e-12;

/** Between two bounds a probit, which makes a uniform prior normal; beyond one bound, a logarithm. */
function freeAxis(lower: number, upper: number): Axis {
  const width = upper - lower;
  if (Number.isFinite(width)) {
    return {
      to: (value) => normalQuantile(Math.min(1 - EDGE, Math.max(EDGE, (value - lower) / width))),
      from: (coordinate) => lower + width * normalCdf(coordinate),
    };
  }
  if (lower === -Infinity && upper === Infinity) return { to: (value) => value, from: (value) => value };
  const [bound, sign] = Number.isFinite(lower) ? [lower, 1] : [upper, -1];
  const least = Math.max(Number.MIN_VALUE, Number.EPSILON * Math.abs(bound));
  return {
    to: (value) => Math.log(Math.max(least, sign * (value - bound))),
    from: (coordinate) => bound + sign * Math.exp(coordinate),
  };
}

function priorAxis(scale: 'linear' | 'log', [lowest, highest]: (number | null)[]): Axis {
  const [lower, upper] = [lowest ?? -Infinity, highest ?? Infinity];
  const clamp = (value: number): number => Math.min(upper, Math.max(lower, value));
  if (scale === 'linear') {
    const { to, from } = freeAxis(lower, upper);
    return { to, from: (coordinate) => clamp(from(coordinate)) };
  }
  const { to, from } = freeAxis(Math.log(Math.max(0, lower)), Math.log(upper));
  return { to: (value) => to(Math.log(value)), from: (coordinate) => clamp(Math.exp(from(coordinate))) };
}

/** Each parameter by itself, on its prior's scale and within its prior's bounds. Integers are left out. */
export function priorChart({ names, scales, bounds }: ModelOutline): Chart {
  const axes = names.flatMap((name, index) =>
    scales && bounds?.[index] ? [{ name, ...priorAxis(scales[index], bounds[index]) }] : [],
  );
  return {
    toPoint: (params) => axes.map(({ name, to }) => to(params[name])),
    toParams(point) {
      const params: AbcParams = {};
      axes.forEach(({ name, from }, index) => (params[name] = from(point[index])));
      return params;
    },
  };
}
