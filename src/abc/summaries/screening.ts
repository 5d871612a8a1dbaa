import { indices } from '../../numeric/sample';
import { InputError, show } from '../../validation/errors';
import type { Notice } from '../../validation/notices';
import { FEWEST_ROWS, rowOf, rowsOfModel, type TrainingSet } from './training-set';

/** A statistic that fails in more than this share of a model's data sets is dropped; otherwise those sets are. */
const MOST_FAILURES = 0.01;

export interface Screening {
  /** The statistics kept. */
  columns: number[];
  /** For each model, the rows of the training set that are kept. */
  rows: number[][];
  notices: Notice[];
}

function faultOf(
  { statistics, observed }: TrainingSet,
  column: number,
  rows: number[][],
): string | undefined {
  if (!Number.isFinite(observed[column])) return 'not finite in the observed data';
  let [least, most] = [Infinity, -Infinity];
  for (const own of rows) {
    let failures = 0;
    for (const row of own) {
      const value = statistics[row * observed.length + column];
      if (!Number.isFinite(value)) failures++;
      else {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    if (failures > MOST_FAILURES * own.length) return 'often not finite in the simulated data';
  }
  return most > least ? undefined : 'constant in the simulated data';
}

/** Finds the statistics and data sets that can be learned from. One bad statistic never ends a run. */
export function screen(training: TrainingSet, names: string[]): Screening {
  const { models, rowsPerModel } = training;
  // A simulation that failed outright says nothing against any one statistic.
  const simulated = models.map((_, model) =>
    rowsOfModel(training, model).filter((row) => rowOf(training, row).some(Number.isFinite)),
  );
  const faults = names.map((_, column) => faultOf(training, column, simulated));
  const columns = indices(names.length).filter((column) => !faults[column]);
  const notices = [...new Set(faults)].filter(Boolean).map((fault) => {
    const dropped = names.filter((_, column) => faults[column] === fault);
    const subject = dropped.length === 1 ? 'a statistic that is' : 'statistics that are';
    return { code: 'dropped-statistics', message: `Dropped ${subject} ${fault}: ${dropped.join(', ')}.` };
  });

  const isUsable = (values: Float64Array): boolean =>
    columns.every((column) => Number.isFinite(values[column]));
  const rows = simulated.map((own) => own.filter((row) => isUsable(rowOf(training, row))));
  rows.forEach(({ length }, model) => checkUsableRows(models[model].id, length, rowsPerModel));
  if (columns.length === 0)
    throw new InputError(
      `No statistic is left to learn from. ${notices.map(({ message }) => message).join(' ')}`,
    );
  return { columns, rows, notices };
}

export function checkUsableRows(id: string, usable: number, simulated: number): void {
  if (usable >= Math.min(FEWEST_ROWS, simulated)) return;
  throw new InputError(
    `Model ${show(id)} must give finite statistics for at least ` +
      `${FEWEST_ROWS} training sets, got ${usable} of ${simulated}.`,
  );
}

export function lostRowNotices(lost: number, total: number): Notice[] {
  if (lost === 0) return [];
  const message = `Left out ${lost} of ${total} training sets, in which a statistic was not finite.`;
  return [{ code: 'dropped-training-sets', message }];
}
