/**
 * From a result to risk, in the data's own unit: joint exceedances, return levels, places without a station and
 * simulated years.
 *
 * @module predict
 */
export { jointExceedanceAt, type ExceedanceAt, type ExceedanceAtOptions } from './joint/at-parameters';
export type { Chance } from './joint/chances';
export type {
  Covariate,
  MarginOptions,
  NetworkTrend,
  SharedEstimate,
  SharedShape,
  SharingTest,
  StationMargins,
} from '../stations/margin-types';
export type { Estimate } from '../stations/tail';
export type { Climate, ClimateChoice, ClimateOptions } from './climate';
export {
  compareClimates,
  type ClimateComparison,
  type CompareOptions,
  type StationChange,
} from './climates/compare';
export type { Ratio } from './climates/ratio';
export type { Change } from './climates/station-change';
export { fitMargins, type FittedMargins } from './levels/station-margins';
export {
  crossValidateMargins,
  type CrossValidation,
  type CrossValidationOptions,
  type HeldOutStation,
  type ValidationScore,
} from './places/cross-validation';
export type { SimulationOptions } from './posterior-draws';
export { eventSet, type EventSet, type EventSetOptions, type SimulatedYear } from './events/event-set';
export type { InterpolationMethod, InterpolationOptions, PlaceMargin } from './places/interpolation';
export {
  jointExceedance,
  jointExceedanceCurve,
  type ExceedanceContext,
  type ExceedancePoint,
  type JointExceedance,
  type JointExceedanceCurve,
  type JointExceedanceOptions,
  type ModelChance,
  type TailChances,
} from './joint/exceedance';
export {
  networkReturnLevels,
  type ModelLevel,
  type NetworkLevel,
  type NetworkLevelOptions,
  type NetworkReturnLevels,
  type SimulatedLevel,
} from './levels/network-levels';
export {
  returnLevelsAt,
  type PlaceLevel,
  type PlaceLevelOptions,
  type PlaceLevels,
} from './places/place-levels';
export { gridPlaces, type GridOptions, type Places } from './places/places';
export type { ExceedanceOptions, StationThreshold } from './joint/question';
export {
  returnLevels,
  type ReturnLevelOptions,
  type ReturnLevels,
  type StationLevel,
} from './levels/return-levels';
export type { StationSource } from './source';
export type { TermOptions } from './places/surface-terms';
export { fitTrendSurface, type SurfaceCoefficient, type TrendSurface } from './places/trend-surface';
export { lastingDependence, type LastingDependence } from '../selection/lasting';
