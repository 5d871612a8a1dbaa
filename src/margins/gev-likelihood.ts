import type { GevParams } from './gev';

/** Derivatives of a log-likelihood in (location, scale, shape). */
export interface GevDerivatives {
  gradient: Float64Array;
  /** 3 x 3, by row. */
  hessian: Float64Array;
}

export function createGevDerivatives(): GevDerivatives {
  return { gradient: new Float64Array(3), hessian: new Float64Array(9) };
}

/** Below this |shape z|, derivatives in the shape come from a series, because their closed forms cancel. */
const SERIES_LIMIT = 0.01;

/**
 * The GEV log-likelihood of values with none missing, or -Infinity if one lies outside the support; in that case
 * `derivatives` is not written. With z = (x - location) / scale and y = log(1 + shape z) / shape, each value adds
 * -log(scale) - (1 + shape) y - exp(-y).
 */
export function gevLogLik(
  values: ArrayLike<number>,
  { location, scale, shape }: GevParams,
  derivatives?: GevDerivatives,
): number {
  if (!(scale > 0)) return -Infinity;
  const count = values.length;
  let logLik = -count * Math.log(scale);
  // Sums of the derivatives of a term in z and the shape (s), times powers of z.
  let dz = 0,
    zDz = 0,
    dzz = 0,
    zDzz = 0,
    zzDzz = 0,
    ds = 0,
    dss = 0,
    dzs = 0,
    zDzs = 0;
  for (let index = 0; index < count; index++) {
    const z = (values[index] - location) / scale;
    const u = shape * z;
    if (!(u > -1)) return -Infinity;
    const y = u === 0 ? z : z * (Math.log1p(u) / u);
    const tail = Math.exp(-y);
    logLik -= (1 + shape) * y + tail;
    if (!derivatives) continue;

    const yZ = 1 / (1 + u);
    let yS: number, ySS: number;
    if (Math.abs(u) < SERIES_LIMIT) {
      ySS = z * z * z * (2 / 3 - u * (3 / 2 - u * (12 / 5 - u * (10 / 3 - u * (30 / 7 - (u * 21) / 4)))));
      yS = -(z * z * yZ * yZ + shape * ySS) / 2;
    } else {
      yS = (z * yZ - y) / shape;
      ySS = -(z * z * yZ * yZ + 2 * yS) / shape;
    }
    const dy = tail - 1 - shape;
    const termZZ = -(tail + dy * shape) * yZ * yZ;
    const termZS = -(tail * yS + 1 + dy * z * yZ) * yZ;
    dz += dy * yZ;
    zDz += z * dy * yZ;
    dzz += termZZ;
    zDzz += z * termZZ;
    zzDzz += z * z * termZZ;
    dzs += termZS;
    zDzs += z * termZS;
    ds += dy * yS - y;
    dss += dy * ySS - (tail * yS + 2) * yS;
  }
  if (!(logLik > -Infinity)) return -Infinity;
  if (derivatives) {
    const { gradient, hessian } = derivatives;
    gradient[0] = -dz / scale;
    gradient[1] = -(count + zDz) / scale;
    gradient[2] = ds;
    hessian[0] = dzz / scale / scale;
    hessian[1] = hessian[3] = (dz + zDzz) / scale / scale;
    hessian[2] = hessian[6] = -dzs / scale;
    hessian[4] = (count + 2 * zDz + zzDzz) / scale / scale;
    hessian[5] = hessian[7] = -zDzs / scale;
    hessian[8] = dss;
  }
  return logLik;
}
