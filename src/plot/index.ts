/**
 * The paper's figures as SVG text, and one self-contained HTML report. They run in Node and in a browser.
 *
 * @module plot
 */
export type { FigureOptions, ModelFigureOptions } from './figure';
export { plotAnisotropy } from './figures/anisotropy';
export { plotExtremalCoefficients, type ExtremalFigureOptions } from './figures/extremal';
export { plotField, type FieldFigureOptions } from './figures/field';
export { plotLevelwise } from './figures/levelwise';
export { plotPosterior } from './figures/posterior';
export { plotPredictive, plotStationMisfit, type PredictiveFigureOptions } from './figures/predictive';
export { plotProbabilities } from './figures/probabilities';
export { plotQuantiles } from './figures/quantiles';
export { plotJointExceedance, plotReturnLevels } from './figures/risk';
export { plotMargins, plotStations } from './figures/stations';
export { plotStudy, type StudyProbabilities } from './figures/study';
export { formatParticles } from './particles-csv';
export { createReport } from '../report/create';
export type { ReportOptions } from '../report/options';
export { plotTrend, type TrendFigureOptions } from './figures/trend';
