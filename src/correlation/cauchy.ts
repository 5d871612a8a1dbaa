import { withSource, type Portable } from '../validation/source';
import { checkArguments, checkPositiveDistance, type Correlation } from './correlation';
import { withKernel, type KernelList } from './tuned';

function logCorrelation(h: number, smooth: number): number {
  checkArguments(h, smooth, Number.MAX_VALUE);
  return -smooth * (h < 1e100 ? Math.log1p(h * h) : 2 * Math.log(h));
}

function byKernel({ kernels, list }: KernelList, smooth: number): void {
  kernels.squaresToCauchy(list.byteOffset, list.length, smooth);
}

/**
 * The Cauchy correlation, `(1 + h^2)^-smooth`, for any smooth > 0. It falls as a power of the distance, so distant
 * sites stay more correlated than under the other two.
 *
 * @throws {@link InputError} from its methods, if `h` is negative or `smooth` is not positive.
 * @example
 * ```ts
 * import { cauchy } from 'maxstable/correlation';
 *
 * cauchy.value(1, 2); // 0.25
 * ```
 */
export const cauchy: Required<Omit<Correlation, 'source' | 'maxSmooth'>> & Portable =
  /* @__PURE__ */ withSource(
    { builtin: 'cauchy' },
    /* @__PURE__ */ withKernel<Required<Omit<Correlation, 'source' | 'maxSmooth'>>>(byKernel, {
      id: 'cauchy',
      label: 'Cauchy',
      value: (h, smooth) => Math.exp(logCorrelation(h, smooth)),
      complement: (h, smooth) => 0 - Math.expm1(logCorrelation(h, smooth)),
      derivatives(h, smooth) {
        const logarithm = logCorrelation(h, smooth);
        checkPositiveDistance(h);
        const value = Math.exp(logarithm);
        return { distance: (-2 * smooth * value) / (h + 1 / h), smooth: (value * logarithm) / smooth };
      },
    }),
  );
