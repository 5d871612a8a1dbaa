import { show } from '../../validation/errors';
import { chooseColumn, columnsNamed, matchColumn, sampleOf } from '../text/columns';
import { isCoordinateName } from '../text/coordinates';
import { isDateLike, parseMonth } from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import { listOf, option } from '../text/messages';
import * as names from '../text/names';
import { looksNumeric, NumberReader } from '../text/numbers';
import { failLayout } from '../text/refusals';
import type { DateColumns } from './date-columns';
import { flagColumnsOf } from './flags';

/** A column of values. In a row that holds a month of days or a year of months, it also says which. */
export interface Slot {
  column: number;
  day?: number;
  month?: number;
}

/** Where a table's values are. */
export interface ValueColumns {
  slots: Slot[];
  /** The name of the quantity. */
  name: string;
  /** In a table with a row for each element, the column that must hold `name`. */
  elementColumn?: number;
}

const LABELS = [
  ...[
    names.STATION,
    names.STATION_NAME,
    names.ELEVATION,
    names.REMARKS,
    names.ANNOTATION,
    names.UNIT_COLUMN,
    names.ELEMENT,
  ],
  ...[names.DATE, names.YEAR, names.MONTH, names.DAY, names.DAY_OF_YEAR, names.TIME_OF_DAY],
];

/** The columns that could hold values: those with no other role. */
export function findCandidates(grid: HeadedGrid, taken: number[]): number[] {
  const { cells } = grid.header;
  return [...cells.keys()].filter((column) => {
    const name = cells[column];
    const isIndex = name === '' || (column === 0 && names.isIndexName(name));
    return (
      !taken.includes(column) &&
      !isIndex &&
      !isCoordinateName(name) &&
      !LABELS.some((label) => names.isNamed(name, label))
    );
  });
}

function areEmpty(grid: HeadedGrid, columns: number[]): boolean {
  if (columns.length > 0)
    for (const { cells } of grid.rows()) if (columns.some((column) => cells[column] !== '')) return false;
  return true;
}

/** Leaves out columns of text or dates, those that flag another, and empty ones beside a single full one. */
function narrow(grid: HeadedGrid, candidates: number[]): number[] {
  const numbers = new NumberReader(grid);
  const flags = candidates.length > 500 ? [] : candidates.flatMap((column) => flagColumnsOf(grid, column));
  const narrowed = candidates.filter((column) => {
    const filled = sampleOf(grid, column).filter((cell) => !numbers.isMissing(cell));
    const isText =
      filled.length > 0 && !filled.some(looksNumeric) && !filled.every((cell) => /^[MT]$/.test(cell));
    return !flags.includes(column) && !isText && !(filled.length > 1 && filled.every(isDateLike));
  });
  const filled = narrowed.filter((column) => sampleOf(grid, column).some(Boolean));
  if (
    filled.length === 1 &&
    areEmpty(
      grid,
      narrowed.filter((column) => column !== filled[0]),
    )
  )
    return filled;
  return narrowed.length > 0 ? narrowed : candidates;
}

/** Columns named Jan to Dec beside a year, or numbered 1 to 31 beside a month. */
function findSpread(
  grid: HeadedGrid,
  dates: DateColumns,
  isMonthly: boolean,
  wanted?: string,
): ValueColumns | undefined {
  const { cells } = grid.header;
  const months = cells.flatMap((name, column) =>
    !/\d/.test(name) && parseMonth(name) > 0 ? [{ column, month: parseMonth(name) }] : [],
  );
  if (
    dates.year !== undefined &&
    dates.month === undefined &&
    new Set(months.map(({ month }) => month)).size === 12
  )
    return { slots: months, name: 'value' };
  const groups = new Map<string, Slot[]>();
  for (const [column, name] of cells.entries()) {
    const [, prefix, day] = /^(\D*)(\d\d?)$/.exec(name) ?? [];
    if (day) groups.set(prefix, [...(groups.get(prefix) ?? []), { column, day: Number(day) }]);
  }
  const found = [...groups].find(
    ([prefix, slots]) =>
      slots.length === 31 &&
      slots.every(({ day }, index) => day === index + 1) &&
      sampleOf(grid, slots[0].column).some(looksNumeric) &&
      !/flag|symbol|^q|column/i.test(prefix) &&
      (wanted === undefined || names.keyOf(prefix) === names.keyOf(wanted) || groups.size === 1),
  );
  return found && isMonthly
    ? { slots: found[1], name: found[0].replace(/[\W_]+$/, '') || 'value' }
    : undefined;
}

function elementsIn(grid: HeadedGrid, column: number): string[] {
  const elements = new Set<string>();
  for (const { cells } of grid.rows()) if (elements.add(cells[column]).size > 200) break;
  return [...elements];
}

/** Names the text among the values, so that the first message holds everything that is to be settled. */
function askAboutWords(grid: HeadedGrid, candidates: number[]): string {
  const numbers = new NumberReader(grid);
  const cells = candidates.flatMap((column) => sampleOf(grid, column));
  const words = [
    ...new Set(cells.filter((cell) => !/\d|^(t|tr|trace)$/i.test(cell) && !numbers.isMissing(cell))),
  ];
  if (words.length === 0 || words.length > 5) return '';
  return ` If ${listOf(words.map(show))} among them stands for a missing value, add ${option('missing', words)}.`;
}

/** The columns of values; or, if the user must choose, a sentence that says among what. */
export function findValueColumns(
  grid: HeadedGrid,
  all: number[],
  context: { dates: DateColumns; isMonthly: boolean; hasStations: boolean },
  wanted = grid.provider?.column,
): ValueColumns | string {
  const { cells, line } = grid.header;
  const candidates = narrow(grid, all);
  const chosen = wanted === undefined ? -1 : matchColumn(grid, wanted);
  const isWanted = (cell: string): boolean => cell.toLowerCase() === wanted?.toLowerCase();
  // A column of any name may hold the element that was asked for.
  const holdsWanted = (column: number): boolean => chosen < 0 && sampleOf(grid, column).some(isWanted);
  const elementColumn = [...cells.keys()].find(holdsWanted) ?? columnsNamed(grid, names.ELEMENT)[0];
  const elements = elementColumn === undefined ? [] : elementsIn(grid, elementColumn);
  const element =
    elements.find(isWanted) ??
    (elements.length === 1 && (chosen >= 0 || wanted === undefined) ? elements[0] : undefined);
  const askElement =
    `the column ${show(cells[elementColumn])} has ` +
    `${wanted === undefined || chosen >= 0 ? 'several elements' : `no element ${show(wanted)}`}.`;
  if (elements.length > 0 && element === undefined) {
    const choices =
      chosen < 0
        ? `${option('column')} one of: ${listOf(elements, 60)}`
        : elements
            .slice(0, 8)
            .map((name) => option('where', `${cells[elementColumn]}=${name}`))
            .join(' or ');
    return `${askElement} Give ${choices}.`;
  }

  const spread =
    chosen < 0 ? findSpread(grid, context.dates, context.isMonthly, element ? undefined : wanted) : undefined;
  if (spread) return { ...spread, name: element ?? spread.name, elementColumn };
  if (wanted !== undefined && element === undefined) {
    const column = chooseColumn(grid, wanted, candidates);
    return { slots: [{ column }], name: cells[column] };
  }
  const named = element === undefined ? [] : columnsNamed(grid, names.VALUE);
  const [column, second] =
    chosen >= 0 ? [chosen] : named.length === 1 ? named : candidates.filter((at) => at !== elementColumn);
  if (column === undefined) failLayout(grid, { line }, 'there is no column of values beside the dates.');
  if (second === undefined) return { slots: [{ column }], name: element ?? cells[column], elementColumn };
  const alternative = context.hasStations
    ? ''
    : ` If each column is a station, give ${option('layout', 'wide')}.`;
  const choices = listOf(
    candidates.map((at) => cells[at]),
    60,
  );
  const row = grid.hasHeader
    ? ''
    : ` The file has no header; its first row is ${show(grid.lines[line]?.trim().replaceAll('\t', ' '))}.`;
  return (
    `several columns could hold the values.${row} Give ${option('column')} one of: ` +
    `${choices}.${alternative}${askAboutWords(grid, candidates)}`
  );
}
