import { checkKeys, checkNumber } from '../validation/checks';
import { PARAMETER_TABLE } from './parameter-table';
import { readLayout, type Layout, type Site } from './sites';

/** How distances are scaled. Contours of equal dependence are ellipses with axes `range` and `range * ratio`. */
export interface Geometry {
  /** The scale of distance along the direction `angle`, in the unit of the coordinates. */
  range: number;
  /** Radians, anticlockwise from the x axis (east). Default 0. */
  angle?: number;
  /** The scale across the direction `angle`, over the scale along it. Default 1. */
  ratio?: number;
}

/** A scaled distance with its partial derivatives. */
export interface ScaledDistance {
  /** The scaled distance h. */
  value: number;
  /** The partial derivatives of h. */
  derivatives: Required<Geometry>;
}

/** Maps a separation to its scaled components along and across the direction `angle`. */
export class Metric {
  private readonly cosine: number;
  private readonly sine: number;
  /** The components of the separation last measured. */
  private along = NaN;
  private across = NaN;

  constructor(private readonly geometry: Required<Geometry>) {
    this.cosine = Math.cos(geometry.angle) / geometry.range;
    this.sine = Math.sin(geometry.angle) / geometry.range;
  }

  distance({ x, y }: Layout, first: number, second: number): number {
    const east = x[first] - x[second];
    const north = y[first] - y[second];
    this.along = east * this.cosine + north * this.sine;
    this.across = (north * this.cosine - east * this.sine) / this.geometry.ratio;
    return Math.sqrt(this.along * this.along + this.across * this.across);
  }

  /** The derivatives of log h at the separation last measured. */
  logDerivatives(): Required<Geometry> {
    const { along, across } = this;
    const { range, ratio } = this.geometry;
    const squared = along * along + across * across;
    return {
      range: -1 / range,
      angle: (along * across * (ratio - 1 / ratio)) / squared,
      ratio: (-across * across) / (ratio * squared),
    };
  }
}

function readGeometry({ range, angle = 0, ratio = 1 }: Geometry): Required<Geometry> {
  return {
    range: checkNumber('params.range', range, { above: 0 }),
    angle: checkNumber('params.angle', angle),
    ratio: checkNumber('params.ratio', ratio, { above: 0 }),
  };
}

/**
 * The scaled distance of two sites under geometric anisotropy, `h = sqrt(p^2 + (s / ratio)^2) / range`, where p and
 * s are the components of their separation along and across the direction `angle`.
 *
 * @param params - Any model's parameters; only `range`, `angle` and `ratio` play a part.
 * @throws {@link InputError} if the sites coincide or a parameter is out of range.
 * @example
 * ```ts
 * import { scaledDistance } from 'maxstable/correlation';
 *
 * scaledDistance({ range: 2, ratio: 3 }, [[0, 0], [0, 6]]).value; // 1
 * ```
 */
export function scaledDistance(params: Geometry, sites: readonly Site[]): ScaledDistance {
  checkKeys('params', params, Object.keys(PARAMETER_TABLE));
  const metric = new Metric(readGeometry(params));
  const value = metric.distance(readLayout(sites, { minSites: 2, maxSites: 2 }), 0, 1);
  const { range, angle, ratio } = metric.logDerivatives();
  return { value, derivatives: { range: value * range, angle: value * angle, ratio: value * ratio } };
}
