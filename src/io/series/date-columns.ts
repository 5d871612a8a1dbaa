import { columnsNamed, findColumn, sampleOf } from '../text/columns';
import { compileDateFormat, isDateLike, isLikelyYear, parseMonth, parseTime } from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import {
  DATE,
  DAY,
  DAY_OF_YEAR,
  isIndexName,
  isNamed,
  MONTH,
  STATION,
  TIME_OF_DAY,
  YEAR,
} from '../text/names';
import { toAscii } from '../text/numbers';

/** The columns that date a row: one of whole dates, or one for each part. */
export interface DateColumns {
  date?: number;
  year?: number;
  month?: number;
  day?: number;
  dayOfYear?: number;
  /** The time of day, if it stands apart: one column, or the hour and the minute. */
  time: number[];
}

type Table = Pick<HeadedGrid, 'header' | 'sample'>;

/** Names that stand for the date only if nothing else does. */
const WEAK_DATE = /^(time|timestamp|day|month|data|)$/;

/** Also as MATLAB writes one: 2.8000000e+001. */
export function wholeNumber(cell = ''): number {
  const text = toAscii(cell);
  const number = /^\d+([.,]0+|\.\d*e\+?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
  return Number.isInteger(number) ? number : NaN;
}

export function monthNumber(cell = ''): number {
  return parseMonth(String(wholeNumber(cell) || cell));
}

function holdsDates({ sample }: Table, column: number): boolean {
  const rows = sample.slice(0, 200);
  return rows.filter(({ cells }) => isDateLike(cells[column])).length > 0.8 * rows.length;
}

function holdsWithin(table: Table, column: number, least: number, most: number): boolean {
  return sampleOf(table, column).every((cell) => wholeNumber(cell) >= least && wholeNumber(cell) <= most);
}

/** How many rows differ from the one before in any of these columns. */
function changesIn({ sample }: Table, ...columns: number[]): number {
  const differs = (row: number): boolean =>
    columns.some((at) => sample[row].cells[at] !== sample[row - 1].cells[at]);
  return sample.filter((_, row) => row > 0 && differs(row)).length;
}

/** Whether a column mostly goes up by one, or down by one, where it changes: a count does, a measurement does not. */
function counts({ sample }: Table, column: number): boolean {
  const numbers = sample.map(({ cells }) => wholeNumber(cells[column]) || monthNumber(cells[column]));
  const steps = numbers
    .slice(1)
    .map((number, row) => number - numbers[row])
    .filter((step) => step !== 0);
  return [1, -1].some((unit) => steps.filter((step) => step === unit).length >= 0.7 * steps.length);
}

/** Fills in the parts that have no name of their own, from the columns beside the year. */
function inferParts(table: Table, named: DateColumns & { year: number }): DateColumns {
  const found = { ...named };
  const { year } = found;
  const isFree = (column: number): boolean =>
    column >= 0 &&
    column < table.header.cells.length &&
    ![found.month, found.day].includes(column) &&
    !isNamed(table.header.cells[column], STATION) &&
    !(parseMonth(table.header.cells[column]) > 0);
  const repeats = (...columns: number[]): boolean =>
    changesIn(table, ...columns) < (table.sample.length - 1) / 2;
  const beside = [1, 2, -1, -2].map((step) => year + step).filter(isFree);
  const isMonths = (column: number): boolean =>
    sampleOf(table, column).every((cell) => monthNumber(cell) > 0);

  if (found.month === undefined && found.dayOfYear === undefined && repeats(year)) {
    const months = beside.filter((column) => isMonths(column) && counts(table, column));
    found.month = months.sort((first, second) => changesIn(table, first) - changesIn(table, second))[0];
    if (found.month === undefined)
      found.dayOfYear = beside.find(
        (column) =>
          holdsWithin(table, column, 1, 366) && counts(table, column) && changesIn(table, column) > 0,
      );
  }
  if (found.month !== undefined && found.day === undefined && repeats(year, found.month))
    found.day = beside
      .filter(isFree)
      .find((column) => holdsWithin(table, column, 1, 31) && counts(table, column));
  const last = found.day ?? found.dayOfYear;
  if (last !== undefined && found.time.length === 0 && repeats(year, last)) {
    const next = Math.max(year, found.month ?? 0, last) + 1;
    const isHours =
      isFree(next) && holdsWithin(table, next, 0, 24) && changesIn(table, next) > table.sample.length / 2;
    if (isHours && /^(h|column\d+)?$/i.test(table.header.cells[next])) found.time = [next];
  }
  return found;
}

function findTime(table: Table, date = -1): number[] {
  const isClock = (column: number): boolean => {
    const cells = sampleOf(table, column).filter(Boolean);
    const isCalled = isNamed(table.header.cells[column], TIME_OF_DAY);
    return (
      cells.length > 0 &&
      cells.slice(0, 50).every((cell) => (isCalled || cell.includes(':')) && parseTime(cell))
    );
  };
  const [hour = -1] = [...table.header.cells.keys()].filter(
    (column) =>
      column !== date &&
      (isNamed(table.header.cells[column], TIME_OF_DAY) || column === date + 1) &&
      isClock(column),
  );
  if (hour < 0) return [];
  const hasMinutes =
    /^(mm|mi|mn|min|minutes?)$/i.test(table.header.cells[hour + 1] ?? '') &&
    holdsWithin(table, hour + 1, 0, 59);
  return hasMinutes ? [hour, hour + 1] : [hour];
}

/** A list of yearly peaks that has a column of years has decided which year each date belongs to. */
function listsEachYearOnce(table: Table, year: number): boolean {
  const stations = columnsNamed(table, STATION);
  const keys = table.sample.map(({ cells }) => [year, ...stations].map((column) => cells[column]).join());
  return sampleOf(table, year).length >= 3 && new Set(keys).size === keys.length;
}

/** By the columns' names, and failing that by what they hold. */
export function findDateColumns(grid: HeadedGrid, format?: string): DateColumns | undefined {
  const names = grid.header.cells;
  const [year, month, day, dayOfYear] = [YEAR, MONTH, DAY, DAY_OF_YEAR].map((pattern) => {
    const [exact] = columnsNamed(grid, pattern).filter((column) =>
      /^(year|month|day|doy)$/i.test(names[column]),
    );
    const column = exact ?? findColumn(grid, pattern);
    return column < 0 || holdsDates(grid, column) ? undefined : column;
  });
  const named = columnsNamed(grid, DATE);
  const parse = format === undefined ? undefined : compileDateFormat(format);
  const formatted = [...names.keys()].filter(
    (column) => sampleOf(grid, column).every((cell) => parse?.(cell)) && changesIn(grid, column) > 0,
  );
  const dated = [...names.keys()].filter(
    (column) => holdsDates(grid, column) && !isNamed(names[column], STATION),
  );
  // An id of eight digits may look like a date, but it stands still.
  const moving = dated.filter((column) => changesIn(grid, column) > 0);
  const weak = [...names.keys()].filter((at) => isNamed(names[at], WEAK_DATE) || isIndexName(names[at]));
  const date = [
    named.filter((column) => dated.includes(column)),
    named,
    formatted,
    weak.filter((column) => dated.includes(column)),
    moving,
    dated,
    parse && year === undefined ? weak : [],
  ].flat()[0];

  if (year !== undefined) {
    const isDayOfYear = month === undefined && day !== undefined && !holdsWithin(grid, day, 1, 31);
    const parts = isDayOfYear
      ? { year, dayOfYear: day }
      : { year, month, day, dayOfYear: month !== undefined && day !== undefined ? undefined : dayOfYear };
    const isWhole = (month !== undefined && day !== undefined) || parts.dayOfYear !== undefined;
    if (isWhole || date === undefined) return inferParts(grid, { ...parts, time: findTime(grid) });
    if (listsEachYearOnce(grid, year)) return { year, time: [] };
  }
  if (date !== undefined) return { date, time: findTime(grid, date) };

  const guesses = [...names.keys()]
    .filter(
      (column) =>
        sampleOf(grid, column).every((cell) => isLikelyYear(wholeNumber(cell))) && counts(grid, column),
    )
    .map((column) => inferParts(grid, { year: column, month, day, dayOfYear, time: findTime(grid) }));
  // A constant such as 1901 is an id, unless months follow it.
  const withParts = guesses.findLast((guess) => (guess.month ?? guess.dayOfYear) !== undefined);
  return withParts ?? guesses.find((guess) => changesIn(grid, guess.year ?? 0) > 0);
}

export function usedColumns({ time, ...parts }: DateColumns): number[] {
  return [parts.date, parts.year, parts.month, parts.day, parts.dayOfYear, ...time].filter(
    (column) => column !== undefined,
  );
}
