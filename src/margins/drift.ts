/*
 * How a GEV moves when the covariate changes by c:
 *
 *   'shift'         location + shift c          scale
 *   'proportional'  location exp(growth c)      scale exp(growth c)
 *   'shift-scale'   location + shift c          scale exp(growth c)
 */
import { InputError } from '../validation/errors';
import { option } from '../validation/notices';
import type { GevParams } from './gev';

/** How a distribution follows the covariate: by moving, by growing in proportion, or by moving and widening. */
export type TrendKind = 'shift' | 'proportional' | 'shift-scale';

export const TREND_KINDS: readonly TrendKind[] = ['shift', 'proportional', 'shift-scale'];

/** A trend's rates, for values with the extreme end upwards. A rate that its kind lacks is 0. */
export interface Drift {
  kind: TrendKind;
  shift: number;
  growth: number;
}

export type Rate = 'shift' | 'growth';

/** The rates that each kind of trend estimates. */
export const RATES: Record<TrendKind, readonly Rate[]> = {
  shift: ['shift'],
  proportional: ['growth'],
  'shift-scale': ['shift', 'growth'],
};

/** From the slopes that users see. `sign` is -1 if those are of minima. */
export function driftOf(kind: TrendKind, slope: number, scaleSlope: number | null, sign = 1): Drift {
  return kind === 'proportional'
    ? { kind, shift: 0, growth: slope }
    : { kind, shift: sign * slope, growth: scaleSlope ?? 0 };
}

/** The GEV after the covariate has changed by `change`. */
export function moveMargin(
  { location, scale, shape }: GevParams,
  drift: Drift | undefined,
  change: number,
): GevParams {
  if (!drift) return { location, scale, shape };
  const factor = drift.growth === 0 ? 1 : Math.exp(drift.growth * change);
  return {
    location: drift.kind === 'proportional' ? location * factor : location + drift.shift * change,
    scale: scale * factor,
    shape,
  };
}

/** Each value as it would have been, at the same rarity, in the climate of `margin`, from which its year differs by `changes`. */
export function detrend(
  series: Float64Array,
  margin: GevParams,
  drift: Drift,
  changes: ArrayLike<number>,
): Float64Array {
  return series.map((value, year) => {
    const own = moveMargin(margin, drift, changes[year]);
    return margin.location + (value - own.location) * (margin.scale / own.scale);
  });
}

/** The mean covariate of the years on record. There the error of a station's GEV is unrelated to that of the trend. */
export function pivotOf(series: Float64Array, changes: ArrayLike<number>): number {
  let [total, count] = [0, 0];
  series.forEach((value, year) => {
    if (Number.isNaN(value)) return;
    total += changes[year];
    count++;
  });
  return total / count;
}

/** Refuses values that are not positive under a proportional trend. `sign` restores the data's own. */
export function checkProportional(name: string, series: Float64Array, kind: TrendKind, sign: number): void {
  const wrong = kind === 'proportional' ? series.find((value) => sign * value <= 0) : undefined;
  if (wrong === undefined) return;
  throw new InputError(
    `${name} must be positive for a proportional trend, got ${sign * wrong + 0}. ` +
      `For a quantity such as temperature, use ${option('trend', 'shift')}.`,
    { code: 'not-positive' },
  );
}

/** Refuses a covariate that varies over no station's record. */
export function checkVaries(stations: readonly Float64Array[], covariate: Float64Array): void {
  const seen = stations.map((series) => covariate.filter((_, year) => !Number.isNaN(series[year])));
  if (seen.some((values) => values.some((value) => value !== values[0]))) return;
  throw new InputError(`covariate must vary over the years on record, but it is constant at ${seen[0][0]}.`, {
    code: 'constant-covariate',
    argument: 'covariate',
  });
}
