import { indices } from '../../numeric/sample';
import { refuse } from '../../validation/errors';

/** The fewest data sets of one model that summaries are learned from. */
export const FEWEST_ROWS = 10;

/** Statistics of data simulated from the prior: equally many sets from each model, one model after another. */
export interface TrainingSet {
  /** The seed that repeats it. */
  seed: number | string;
  /** Each model's prior probability, its parameters' names and scales, and their values draw by draw. */
  models: {
    id: string;
    probability: number;
    names: string[];
    scales: ('linear' | 'log')[];
    values: Float64Array;
  }[];
  /** The data sets of each model. */
  rowsPerModel: number;
  /** The statistics of the observed data. */
  observed: Float64Array;
  /** Row by row, each as long as `observed`. Values may be non-finite. */
  statistics: Float64Array;
}

export function rowOf({ statistics, observed }: TrainingSet, row: number): Float64Array {
  return statistics.subarray(row * observed.length, (row + 1) * observed.length);
}

export function rowsOfModel({ rowsPerModel }: TrainingSet, model: number): number[] {
  return indices(rowsPerModel).map((row) => model * rowsPerModel + row);
}

/** A set with at most `size` data sets: the first of each model. */
export function thinned(set: TrainingSet, size: number): TrainingSet {
  const rowsPerModel = Math.ceil(size / set.models.length);
  if (rowsPerModel >= set.rowsPerModel) return set;
  const width = set.observed.length;
  const statistics = new Float64Array(set.models.length * rowsPerModel * width);
  const models = set.models.map((model, index) => {
    const start = index * set.rowsPerModel * width;
    statistics.set(
      set.statistics.subarray(start, start + rowsPerModel * width),
      index * rowsPerModel * width,
    );
    return { ...model, values: model.values.slice(0, rowsPerModel * model.names.length) };
  });
  return { ...set, models, rowsPerModel, statistics };
}

export function checkTrainingSet(set: TrainingSet): void {
  if (
    Array.isArray(set?.models) &&
    set.statistics?.length === set.models.length * set.rowsPerModel * set.observed?.length
  )
    return;
  refuse('A training set', 'the result of simulateTrainingSet', set);
}
