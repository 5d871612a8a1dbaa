import type { Geometry } from '../correlation/anisotropy';
import type { FittableModel } from '../likelihood/maximize';
import type { Prior } from '../random/distribution';
import type { CustomSimulator } from '../simulate/draw';
import type { Portable } from '../validation/source';

/** One of the library's models: it can be simulated and compared by ABC, and most can be fitted by pairwise likelihood. */
export interface SpatialModel<Params extends Geometry = Geometry> extends FittableModel<Params>, Portable {
  /** The name in tables and figures. */
  readonly label: string;
  /** Its prior weight in a selection, unless the option `weights` gives another. Default 1. */
  readonly defaultWeight?: number;
}

/**
 * A model of your own. A simulator and a prior are all that ABC needs; it has no likelihood, and so no CLIC.
 *
 * @example
 * ```ts
 * import { uniform, type CustomModel } from 'maxstable';
 *
 * // Each year, one shock reaches every site alike.
 * const commonShock: CustomModel = {
 *   id: 'common-shock',
 *   prior: { share: uniform(0, 1) },
 *   simulate: ({ share }, sites, { years, random }) =>
 *     Array.from({ length: years }, () => {
 *       const shock = share / random.exponential();
 *       return sites.map(() => Math.max(shock, (1 - share) / random.exponential()));
 *     }),
 * };
 * ```
 */
export interface CustomModel extends CustomSimulator, Portable {
  /** The name in tables and figures. Default: the id. */
  readonly label?: string;
  /** Its prior weight in a selection, unless the option `weights` gives another. Default 1. */
  readonly defaultWeight?: number;
  /** Independent priors by parameter, or a function of the median distance between sites that gives them. */
  readonly prior: Prior | ((medianDistance: number) => Prior);
}

/** Any model that can enter a selection. */
export type Model = SpatialModel | CustomModel;
