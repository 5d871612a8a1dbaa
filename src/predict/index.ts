/**
 * From a result to risk, in the data's own unit: joint exceedances, return levels, places without a station and
 * simulated years.
 *
 * @module predict
 */
export type { Chance } from './chances';
export type { Estimate } from './common';
export type { SimulationOptions } from './draws';
export {
  jointExceedance,
  jointExceedanceCurve,
  type ExceedanceContext,
  type ExceedancePoint,
  type JointExceedance,
  type JointExceedanceCurve,
  type JointExceedanceOptions,
  type ModelChance,
} from './joint';
export type { ExceedanceOptions, StationThreshold } from './question';
export { returnLevels, type ReturnLevelOptions, type ReturnLevels, type StationLevel } from './return-levels';
export type { StationSource } from './source';
