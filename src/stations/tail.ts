/* Everything inside the library has the extreme end upwards. Minima are turned here, on the way in and on the way out. */
import type { Columns } from '../validation/table';

/** Anything that says which end of its values is extreme. */
export interface Tailed {
  tail?: 'upper' | 'lower';
}

/** Turns the data's values into those that the GEV fits describe, and back. */
export function signOf({ tail }: Tailed): 1 | -1 {
  return tail === 'lower' ? -1 : 1;
}

/** The values with the extreme end upwards. */
export function upwards(columns: Columns, source: Tailed): Columns {
  return signOf(source) > 0 ? columns : { ...columns, values: columns.values.map((value) => -value) };
}

/** A value with its interval, in the data's unit and sign. */
export interface Estimate {
  /** The best estimate. */
  estimate: number;
  /** The lower end of its interval. */
  lower: number;
  /** The upper end. */
  upper: number;
}

/** Restores the data's sign, which for minima swaps the ends. */
export function withSign(sign: number, { estimate, lower, upper }: Estimate): Estimate {
  return sign > 0
    ? { estimate, lower, upper }
    : { estimate: 0 - estimate, lower: 0 - upper, upper: 0 - lower };
}
