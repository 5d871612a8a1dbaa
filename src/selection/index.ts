/**
 * The paper's analysis: which model fits, with what parameters, and whether to believe it.
 *
 * @module selection
 */
export type { ModelOptions } from './candidates';
export type { StationData } from './data';
export type { SelectionProgress } from './progress';
export type { ClassifierSummary, SelectionResult, StoredModel, StoredSettings } from './result';
export { selectModel } from './select';
export { paperSettings, quickSettings, type SelectionOptions } from './settings';
export type { StoredData } from './stations';
