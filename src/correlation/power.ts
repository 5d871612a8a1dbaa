import { withSource, type Portable } from '../validation/source';
import { checkArguments, checkPositiveDistance, type Correlation, type Derivatives } from './correlation';
import { withKernel, type KernelList } from './tuned';

/** A semivariogram of the scaled distance h = distance / range: half the variance of an increment. */
export interface Variogram {
  /** The semivariogram at scaled distance `h`. */
  value(h: number, smooth: number): number;
  /** Partial derivatives of `value` at `h > 0`. */
  derivatives(h: number, smooth: number): Derivatives;
}

function power(h: number, smooth: number): number {
  checkArguments(h, smooth, 2);
  return Math.exp(smooth * Math.log(h)); // twice as fast as **
}

function powerDerivatives(h: number, smooth: number): Derivatives {
  const value = power(h, smooth);
  checkPositiveDistance(h);
  return { distance: (smooth * value) / h, smooth: value * Math.log(h) };
}

/**
 * The semivariogram of the Brown-Resnick model, `h^smooth`, for 0 < smooth <= 2.
 *
 * @throws {@link InputError} from its methods, if `h` is negative or `smooth` is out of range.
 * @example
 * ```ts
 * import { powerVariogram } from 'maxstable/correlation';
 *
 * powerVariogram.value(4, 0.5); // 2
 * ```
 */
export const powerVariogram: Variogram = { value: power, derivatives: powerDerivatives };

function byKernel({ kernels, list }: KernelList, smooth: number): void {
  kernels.squaresToPowers(list.byteOffset, list.length, smooth, false);
}

/**
 * The powered exponential correlation, `exp(-h^smooth)`, for 0 < smooth <= 2.
 *
 * @throws {@link InputError} from its methods, if `h` is negative or `smooth` is out of range.
 * @example
 * ```ts
 * import { poweredExponential } from 'maxstable/correlation';
 *
 * poweredExponential.value(1, 1); // 0.3679
 * ```
 */
export const poweredExponential: Required<Omit<Correlation, 'source'>> & Portable =
  /* @__PURE__ */ withSource(
    { builtin: 'powexp' },
    /* @__PURE__ */ withKernel<Required<Omit<Correlation, 'source'>>>(byKernel, {
      id: 'powexp',
      label: 'powered exponential',
      maxSmooth: 2,
      value: (h, smooth) => Math.exp(-power(h, smooth)),
      complement: (h, smooth) => -Math.expm1(-power(h, smooth)),
      derivatives(h, smooth) {
        const value = Math.exp(-power(h, smooth));
        const inner = powerDerivatives(h, smooth);
        return { distance: -value * inner.distance, smooth: -value * inner.smooth };
      },
    }),
  );
