import { show } from '../../validation/errors';
import { sampleOf } from '../text/columns';
import {
  calendarHint,
  compileDateFormat,
  type DateOrder,
  type DateParts,
  explainDate,
  isLikelyYear,
  isoDate,
  needsOrder,
  parseDate,
  parseTime,
  provenOrder,
} from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import { failAt, option } from '../text/messages';
import { isMissingWord } from '../text/numbers';
import { failLayout } from '../text/refusals';
import type { Row } from '../text/rows';
import { type DateColumns, monthNumber, usedColumns, wholeNumber } from './date-columns';
import type { SeriesOptions } from './station-series';

/** Reads each row's date. */
export interface DateReader {
  columns: number[];
  /** What the user must settle first, as sentences. */
  questions: string[];
  parts(row: Row): DateParts;
  /** In ISO form, with the time if there is one. */
  read(row: Row): string;
}

const MAX_REMEMBERED = 1_000_000;

/** Stations share their dates, so each is parsed once and stored once. */
function remembered(columns: number[], parse: (row: Row) => string): (row: Row) => string {
  const known = new Map<string, string>();
  return (row) => {
    const key =
      columns.length === 1 ? row.cells[columns[0]] : columns.map((column) => row.cells[column]).join('|');
    let date = known.get(key);
    if (date === undefined) {
      date = parse(row);
      if (known.size < MAX_REMEMBERED) known.set(key, date);
    }
    return date;
  };
}

function findOrder(grid: HeadedGrid, column: number): DateOrder | undefined {
  for (const { cells } of grid.rows()) {
    const order = provenOrder(cells[column]);
    if (order) return order;
  }
  return undefined;
}

function askCentury(cell: string): string {
  const first = new Date().getUTCFullYear() - 99;
  return (
    `the year in ${show(cell)} has two digits, not four digits. Give ${option('firstYear', first)} for years from ` +
    `${first} to ${first + 99}, or another first year.`
  );
}

/** With a year of two digits, 01/02/03 may even have the year first. */
function askShortFormat(grid: HeadedGrid, column: number, cell: string): string {
  const [separator = '/'] = /[-/.]/.exec(cell) ?? [];
  const triples = sampleOf(grid, column).map((date) => date.split(/\D+/, 3).map(Number));
  // The day changes most often from row to row, and the year least.
  const changes = [0, 1, 2].map(
    (at) => triples.filter((triple, row) => triple[at] !== triples[row - 1]?.[at]).length,
  );
  const formats = ['DMY', 'MDY', 'YMD']
    .filter((order) =>
      triples.every((triple) => triple[order.indexOf('M')] <= 12 && triple[order.indexOf('D')] <= 31),
    )
    .sort(
      (first, second) =>
        changes[first.indexOf('Y')] - changes[second.indexOf('Y')] ||
        changes[second.indexOf('D')] - changes[first.indexOf('D')],
    )
    .map((order) => option('dateFormat', [...order].map((letter) => letter + letter).join(separator)));
  return `The order of day, month and year needs ${formats.join(' or ') || option('dateFormat')}.`;
}

type PartsReader = Pick<DateReader, 'questions'> & {
  parse(cells: string[]): DateParts | undefined;
  hint?: string;
};

function wholeDateReader(grid: HeadedGrid, column: number, options: SeriesOptions): PartsReader {
  const cells = sampleOf(grid, column);
  const format = options.dateFormat === undefined ? undefined : compileDateFormat(options.dateFormat);
  const short = cells.find((cell) => (format ? format(cell) : parseDate(cell, 'dmy'))?.isShort);
  const questions = short && options.firstYear === undefined ? [askCentury(short)] : [];
  if (format)
    return { questions, parse: (row) => format(row[column]), hint: ` The format is ${options.dateFormat}.` };

  const unordered = cells.find(needsOrder);
  let order = options.dateOrder;
  if (short && unordered && !order) questions.push(askShortFormat(grid, column, short));
  else if (unordered && !(order ??= findOrder(grid, column))) {
    questions.push(
      `${show(unordered)} could have the day or the month first, and no date in the file decides it. ` +
        `Give ${option('dateOrder', 'dmy')} or ${option('dateOrder', 'mdy')}.`,
    );
  }
  const parse = (row: string[]): DateParts | undefined => {
    // Such dates may first come far down the file.
    if (!order && needsOrder(row[column]) && !(order = findOrder(grid, column))) return undefined;
    const parts = parseDate(row[column], order ?? 'dmy');
    return parts && /^\d+$/.test(row[column]) && !isLikelyYear(parts.year) && parts.year >= 1000
      ? undefined
      : parts;
  };
  return {
    questions,
    parse,
    hint: unordered && ` Dates here are read with the ${order === 'dmy' ? 'day' : 'month'} first.`,
  };
}

function splitDateReader(grid: HeadedGrid, columns: DateColumns, { firstYear }: SeriesOptions): PartsReader {
  const { year = 0, month, day, dayOfYear } = columns;
  const isShort = (cell = ''): boolean => /^\d\d?$/.test(cell);
  const short = sampleOf(grid, year).find(isShort);
  const parse = (cells: string[]): DateParts => ({
    year: wholeNumber(cells[year].replace(/^(\d{4})[/–-]\d{2,4}$/, '$1')),
    isShort: isShort(cells[year]),
    month: month === undefined ? undefined : monthNumber(cells[month]),
    day: day === undefined ? undefined : wholeNumber(cells[day]),
    dayOfYear: dayOfYear === undefined ? undefined : wholeNumber(cells[dayOfYear]),
  });
  return { questions: short && firstYear === undefined ? [askCentury(short)] : [], parse };
}

function refuseSplitDate(
  grid: HeadedGrid,
  columns: DateColumns,
  row: Row,
  parts: DateParts,
  options: SeriesOptions,
): never {
  const { year, month } = parts;
  const [column = 0, expected] = !isoDate({ year })
    ? [columns.year, 'a year of four digits']
    : !isoDate({ year, month })
      ? [columns.month, 'a month']
      : [columns.dayOfYear ?? columns.day, `a day of ${isoDate({ year, month })}`];
  const cell = row.cells[column];
  const problem =
    `expected ${expected}, ` +
    `got ${isMissingWord(cell) ? 'nothing' : show(cell)}.${calendarHint(parts, options.calendar)}`;
  const place = { file: grid.file, line: row.line, column };
  return row.line === grid.sample[0]?.line ? failLayout(grid, place, problem) : failAt(place, problem);
}

export function createDateReader(grid: HeadedGrid, columns: DateColumns, options: SeriesOptions): DateReader {
  const { date: column, time } = columns;
  const { calendar, firstYear = NaN } = options;
  const reader =
    column === undefined ? splitDateReader(grid, columns, options) : wholeDateReader(grid, column, options);
  const isPeaks = grid.provider?.peaks !== undefined || options.frequency === 'peaks';

  const refuseDate = (row: Row, parts?: DateParts): never => {
    if (parts && column === undefined) return refuseSplitDate(grid, columns, row, parts, options);
    const place = { file: grid.file, line: row.line, column };
    const problem = explainDate(row.cells[column ?? 0], parts, calendar) + (reader.hint ?? '');
    return !parts && row.line <= (grid.sample[0]?.line ?? Infinity)
      ? failLayout(grid, place, problem)
      : failAt(place, problem);
  };
  const parts = (row: Row): DateParts => {
    const found = reader.parse(row.cells) ?? refuseDate(row);
    if (found.isShort) found.year = firstYear + ((((found.year - firstYear) % 100) + 100) % 100);
    // An old flood may be known only by its month or year: 1889-00-00.
    if (isPeaks)
      return {
        year: found.year,
        month: found.month || undefined,
        day: (found.month && found.day) || undefined,
        dayOfYear: found.dayOfYear,
      };
    return found;
  };
  const read = (row: Row): string => {
    const found = parts(row);
    const date = isoDate(found, calendar) ?? refuseDate(row, found);
    const clock =
      time.length > 0 ? parseTime(time.map((at) => row.cells[at].padStart(2, '0')).join(':')) : undefined;
    const moment = isPeaks || date.length < 10 ? undefined : (clock ?? found.time);
    return moment ? `${date}T${moment}` : date;
  };
  const used = usedColumns(columns);
  return { columns: used, questions: reader.questions, parts, read: remembered(used, read) };
}
