// What a family of models provides. No code outside this folder tells one family from another.
import type { FamilyParameters, FullParams, ParametricModel } from '../correlation/parameters';
import type { Layout } from '../correlation/sites';
import type { Random } from '../random/generator';
import type { FullDensity, PairDensity } from './densities/density';
import type { Storms } from './extremal-functions';
import type { KernelPass } from './kernel-passes';
import type { EstimatorFactory } from './rare-events/estimator';

/** Something about a pair of sites, against their scaled distance h > 0. */
export type PairCurve = (h: number) => number;

/** Every family is built on a Gaussian field. What it leaves out has a slower general method, or is refused. */
export interface FamilyDefinition extends FamilyParameters {
  /** The `family` of its models. */
  readonly name: string;
  /** Its name within a sentence. */
  readonly label: string;
  /** What gives the field: the model's correlation function, or the power variogram. */
  readonly field: 'correlation' | 'variogram';
  /** Whether sites stay dependent however rare the event. */
  lasts(params: FullParams): boolean;

  /** The simulator as the formulae state it. Each call of the result draws a year on unit Frechet margins. */
  simulator(
    model: ParametricModel,
    params: FullParams,
    layout: Layout,
    random: Random,
  ): () => ArrayLike<number>;
  /**
   * The same law by the SIMD kernels, or `undefined` where they do not reach. With `ranksOnly`, any increasing
   * function of the unit Frechet values will do.
   */
  tuned?(model: ParametricModel, params: FullParams, ranksOnly: boolean): KernelPass[] | undefined;

  /** The chance that two sites both exceed the level that each exceeds with the given chance. */
  bothExceed(model: ParametricModel, params: FullParams, chance: number): PairCurve;
  /** The F-madogram, where there is a quicker way to it than integrating `bothExceed`. */
  madogram?(model: ParametricModel, params: FullParams): PairCurve;

  /** The bivariate density, for pairwise likelihoods. */
  density?(params: FullParams): PairDensity;
  /** The density of all sites at once. */
  fullDensity?(params: FullParams): FullDensity;
  /** Without one, joint chances come from counting simulated years. */
  readonly estimator?: EstimatorFactory;

  /** Present if the family is max-stable. */
  readonly storms?: Storms;
}
