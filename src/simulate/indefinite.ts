import type { FullParams, ParametricModel } from '../correlation/parameters';
import { InputError } from '../validation/errors';

/** Rounding leaves variances far less negative than this share of the largest. */
const LARGEST_DEFICIT = 1e-6;

/** Refuses a field whose factorisation left a clearly negative variance. */
export function refuseIndefinite(
  deficit: number,
  model: ParametricModel,
  { range, smooth }: FullParams,
): void {
  if (deficit >= -LARGEST_DEFICIT) return;
  throw new InputError(
    `The model "${model.id}" has no valid covariance at these sites with range ${range} and smooth ${smooth}: ` +
      `its correlation function must be positive definite in the plane.`,
  );
}
