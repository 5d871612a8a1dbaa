/**
 * One station at a time: the GEV distribution and its fit, transforms to and from unit Frechet, and checks of fit,
 * independence and trend.
 *
 * @module margins
 */
export { ljungBox, type LjungBoxOptions, type LjungBoxTest } from './autocorrelation';
export type { Margins } from './columns';
export type { TrendKind } from './drift';
export { fitGev, gevAt, type GevFitOptions, type SeriesFit, type SeriesTrend } from './series-fit';
export type { ShapeSharing } from './network/search';
export type { GevFit } from './fit';
export { frechetToGev, gevCdf, gevDensity, gevQuantile, gevToFrechet, type GevParams } from './gev';
export { kolmogorovSmirnov, type KolmogorovSmirnovOptions, type KolmogorovSmirnovTest } from './goodness';
export { midranks, ranksToFrechet } from './ranks';
export { fromUnitFrechet, toUnitFrechet, type UnitFrechet, type UnitFrechetOptions } from './transform';
export { mannKendall, type MannKendallOptions, type MannKendallTest } from './trend';
export type { Series, Table } from '../validation/table';
