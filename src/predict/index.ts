/**
 * From a result to risk, in the data's own unit: joint exceedances, return levels, places without a station and
 * simulated years.
 *
 * @module predict
 */
export type { Chance } from './chances';
export type { Estimate } from './common';
export {
  crossValidateMargins,
  type CrossValidation,
  type CrossValidationOptions,
  type HeldOutStation,
  type ValidationScore,
} from './cross-validation';
export type { SimulationOptions } from './draws';
export { eventSet, type EventSet, type EventSetOptions, type SimulatedYear } from './events';
export type { InterpolationMethod, InterpolationOptions, PlaceMargin } from './interpolation';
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
export {
  networkReturnLevels,
  type ModelLevel,
  type NetworkLevel,
  type NetworkLevelOptions,
  type NetworkReturnLevels,
  type SimulatedLevel,
} from './network-levels';
export { returnLevelsAt, type PlaceLevel, type PlaceLevelOptions, type PlaceLevels } from './place-levels';
export { gridPlaces, type GridOptions, type Places } from './places';
export type { ExceedanceOptions, StationThreshold } from './question';
export { returnLevels, type ReturnLevelOptions, type ReturnLevels, type StationLevel } from './return-levels';
export type { StationSource } from './source';
export type { TermOptions } from './terms';
export { fitTrendSurface, type SurfaceCoefficient, type TrendSurface } from './trend-surface';
