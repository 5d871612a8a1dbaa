import { indices } from '../../numeric/sample';
import { isTotal } from '../text/body';
import { sampleOf } from '../text/columns';
import { isDateLike, isLikelyYear } from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import {
  filledCount,
  firstPassing,
  isRule,
  isUnitRow,
  type TableKind,
  withoutCommentMark,
} from '../text/header';
import { DATE, isNamed, YEAR } from '../text/names';
import { isMissingWord, looksNumeric } from '../text/numbers';
import type { Grid, Row } from '../text/rows';
import { findDateColumns, wholeNumber } from './date-columns';

/** The most lines of units, rules and notes between a header and its values. */
const HEADER_REACH = 12;

/** The first cell that could date the row, or -1. */
function dateKey(cells: string[]): number {
  if (cells.length < 2 || cells[0][0] === '#') return -1;
  const date = cells.findIndex(isDateLike);
  if (date >= 0) return date;
  const numbers = cells.filter((cell) => looksNumeric(cell) || isMissingWord(cell)).length;
  return numbers > cells.length / 2 ? cells.findIndex((cell) => isLikelyYear(wholeNumber(cell))) : -1;
}

/** The first row of the commonest shape of dated row, or an earlier one that runs into it. -1 if none is dated. */
function findFirstValues(top: Row[]): number {
  const keys = top.map(({ cells }) => dateKey(cells));
  const shapes = new Map<string, number[]>();
  for (const [index, { cells }] of top.entries()) {
    if (keys[index] < 0) continue;
    const shape = `${keys[index]} ${cells.length} ${isDateLike(cells[keys[index]])}`;
    shapes
      .set(shape, shapes.get(shape) ?? [])
      .get(shape)
      ?.push(index);
  }
  const rows = [...shapes.values()].reduce((best, other) => (other.length >= best.length ? other : best), []);
  // "Exported,2024-01-31" in a title has the shape of the values, but stands alone.
  let start = rows.find((index, at) => rows[at + 1] === index + 1) ?? rows.at(-1) ?? -1;
  while (
    start > 0 &&
    keys[start - 1] >= 0 &&
    (keys[start - 1] === keys[start] || top[start - 1].cells.length === top[start].cells.length)
  )
    start--;
  return start;
}

function namesDate(names: string[]): boolean {
  // "Date,2024-01-31" is a note on the export, and "YYYYMMDD = date" a line of a legend.
  const isNote = names.length < 2 || names.some((name) => isDateLike(name) || name === '=' || name === ':');
  return !isNote && names.some((name) => isNamed(name, DATE) || isNamed(name, YEAR));
}

/** Names by content: the parts of the date, an id before them, and `column4` for the rest. */
function guessNames(rows: Row[]): string[] {
  const names = rows[0].cells.map((_, column) => `column${column + 1}`);
  const sample = rows.filter(({ cells }) => cells.length === names.length);
  const table = { header: { line: 0, cells: names }, sample } as HeadedGrid;
  const found = findDateColumns(table);
  if (!found) return names.with(0, 'date');
  const { date, year, month, day, dayOfYear: doy, time } = found;
  const roles = Object.entries({ date, year, month, day, doy, hour: time[0], minute: time[1] });
  for (const [role, column] of roles) if (column !== undefined) names[column] = role;
  const labels = sampleOf(table, 0);
  if (
    names[0] === 'column1' &&
    labels.length <= sample.length / 2 &&
    labels.every((cell) => /^[\w-]+$/.test(cell))
  )
    names[0] = 'station';
  return names.map((name, column) => (sampleOf(table, column).some(Boolean) ? name : ''));
}

/** The header is the nearest row above the values that names a date, or else the row just above them if it fits. */
function locate(top: Row[], { delimiter }: Grid): ReturnType<TableKind['locate']> {
  const start = findFirstValues(top);
  if (start < 0) return locateByNames(top, delimiter);
  const values = top[start];
  const namesAt = (index: number): string[] => withoutCommentMark(top[index], delimiter).cells;
  const misfit = (index: number): number => Math.abs(namesAt(index).length - values.cells.length);
  const isUnits = (index: number): boolean =>
    index > 0 &&
    isUnitRow(top[index]) &&
    !isRule(top[index - 1]) &&
    filledCount(top[index - 1]) >= filledCount(top[index]) &&
    (misfit(index - 1) === 0 || namesDate(namesAt(index - 1)));
  const above = indices(start)
    .reverse()
    .filter((index) => !isRule(top[index]) && !isUnits(index));
  const named = above.filter((index) => namesDate(namesAt(index)));
  // Of a header in several rows, the fullest has the names.
  const plain = above
    .slice(0, 3)
    .filter(
      (index, order) =>
        order === 0 ||
        (delimiter !== ' ' && misfit(index) === 0 && top[index].line === top[above[0]].line - order),
    )
    .sort((first, second) => filledCount(top[second]) - filledCount(top[first]))
    .slice(0, 1)
    .filter(
      (index) => filledCount(top[index]) >= filledCount(values) / 2 && !namesAt(index).some(isDateLike),
    );
  // Among spaces, blank cells and names of several words change the count.
  const isProse = (index: number): boolean =>
    namesAt(index).some((name) => /^(the|of|and|is|are|in|for)$/.test(name));
  const [header] = [
    ...named.filter((index) => misfit(index) <= 1),
    ...plain.filter((index) => misfit(index) === 0),
    ...named.filter((index) => start - index <= HEADER_REACH && !isProse(index)),
    ...plain.filter((index) => misfit(index) === 1 && delimiter !== ' ' && namesAt(index).length > 1),
  ];
  return header === undefined ? { values: start, names: guessNames(top.slice(start)) } : { header };
}

/** For dates in a form that only the option `dateFormat` can explain. */
function locateByNames(top: Row[], delimiter?: string): { header: number } | undefined {
  const isAboveNumbers = (names: string[], below: Row[]): boolean =>
    names.length > 1 &&
    !names.some(looksNumeric) &&
    below.some(
      ({ cells }) => Math.abs(cells.length - names.length) <= 1 && cells.some((cell) => /^\d/.test(cell)),
    );
  const isNamedHeader = (names: string[], below: Row[]): boolean =>
    namesDate(names) && (below.length === 0 || isAboveNumbers(names, below));
  return firstPassing(top, delimiter, [isNamedHeader, isAboveNumbers]);
}

function recordTest(names: string[], below: Row[]): (cells: string[]) => boolean {
  const named = [DATE, YEAR].map((pattern) => names.findIndex((name) => isNamed(name, pattern)));
  const found = below.slice(0, 5).map(({ cells }) => dateKey(cells));
  const key = [...named, ...found, 0].find((column) => column >= 0) ?? 0;
  return (cells) => {
    const cell = cells[key] ?? '';
    const isFull = cells.length === names.length;
    // The common case first: this runs for every row.
    if (isFull && cell >= '0' && cell < ':' && cell.length <= 10 && cells[key === 0 ? 1 : 0] !== '')
      return true;
    if (isTotal(cells[0])) return false;
    if (isDateLike(cell) || /^\d+$/.test(cell)) return true;
    // "8888: not measured" is a note, though it starts with a digit.
    const isNote =
      /\p{L}{2,} \p{L}{2,}/u.test(cell) || /\d:$/.test(cell) || cells.filter(Boolean).length === 1;
    return !isNote && (isFull ? /\p{N}/u : /^\p{N}/u).test(cell);
  };
}

export const SERIES: TableKind = {
  expected: 'a date column, or columns for year, month and day',
  locate,
  recordTest,
  guessNames,
};
