import type { Covariate } from '../../stations/margin-types';
import { checkKeys } from '../../validation/checks';
import { InputError, show } from '../../validation/errors';
import { checkFile, checkFileOptions, FILE_OPTIONS, type DataFile, type FileOptions } from '../text/file';
import { failAt } from '../text/messages';
import { NumberReader } from '../text/numbers';
import { openGrid } from '../text/rows';

const YEAR = /^-?\d{1,6}(\.0+)?$/;

/** Where a heading puts the year and the value. Of two columns, one that is named `year` settles both. */
function columnsNamed(cells: string[]): { year: number; value: number } | undefined {
  const names = cells.map((cell) => cell.toLowerCase());
  const [year, value] = [names.indexOf('year'), names.indexOf('value')];
  if (year >= 0 && value >= 0) return { year, value };
  return year >= 0 && names.length === 2 ? { year, value: 1 - year } : undefined;
}

/**
 * Reads a table of two columns, `year,value`, for the option `covariate`. If its header has both these names, it may
 * have other columns too. Lines before the first year are its heading, and a year whose value is missing is left out.
 *
 * @throws {@link InputError} that names the line, if a year is repeated, a value is not a number, or the column of values is in doubt.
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
  let named: ReturnType<typeof columnsNamed>;
  let width = 2;
  for (const { line, cells } of grid.rows()) {
    const place = { file: grid.file, line };
    const columns = named ?? { year: 0, value: 1 };
    if (!YEAR.test(cells[columns.year])) {
      const own = values.size === 0 && columnsNamed(cells);
      if (own) [named, width] = [own, cells.length];
      if (values.size === 0 || cells[0].startsWith('#')) continue;
      failAt({ ...place, column: columns.year }, `expected a year, got ${show(cells[columns.year])}.`);
    }
    const count = cells.findLastIndex((cell) => cell !== '') + 1;
    if (count > width && named) failAt(place, `expected ${width} cells, as in the header, got ${count}.`);
    if (count > width)
      failAt(
        place,
        `expected two cells, a year and its value, got ${count}. Or name two columns year and value.`,
      );
    const year = Number(cells[columns.year]);
    if (values.has(year)) failAt(place, `the year ${year} is given twice.`);
    values.set(year, numbers.value(cells[columns.value] ?? '', line, columns.value));
  }
  numbers.finish();
  const known = [...values].filter((entry): entry is [number, number] => entry[1] !== null);
  if (known.length === 0) throw new InputError(`${grid.file} must have rows of year,value, but it has none.`);
  return Object.fromEntries(known);
}
