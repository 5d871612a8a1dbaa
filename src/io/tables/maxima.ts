import { indices } from '../../numeric/sample';
import { checkKeys } from '../../validation/checks';
import { show } from '../../validation/errors';
import { doubts, type Notice } from '../../validation/notices';
import {
  type CheckedFile,
  checkFile,
  checkFileOptions,
  checkOptionalChoice,
  checkText,
  type DataFile,
  FILE_OPTIONS,
  type FileOptions,
} from '../text/file';
import type { HeadedGrid } from '../text/headed-grid';
import { collectRows } from '../text/header';
import { lineOfTenths, statementIn } from '../text/legend';
import { describeDroppedMarks, describeKeptMarks, findMarks } from '../text/marks';
import { isNamed, keyOf } from '../text/names';
import { type Cells, readLong, readTransposed, readWide } from './maxima-cells';
import { detectLayout, findMaximaTable, isYearName, type TableLayout } from './maxima-layout';
import { failAt, option, type Place } from '../text/messages';
import { MISSING_NUMBERS, NumberReader, withoutNoise } from '../text/numbers';
import { openGrid } from '../text/rows';
import { chooseUnit } from '../text/units';

/** Options of {@link readMaxima}. */
export interface MaximaOptions extends FileOptions {
  /** Default: detected from the header. */
  layout?: TableLayout;
  /** The column of values in a long table. Default: the only one there is, or the one named "value". */
  column?: string;
  /** `'lower'` for a table of minima. Default: what the table says of itself, or else `'upper'`. */
  tail?: 'upper' | 'lower';
  /** The unit of the values, as a label; nothing is converted. Default: what the table says, if anything. */
  unit?: string;
}

/** Yearly extremes by station. */
export interface MaximaTable {
  /** Station ids, in the order of the columns. */
  ids: string[];
  /** The year of each row, in increasing order. Absent if the file gives none. */
  years?: number[];
  /** A row a year, a column a station, `null` where missing. Minima keep their sign. */
  maxima: (number | null)[][];
  /** `'lower'` if the values are minima. */
  tail: 'upper' | 'lower';
  /** The unit of the values, if it is known. */
  unit?: string;
  /** Each station's `[longitude, latitude]`, if the table knows its stations by their coordinates alone. */
  sites?: [number, number][];
  /** What was assumed or left out. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

export const MAXIMA_OPTIONS = [...FILE_OPTIONS, 'layout', 'column', 'tail', 'unit'] as const;

export function checkMaximaOptions(options: MaximaOptions): void {
  checkFileOptions(options);
  checkOptionalChoice('layout', options.layout, ['wide', 'transposed', 'long']);
  checkOptionalChoice('tail', options.tail, ['upper', 'lower']);
  checkText('column', options.column);
  checkText('unit', options.unit);
}

/** `formatMaxima` names the tail in the year's header cell, where it outlives a spreadsheet, R or pandas. */
function chooseTail(
  { file, header, preamble, notices }: HeadedGrid,
  valueName: string,
  given: MaximaOptions['tail'],
): MaximaTable['tail'] {
  const column = header.cells.findIndex(isYearName);
  const place = { file, line: header.line, column };
  if (keyOf(header.cells[column] ?? '').startsWith('yearminima')) {
    if (given !== 'upper') return 'lower';
    failAt(place, `the header says that these are minima, which contradicts ${option('tail', 'upper')}.`);
  }
  if (keyOf(header.cells[column] ?? '').startsWith('yearmaxima')) {
    if (given !== 'lower') return 'upper';
    failAt(place, `the header says that these are maxima, which contradicts ${option('tail', 'lower')}.`);
  }
  if (given) return given;
  if (isNamed(valueName, /^(annual|yearly)?(min|minima|minimum)$/)) {
    failAt(
      { file, line: header.line },
      `the column ${show(valueName)} may hold minima. Give ${option('tail', 'lower')} or ${option('tail', 'upper')}.`,
    );
  }
  const titles = [file.replace(/^.*[\\/]/, ''), ...preamble];
  if (titles.some((title) => /minima(?!l)/i.test(title))) {
    notices.push({
      code: 'possible-minima',
      message:
        `The name or title of ${file} speaks of minima, but it is read as maxima. ` +
        `For minima give ${option('tail', 'lower')}.`,
    });
  }
  return 'upper';
}

/** A table of maxima is someone's finished work, so a doubtful number in it is named and not dropped. */
function describeMarks(
  { file, options }: HeadedGrid,
  { ids, maxima }: Cells,
  numbers: NumberReader,
): Notice[] {
  const records = ids.map((id, column) => ({
    id,
    marks: findMarks(maxima.map((row) => row[column])).filter(({ value }) => !options.keep?.includes(value)),
  }));
  const unusual = [...numbers.dropped].filter(([value]) => !MISSING_NUMBERS.includes(value));
  return [...describeDroppedMarks(file, unusual), ...describeKeptMarks(records)];
}

/** `readMaxima` for checked arguments, with where each id was read and the coordinates beside it. */
export function parseMaxima(
  file: CheckedFile,
  options: MaximaOptions,
): { table: MaximaTable; places: Place[]; sites: Cells['sites'] } {
  const grid = findMaximaTable(openGrid(file, options));
  const rows = collectRows(grid);
  const source = { grid, rows, numbers: new NumberReader(grid) };
  const layout = options.layout ?? detectLayout(grid, rows);
  const place = { file: grid.file, line: grid.header.line };
  if (options.column !== undefined && layout !== 'long')
    failAt(
      place,
      `the table is ${layout}, and ${option('column')} is only for a long one (station, year, value).`,
    );

  const read = { wide: readWide, transposed: readTransposed, long: readLong }[layout];
  const cells = read(source, options.column);
  const { ids, places, years, maxima, sites, valueName = '' } = cells;
  source.numbers.finish();
  if (ids.length === 0 || maxima.length === 0)
    failAt(place, 'the table has no column of values.', 'no-values');
  if (maxima.every((row) => row.every((value) => value === null)))
    failAt(place, 'the table has no values.', 'no-values');
  grid.notices.push(...describeMarks(grid, cells, source.numbers));

  const order = indices(maxima.length);
  if (years) order.sort((first, second) => years[first] - years[second]);
  const stated = /\((?:maxima|minima) in (.+)\)$/i.exec(grid.header.cells.find(isYearName) ?? '')?.[1];
  const { scale = 1, unit: underHeader } = statementIn(cells.unit) ?? {};
  const unit = chooseUnit(grid.file, stated ?? underHeader, options.unit, grid.notices);
  const tenths = scale === 1 ? lineOfTenths(grid) : undefined;
  if (tenths) {
    const message = `${grid.file} says ${show(tenths.trim())}, but its values are read as written.`;
    grid.notices.push({ code: 'possible-tenths', message });
  }
  const scaled = (value: number | null): number | null =>
    value && scale !== 1 ? withoutNoise(value * scale) : value;
  const table = {
    ids,
    ...(years && { years: order.map((row) => years[row]) }),
    maxima: order.map((row) => maxima[row].map(scaled)),
    tail: chooseTail(grid, valueName, options.tail),
    ...(unit !== undefined && { unit }),
    ...(cells.isPlacedOnly && { sites: sites as [number, number][] }),
    ...doubts(grid.notices),
  };
  return { table, places, sites };
}

/**
 * Reads a table of yearly maxima or minima: wide, transposed or long, with any common delimiter, decimal mark
 * and encoding. For a workbook, pass the sheet that `readWorkbook` gives.
 *
 * @throws {@link InputError} with the file, line and column of a duplicate year or id, or of text among the
 * numbers; and with the option that settles it, if the file could be read in two ways.
 *
 * @example
 * ```ts
 * import { readMaxima } from 'maxstable/io';
 *
 * const { ids, years, maxima } = readMaxima('year;007;012\n2001;31,5;NA\n2002;29,0;33,2\n');
 * console.log(ids, years, maxima); // ['007', '012'], [2001, 2002], [[31.5, null], [29, 33.2]]
 * ```
 */
export function readMaxima(file: DataFile, options: MaximaOptions = {}): MaximaTable {
  checkKeys('options', options, MAXIMA_OPTIONS);
  checkMaximaOptions(options);
  return parseMaxima(checkFile('the maxima file', file), options).table;
}
