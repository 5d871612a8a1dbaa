import { show } from '../../validation/errors';
import { columnsNamed, sampleOf } from '../text/columns';
import { isDateLike, isoDate, parseMonth } from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import { findTable } from '../text/header';
import { createDuplicateCheck, readId } from '../text/ids';
import {
  generalStatement,
  legendOf,
  lineOfTenths,
  speaksOfTenths,
  statementIn,
  statementOf,
} from '../text/legend';
import { describeDroppedMarks, looksLikeMark } from '../text/marks';
import { failAt, listOf, option } from '../text/messages';
import { DATE, isNamed, keyOf, UNIT_COLUMN } from '../text/names';
import { NumberReader } from '../text/numbers';
import type { Statement } from '../text/providers';
import { failLayout } from '../text/refusals';
import type { Grid, Row } from '../text/rows';
import { type RawSeries, SeriesCollector } from './collector';
import { type DateColumns, findDateColumns } from './date-columns';
import { createFlagTest } from './flags';
import { checkRepeats } from './repeats';
import { createStationFinder } from './row-stations';
import { createDateReader, type DateReader } from './series-dates';
import { SERIES } from './series-kind';
import type { SeriesOptions } from './station-series';
import { findCandidates, findValueColumns, type Slot, type ValueColumns } from './value-columns';

/** A delimited file or sheet of dated values, with what is needed to read it. */
interface Source {
  grid: HeadedGrid;
  options: SeriesOptions;
  dateColumns: DateColumns;
  dates: DateReader;
  numbers: NumberReader;
  collector: SeriesCollector;
}

/** Asks everything at once, so that one more run is enough. */
function ask({ grid, dates }: Source, aboutValues: string[]): void {
  const [first, ...rest] = [...dates.questions, ...aboutValues];
  if (first === undefined) return;
  const place =
    dates.questions.length > 0
      ? { line: grid.sample[0].line, column: dates.columns[0] }
      : { line: Math.max(1, grid.header.line) };
  const others = rest.map((question) => question[0].toUpperCase() + question.slice(1));
  failAt({ file: grid.file, ...place }, [first, ...others].join(' '), 'ambiguous-file');
}

/** What is stated of all the values holds for a column only if the legend has nothing else that it could mean. */
function statementFor(
  { grid, options }: Source,
  name: string,
  own: Statement | undefined,
  isAlone: boolean,
): Statement | undefined {
  const provided = grid.provider?.statements?.find(([pattern]) => pattern.test(name))?.[1];
  const general = legendOf(grid, name) === '' && isAlone ? generalStatement(grid) : undefined;
  const statement = general?.scale && !own?.scale ? general : (own ?? provided ?? general);
  const legend = legendOf(grid, name);
  const tenths = legend === '' ? lineOfTenths(grid) : speaksOfTenths(legend) && legend;
  if (tenths && !statement?.scale && options.scale === undefined) {
    grid.notices.push({
      code: 'possible-tenths',
      message:
        `${grid.file} says ${show(tenths.trim())}, but the values are read as written. ` +
        `If they are in tenths, give ${option('scale', 0.1)}.`,
    });
  }
  return statement;
}

function readWide(source: Source): RawSeries {
  const { grid, dates, numbers, collector } = source;
  ask(source, []);
  const candidates = findCandidates(grid, dates.columns);
  if (candidates.length === 0)
    failLayout(grid, { line: grid.header.line }, 'there is no column of values beside the dates.');
  const unread = grid.header.cells.filter(
    (name, column) => name !== '' && !candidates.includes(column) && !dates.columns.includes(column),
  );
  if (unread.length > 0) {
    const message = `In ${grid.file}, these columns are not taken for stations: ${listOf(unread)}.`;
    grid.notices.push({ code: 'skipped-columns', message });
  }
  const checkDuplicate = createDuplicateCheck('station');
  const tracks = candidates.map((column) => {
    const place = { file: grid.file, line: grid.header.line, column };
    const id = readId(grid.header.cells[column], place);
    checkDuplicate(id, place);
    return collector.track(id);
  });
  for (const row of grid.rows()) {
    const date = dates.read(row);
    candidates.forEach((column, index) => {
      const value = numbers.value(row.cells[column], row.line, column);
      collector.add(tracks[index], date, value, row.line, dates.columns[0]);
    });
  }
  if (source.options.frequency !== 'subdaily') checkRepeats(grid, collector, dates, []);
  const [unit, otherUnit] = new Set(candidates.map((column) => grid.units?.[column]));
  if (otherUnit)
    failAt(
      { file: grid.file, line: grid.header.line + 1 },
      `the stations have different units, ${show(unit)} and ${show(otherUnit)}.`,
    );
  return { series: collector.series, flagged: 0, ...statementFor(source, '', statementIn(unit), true) };
}

/** The date of one cell in a row of days or months. Undefined for the filler under a 30 February. */
function slotDate(
  { grid, dates, options }: Source,
  row: Row,
  slot: Slot,
  value: number | null,
): string | undefined {
  const { year, month, day } = dates.parts(row);
  const parts = { year, month: slot.month ?? month, day: slot.day ?? day };
  const date = isoDate(parts, options.calendar);
  if (date || !value || looksLikeMark(value)) return date;
  const problem =
    `there is no date ${year}-${parts.month}-${parts.day}, but it has the value ${value}. ` +
    `If that is a filler, give ${option('missing', [value])}.`;
  return failAt({ file: grid.file, line: row.line, column: slot.column }, problem);
}

/** The unit in a column of its own, which must be one throughout. */
function createUnitWatcher(grid: HeadedGrid): (row?: Row) => string | undefined {
  const [column] = columnsNamed(grid, UNIT_COLUMN);
  let unit: string | undefined;
  return (row) => {
    const cell = row?.cells[column];
    if (!row || !cell || (unit ??= cell) === cell) return unit;
    const choice = option('where', `${grid.header.cells[column]}=${unit}`);
    return failAt(
      { file: grid.file, line: row.line, column },
      `the unit changes from ${show(unit)} to ${show(cell)}. To keep one, give ${choice}.`,
    );
  };
}

function warnOfMonthlyMean({ file, header, provider, notices }: HeadedGrid, name: string): void {
  const extreme = header.cells.find((other) => keyOf(other) === provider?.extremes?.[keyOf(name)]);
  if (!extreme) return;
  const message = `In ${file}, ${show(name)} is a monthly mean or total. The month's extreme is ${show(extreme)}.`;
  notices.push({ code: 'not-an-extreme', message });
}

function readLong(source: Source): RawSeries {
  const { grid, options, dates, numbers, collector } = source;
  const stations = createStationFinder(grid, collector, numbers, dates.columns);
  const candidates = findCandidates(grid, [...dates.columns, ...stations.columns]);
  const isMonthly =
    dates.questions.length > 0 ||
    grid.sample.slice(0, 40).every((row) => (dates.parts(row).day ?? 1) === 1 && !dates.parts(row).dayOfYear);
  const context = { dates: source.dateColumns, isMonthly, hasStations: stations.hasStations };
  const found = findValueColumns(grid, candidates, context, options.column);
  ask(source, typeof found === 'string' ? [found] : []);
  const { slots, name, elementColumn } = found as ValueColumns;
  const isSpread = slots.length > 1;
  const [{ column }] = slots;
  const isFlagged = isSpread ? undefined : createFlagTest(grid, column);
  // KNMI writes -1 for a trace of rain or sunshine.
  const hasTraces = /\(-1 (for|voor) </.test(legendOf(grid, name));
  const unitOf = createUnitWatcher(grid);

  let flagged = 0;
  for (const row of grid.rows()) {
    if (elementColumn !== undefined && row.cells[elementColumn] !== name) continue;
    const track = stations.trackOf(row);
    unitOf(row);
    for (const slot of slots) {
      let value = numbers.value(row.cells[slot.column], row.line, slot.column);
      const date = isSpread ? slotDate(source, row, slot, value) : dates.read(row);
      if (date === undefined) continue;
      if (hasTraces && value === -1) value = 0;
      // NOAA's attributes of a month have other fields than those of a day.
      if (
        value !== null &&
        isFlagged &&
        (date.length > 7 || !grid.provider?.extremes) &&
        isFlagged(row.cells)
      ) {
        value = null;
        flagged++;
      }
      collector.add(track, date, value, row.line, dates.columns[0]);
    }
  }
  if (options.frequency !== 'subdaily' && options.frequency !== 'peaks' && !grid.provider?.peaks)
    checkRepeats(grid, collector, dates, [
      ...stations.columns,
      ...(elementColumn === undefined ? [] : [elementColumn]),
    ]);
  stations.finish();
  warnOfMonthlyMean(grid, name);
  if (isSpread) {
    const [first, last] = [slots[0], slots[slots.length - 1]].map((slot) =>
      show(grid.header.cells[slot.column]),
    );
    const message =
      `In ${grid.file}, the columns ${first} to ${last} are taken as the ` +
      `${slots[0].day ? 'days of each month' : 'months of each year'}.`;
    grid.notices.push({ code: 'assumed-layout', message });
  }
  const own = statementIn(unitOf()) ?? statementOf(grid, column, name) ?? statementOf(grid, column);
  const isAlone = elementColumn === undefined && (isSpread || candidates.length === 1);
  return { series: collector.series, column: name, flagged, ...statementFor(source, name, own, isAlone) };
}

/** The provider's rule for the years of its peaks, with the years that it rejects made missing. */
function applyPeakRule(grid: HeadedGrid, raw: RawSeries): void {
  if (!grid.provider?.peaks) return;
  const { startMonthIn, rejected, label, startMonth: usual } = grid.provider.peaks;
  const text = grid.lines.join('\n');
  const startMonth = parseMonth(startMonthIn?.exec(text)?.[1] ?? '') || usual;
  raw.peakYear = { startMonth, label };
  const ranges = [...(rejected?.exec(text)?.[1] ?? '').matchAll(/(\d{4}), *(\d{4})/g)];
  for (const { dates, values } of raw.series) {
    dates.forEach((date, index) => {
      const year = Number(date.slice(0, 4)) - Number(Number(date.slice(5, 7)) < startMonth);
      if (
        values[index] === null ||
        !ranges.some(([, from, to]) => year >= Number(from) && year <= Number(to))
      )
        return;
      values[index] = null;
      raw.flagged++;
    });
  }
}

/** A row may give the start and the end of its period, which can fall in different blocks. */
function warnOfOtherDates(grid: HeadedGrid, { date }: DateColumns): void {
  if (date === undefined || isNamed(grid.header.cells[date], DATE)) return;
  const others = grid.header.cells.filter(
    (_, at) => at !== date && sampleOf(grid, at).length > 1 && isDateLike(grid.sample[0].cells[at]),
  );
  if (others.length === 0) return;
  const message =
    `In ${grid.file}, the dates are taken from ${show(grid.header.cells[date])} and ` +
    `not from ${listOf(others.map(show))}. To change that, give ${option('names')}.`;
  grid.notices.push({ code: 'assumed-layout', message });
}

export function readSeriesTable(plain: Grid, options: SeriesOptions): RawSeries {
  const grid = findTable(plain, SERIES);
  const dateColumns = findDateColumns(grid, options.dateFormat);
  if (!dateColumns) {
    const problem = `expected ${SERIES.expected}. Dates in an unusual form also need ${option('dateFormat')}.`;
    failLayout(grid, { line: Math.max(1, grid.header.line) }, problem, grid.header.cells.with(0, 'date'));
  }
  warnOfOtherDates(grid, dateColumns);
  const numbers = new NumberReader(grid);
  const collector = new SeriesCollector(
    grid.file,
    grid.provider?.peaks !== undefined || options.frequency === 'peaks',
  );
  const source = {
    grid,
    options,
    dateColumns,
    dates: createDateReader(grid, dateColumns, options),
    numbers,
    collector,
  };
  const raw = options.layout === 'wide' ? readWide(source) : readLong(source);
  numbers.finish();
  grid.notices.push(...describeDroppedMarks(grid.file, numbers.dropped));
  applyPeakRule(grid, raw);
  return raw;
}
