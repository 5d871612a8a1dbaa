import { show } from '../../validation/errors';
import { isTotal } from '../text/body';
import { namesDegrees } from '../text/coordinates';
import { isLikelyYear } from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import { findTable, firstPassing, type TableKind } from '../text/header';
import { isIndexName, isNamed, keyOf, STATION, STATION_NAME, YEAR } from '../text/names';
import { failAt, option } from '../text/messages';
import { isMissingWord, looksNumeric, toAscii } from '../text/numbers';
import { suggestNames } from '../text/refusals';
import type { Grid, Row } from '../text/rows';

/** `'wide'`: a row a year, a column a station. `'transposed'`: the reverse. `'long'`: station, year, value. */
export type TableLayout = 'wide' | 'transposed' | 'long';

/** A year as a whole number, R's name "X1961", the season "1961/62" or pandas' "1961-12-31". Otherwise NaN. */
export function parseYear(cell: string): number {
  if (/^\d{4}-(01-01|12-31)( [\d:]+)?$/.test(cell)) return Number(cell.slice(0, 4));
  const match = /^X?(\d{1,6})(?:[.,]0+)?$|^(\d{4})[/–-](\d{2}|\d{4})$/i.exec(toAscii(cell));
  if (!match) return NaN;
  if (match[1]) return Number(match[1]);
  return String(Number(match[2]) + 1).endsWith(match[3]) ? Number(match[2]) : NaN;
}

/** For telling years from ids and values, where no column is named as the year. */
export function isCalendarYear(cell: string): boolean {
  return isLikelyYear(parseYear(cell));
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

function namesStations(names: string[]): boolean {
  return names.some(isStationName) || namesDegrees(names);
}

function locate(top: Row[], { delimiter }: Grid): ReturnType<TableKind['locate']> {
  const fitsBelow = (names: string[], below: Row[]): boolean =>
    below.length === 0 || below.some(({ cells }) => Math.abs(cells.length - names.length) <= 1);
  const isLabelled = (names: string[], below: Row[]): boolean =>
    names.length > 1 &&
    fitsBelow(names, below) &&
    (names.some(isYearName) || ((namesStations(names) || isIndexName(names[0])) && hasYearsAcross(names)));
  const isAboveData = (names: string[], below: Row[]): boolean =>
    names.length > 1 && below.length > 0 && fitsBelow(names, below) && isDataRow(below[0]);
  const isYears = (names: string[], below: Row[]): boolean =>
    below.length > 0 && fitsBelow(names, below) && hasYearsAcross(names) && !looksNumeric(names[0]);
  return firstPassing(top, delimiter, [isLabelled, isYears, isAboveData]);
}

/** A row is a note if it has nothing that could be a year, or else no number at all in a row that is mostly empty. */
function recordTest(names: string[]): (cells: string[]) => boolean {
  const year = hasYearsAcross(names) ? -1 : names.findIndex(isYearName);
  return (cells) => {
    const filled = cells.filter(Boolean);
    const isProse = filled.length === 1 && /\S \S/.test(filled[0]);
    if (isTotal(filled[0]) || isProse) return false;
    if (year >= 0)
      return (
        /^X?\p{N}/u.test(cells[year] ?? '') &&
        (cells.length === names.length ||
          cells.every((cell) => !/\p{L}{3}/u.test(cell)) ||
          isCalendarYear(cells[year]))
      );
    return cells.some(looksNumeric)
      ? cells.length === names.length || isDataRow({ line: 0, cells })
      : cells.length === names.length && cells.slice(1).every(isMissingWord);
  };
}

function guessNames(rows: Row[]): string[] {
  const { cells } = rows[0];
  const year = cells.findIndex((_, column) => rows.every((row) => isCalendarYear(row.cells[column] ?? '')));
  if (year === 1 && cells.length === 3) return ['station', 'year', 'value'];
  return cells.map((_, column) =>
    column === year ? 'year' : `S${column + Number(year < 0 || column < year)}`,
  );
}

const MAXIMA: TableKind = { expected: 'a year column and station ids', locate, recordTest, guessNames };

export function findMaximaTable(grid: Grid): HeadedGrid {
  const headed = findTable(grid, MAXIMA);
  if (!headed.hasHeader) return headed;
  const { line, cells } = headed.header;
  const isValues = isCalendarYear(cells[0]) || cells.some((cell) => /^-?\d+[.,]\d*[1-9]$/.test(cell));
  if (isValues && !cells.some(isYearName) && !cells.some(isStationName) && !cells.every(isCalendarYear)) {
    failAt(
      { file: grid.file, line },
      `expected a header with a year column and station ids, got a row of values that starts ${show(cells[0])}. ` +
        `Name the columns in order, as in ${suggestNames(grid, line - 1, guessNames([headed.header, ...headed.sample]))}.`,
      'unknown-layout',
    );
  }
  return headed;
}

export function detectLayout({ file, header, options }: HeadedGrid, rows: Row[]): TableLayout {
  const names = header.cells;
  const hasStations = namesStations(names) || options.stationColumn !== undefined;
  if (names.some(isYearName) && hasStations) return 'long';
  if (!hasYearsAcross(names)) return 'wide';
  if (hasStations) return 'transposed';
  const labels = rows.map(({ cells }) => cells[Math.max(0, names.findIndex(isYearName))]);
  if (names.some(isYearName) && labels.some(isCalendarYear)) return 'wide';
  if (!labels.every(isCalendarYear) && !isCalendarYear(names[0])) return 'transposed';
  return failAt(
    { file, line: header.line },
    'the header could hold years or station ids. ' +
      `Give ${option('layout', 'wide')} if a column is a station, or ${option('layout', 'transposed')} if a row is.`,
    'ambiguous-file',
  );
}
