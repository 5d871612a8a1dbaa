import type { Covariate } from '../../stations/margin-types';
import { checkKeys } from '../../validation/checks';
import { InputError, show } from '../../validation/errors';
import { checkFile, checkFileOptions, FILE_OPTIONS, type DataFile, type FileOptions } from '../text/file';
import { failAt } from '../text/messages';
import { NumberReader } from '../text/numbers';
import { openGrid } from '../text/rows';

const YEAR = /^-?\d{1,6}$/;

/**
 * Reads a table of two columns, `year,value`, for the option `covariate`. Lines before the first year are taken as its
 * heading, and a year whose value is missing is left out.
 *
 * @throws {@link InputError} that names the line, if a year is repeated, a value is not a number, or a row has a third cell.
 * @example
 * ```ts
 * import { readCovariate } from 'maxstable/io';
 *
 * console.log(readCovariate('year,warming\n1990,0.45\n1991,0.41')); // { 1990: 0.45, 1991: 0.41 }
 * ```
 */
export function readCovariate(file: DataFile, options: FileOptions = {}): Covariate {
  checkKeys('options', options, FILE_OPTIONS);
  checkFileOptions(options);
  const grid = openGrid(checkFile('the covariate file', file), options);
  const numbers = new NumberReader(grid);
  const values = new Map<number, number | null>();
  for (const { line, cells } of grid.rows()) {
    const place = { file: grid.file, line };
    if (!YEAR.test(cells[0])) {
      if (values.size === 0 || cells[0].startsWith('#')) continue;
      failAt({ ...place, column: 0 }, `expected a year, got ${show(cells[0])}.`);
    }
    const count = cells.findLastIndex((cell) => cell !== '') + 1;
    if (count > 2) failAt(place, `expected two cells, a year and its value, got ${count}.`);
    const year = Number(cells[0]);
    if (values.has(year)) failAt(place, `the year ${year} is given twice.`);
    values.set(year, numbers.value(cells[1] ?? '', line, 1));
  }
  numbers.finish();
  const known = [...values].filter((entry): entry is [number, number] => entry[1] !== null);
  if (known.length === 0) throw new InputError(`${grid.file} must have rows of year,value, but it has none.`);
  return Object.fromEntries(known);
}
