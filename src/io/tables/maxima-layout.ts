import { show } from '../../validation/errors';
import {
  findHeader,
  type HeadedGrid,
  isIndexName,
  isNamed,
  keyOf,
  STATION,
  STATION_NAME,
  YEAR,
} from '../text/header';
import { failAt, option } from '../text/messages';
import { isMissingWord, looksNumeric, toAscii } from '../text/numbers';
import type { Grid, Row } from '../text/rows';

/** `'wide'`: a row a year, a column a station. `'transposed'`: the reverse. `'long'`: station, year, value. */
export type TableLayout = 'wide' | 'transposed' | 'long';

/** A year as a whole number, R's name "X1961", the season "1961/62" or pandas' "1961-12-31". Otherwise NaN. */
export function parseYear(cell: string): number {
  if (/^\d{4}-(01-01|12-31)$/.test(cell)) return Number(cell.slice(0, 4));
  const match = /^X?(\d{1,6})(?:[.,]0+)?$|^(\d{4})[/–-](\d{2}|\d{4})$/i.exec(toAscii(cell));
  if (!match) return NaN;
  if (match[1]) return Number(match[1]);
  return String(Number(match[2]) + 1).endsWith(match[3]) ? Number(match[2]) : NaN;
}

/** For telling years from ids and values, where no column is named as the year. */
export function isCalendarYear(cell: string): boolean {
  const year = parseYear(cell);
  return year >= 1600 && year <= 2400;
}

/** "year (minima in mm)" is matched whole too, since R respells it as "year..minima.in.mm.". */
export function isYearName(name: string): boolean {
  return isNamed(name, YEAR) || /^year(minima|maxima)/.test(keyOf(name));
}

function isStationName(name: string): boolean {
  return isNamed(name, STATION) || isNamed(name, STATION_NAME);
}

function hasYearsAcross(names: string[]): boolean {
  const rest = names.slice(1).filter((name) => name !== '');
  return rest.filter(isCalendarYear).length >= Math.max(2, rest.length / 2);
}

function isDataRow({ cells }: Row): boolean {
  return (
    cells.some(looksNumeric) && cells.slice(1).every((cell) => looksNumeric(cell) || isMissingWord(cell))
  );
}

export function findMaximaHeader(grid: Grid): HeadedGrid {
  const fitsBelow = (names: string[], below: Row[]): boolean =>
    below.length === 0 || below.some(({ cells }) => Math.abs(cells.length - names.length) <= 1);
  const isLabelled = (names: string[], below: Row[]): boolean =>
    names.length > 1 &&
    fitsBelow(names, below) &&
    (names.some(isYearName) ||
      ((names.some(isStationName) || isIndexName(names[0])) && hasYearsAcross(names)));
  const isAboveData = (names: string[], below: Row[]): boolean =>
    names.length > 1 && below.length > 0 && fitsBelow(names, below) && isDataRow(below[0]);
  const headed = findHeader(grid, [isLabelled, isAboveData], 'a year column and station ids');

  const { line, cells } = headed.header;
  const isValues = isCalendarYear(cells[0]) || cells.some((cell) => /^-?\d+[.,]\d*[1-9]$/.test(cell));
  if (isValues && !cells.some(isYearName) && !cells.some(isStationName) && !cells.every(isCalendarYear)) {
    failAt(
      { file: grid.file, line },
      `expected a header with a year column and station ids, got a row of values that starts ${show(cells[0])}.`,
    );
  }
  return headed;
}

export function detectLayout({ file, header }: HeadedGrid, rows: Row[]): TableLayout {
  const names = header.cells;
  if (names.some(isYearName) && names.some(isStationName)) return 'long';
  if (!hasYearsAcross(names)) return 'wide';
  if (names.some(isStationName)) return 'transposed';
  const labels = rows.map(({ cells }) => cells[Math.max(0, names.findIndex(isYearName))]);
  if (names.some(isYearName) && labels.some(isCalendarYear)) return 'wide';
  if (!labels.every(isCalendarYear) && !isCalendarYear(names[0])) return 'transposed';
  return failAt(
    { file, line: header.line },
    'the header could hold years or station ids. ' +
      `Give ${option('layout', 'wide')} if a column is a station, or ${option('layout', 'transposed')} if a row is.`,
  );
}
