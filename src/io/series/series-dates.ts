import { show } from '../../validation/errors';
import { type DateOrder, isoDate, parseMonth, provenOrder, readDate } from '../text/dates';
import { findColumn, findHeader, type HeadedGrid, isIndexName, isNamed, YEAR } from '../text/header';
import { failAt } from '../text/messages';
import { isMissingWord, toAscii } from '../text/numbers';
import type { Grid, Row } from '../text/rows';

const DATE = /^(date|datum|messdatum|fecha|yyyymmdd|yyyymm|aaaammjj|localdate|obsdate|datetime)$/;
const MONTH = /^(month|mon|mo|monat|maand|mois|mes)$/;
const DAY = /^(day|dy|dd|tag|dag|jour|dia)$/;
/** Names that stand for the date only if nothing else does. */
const TIME = /^(time|timestamp|day|month|data|)$/;

function hasSplitDate(names: string[]): boolean {
  return [YEAR, MONTH].every((pattern) => names.some((name) => isNamed(name, pattern)));
}

function isDateLike(cell = ''): boolean {
  return /^(\d{4}[-/.]\d\d?[-/.]\d|\d{4}-\d\d$|\d\d?[-/.]\d\d?[-/.]\d{4})/.test(cell);
}

export function findSeriesHeader(grid: Grid): HeadedGrid {
  const isAboveNumbers = (names: string[], below: Row[]): boolean =>
    below.length === 0 ||
    below.some(
      ({ cells }) => Math.abs(cells.length - names.length) <= 1 && cells.some((cell) => /^\d/.test(cell)),
    );
  // "Date,2024-01-31" is a note on the export, and "YYYYMMDD = date" a line of a legend.
  const isNote = (names: string[]): boolean =>
    names.length < 2 || names.some((name) => isDateLike(name) || name === '=');
  const namesDate = (names: string[], below: Row[]): boolean =>
    !isNote(names) &&
    (names.some((name) => isNamed(name, DATE)) || hasSplitDate(names)) &&
    isAboveNumbers(names, below);
  const isAboveDates = (names: string[], below: Row[]): boolean =>
    !isNote(names) && below[0]?.cells.length === names.length && below[0].cells.some(isDateLike);
  return findHeader(grid, [namesDate, isAboveDates], 'a date column, or columns for year, month and day');
}

/** The columns that give a row's date, and a function that reads it in ISO form. */
export interface DateReader {
  columns: number[];
  read(row: Row): string;
}

function splitDateReader(grid: HeadedGrid): DateReader {
  const columns = [YEAR, MONTH, DAY]
    .map((pattern) => findColumn(grid, pattern))
    .filter((column) => column >= 0);
  const whole = (cell: string): number => (/^\d+([.,]0+)?$/.test(cell) ? parseInt(cell) : NaN);
  const parse = ({ line, cells }: Row): string => {
    const parts = columns.map((column) => toAscii(cells[column]));
    const [year, month] = [whole(parts[0]), parseMonth(parts[1])];
    const date = isoDate(year, month, parts.length > 2 ? whole(parts[2]) : undefined);
    if (date) return date;
    const wrong = isoDate(year, month) ? 2 : Number(isoDate(year, 1) !== undefined);
    const expected = ['a year of four digits', 'a month', `a day of ${isoDate(year, month)}`][wrong];
    const got = isMissingWord(parts[wrong]) ? 'nothing' : show(parts[wrong]);
    return failAt({ file: grid.file, line, column: columns[wrong] }, `expected ${expected}, got ${got}.`);
  };
  return {
    columns,
    read: remembered(({ cells }) => columns.map((column) => cells[column]).join('|'), parse),
  };
}

/** Stations share their dates, so each is parsed once and stored once. */
function remembered(keyOf: (row: Row) => string, parse: (row: Row) => string): (row: Row) => string {
  const known = new Map<string, string>();
  return (row) => {
    const key = keyOf(row);
    let date = known.get(key);
    if (date === undefined) {
      date = parse(row);
      if (known.size < 1_000_000) known.set(key, date);
    }
    return date;
  };
}

function findDateColumn(grid: HeadedGrid): number {
  const named = findColumn(grid, DATE);
  if (named >= 0) return named;
  const [first] = grid.rows();
  const dated = grid.header.cells.flatMap((_, column) => (isDateLike(first?.cells[column]) ? [column] : []));
  const likely = dated.filter(
    (at) => isNamed(grid.header.cells[at], TIME) || isIndexName(grid.header.cells[at]),
  );
  if (dated.length === 1 || likely.length === 1) return likely[0] ?? dated[0];
  return failAt({ file: grid.file, line: grid.header.line }, 'name the column that dates the values "date".');
}

export function createDateReader(grid: HeadedGrid, dateOrder?: DateOrder): DateReader {
  const names = grid.header.cells;
  const hasDay = names.some((name) => isNamed(name, DAY));
  if (hasSplitDate(names) && (hasDay || !names.some((name) => isNamed(name, DATE))))
    return splitDateReader(grid);

  const column = findDateColumn(grid);
  const findOrder = (): DateOrder | undefined => {
    for (const { cells } of grid.rows()) {
      const order = provenOrder(cells[column]);
      if (order) return order;
    }
    return undefined;
  };
  const parse = ({ line, cells }: Row): string =>
    readDate(cells[column], { file: grid.file, line, column }, () => (dateOrder ??= findOrder()));
  return { columns: [column], read: remembered(({ cells }) => cells[column], parse) };
}

export function isCalendarName(name: string): boolean {
  return [DATE, YEAR, MONTH, DAY].some((pattern) => isNamed(name, pattern));
}
