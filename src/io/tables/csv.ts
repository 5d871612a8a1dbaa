import { isList } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { readTable, type Table } from '../../validation/table';
import { checkOptionalChoice, checkText } from '../text/file';

/** A cell to write. `null`, `undefined` and `NaN` give an empty one. */
export type CsvCell = string | number | boolean | null | undefined;

/** What {@link formatMaxima} writes. A `MaximaTable` and the result of `blockMaxima` both fit. */
export interface WritableMaxima {
  /** The station of each column. */
  ids: readonly string[];
  /** The year of each row. Default: 1, 2, ... */
  years?: readonly number[];
  /** A row a year, a column a station. */
  maxima: Table;
  /** `'lower'` if the values are minima. Default `'upper'`. */
  tail?: 'upper' | 'lower';
  /** The unit of the values. */
  unit?: string;
}

function formatCell(cell: CsvCell, column: number): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? '' : String(cell);
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'boolean') return String(cell);
  if (typeof cell !== 'string') refuse(`cells[${column}]`, 'a string, number, boolean or null', cell);
  const text = /^\s*'*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;|\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * One line of CSV (RFC 4180), with its line feed, for writing a table as it is made. Numbers keep every digit.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe, which this library's readers remove.
 *
 * @throws {@link InputError} if a cell is an object.
 *
 * @example
 * ```ts
 * import { formatCsvRow } from 'maxstable/io';
 *
 * console.log(formatCsvRow(['Cork, airport', '=A1', -1.5, null])); // "Cork, airport",'=A1,-1.5,
 * ```
 */
export function formatCsvRow(cells: ArrayLike<CsvCell>): string {
  if (!isList(cells)) refuse('cells', 'an array', cells);
  return `${Array.from(cells, formatCell).join(',')}\n`;
}

/**
 * A whole table as CSV, each row as {@link formatCsvRow} writes it.
 *
 * @throws {@link InputError} if a row is not an array, or a cell is an object.
 *
 * @example
 * ```ts
 * import { formatCsv } from 'maxstable/io';
 *
 * console.log(formatCsv([['id', 'x', 'y'], ['A', 0, 1.5]]));
 * ```
 */
export function formatCsv(rows: readonly ArrayLike<CsvCell>[]): string {
  if (!Array.isArray(rows)) refuse('rows', 'an array of rows', rows);
  return rows.map((row) => formatCsvRow(row)).join('');
}

/**
 * A wide table of maxima as CSV. The first header cell records the tail and unit, as in `year (minima in degC)`,
 * so that `readMaxima` never takes minima for maxima.
 *
 * @throws {@link InputError} if the ids or years do not fit the table.
 *
 * @example
 * ```ts
 * import { formatMaxima } from 'maxstable/io';
 *
 * console.log(formatMaxima({ ids: ['A', 'B'], years: [2001], maxima: [[-7.5, null]], tail: 'lower' }));
 * ```
 */
export function formatMaxima(table: WritableMaxima): string {
  if (!Array.isArray(table?.ids)) refuse('table.ids', 'an array of station ids', table?.ids);
  const { ids, years, maxima, tail, unit } = table;
  readTable('table.maxima', maxima, { sites: ids.length });
  if (years && years.length !== maxima.length)
    refuse('table.years', `${maxima.length} years, one a row`, years);
  checkOptionalChoice('table.tail', tail, ['upper', 'lower']);
  checkText('table.unit', unit);
  const kind = `${tail === 'lower' ? 'minima' : 'maxima'}${unit ? ` in ${unit}` : ''}`;
  const header = [kind === 'maxima' ? 'year' : `year (${kind})`, ...ids];
  // A grid has millions of cells, and these are all numbers or null.
  const lines = maxima.map(
    (row, index) =>
      `${formatCell(years?.[index] ?? index + 1, 0)},${Array.from(row).join().replaceAll('NaN', '')}\n`,
  );
  return formatCsv([header]) + lines.join('');
}
