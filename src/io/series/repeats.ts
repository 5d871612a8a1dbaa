import { show } from '../../validation/errors';
import type { HeadedGrid } from '../text/headed-grid';
import { countOf, failAt, option } from '../text/messages';
import { looksNumeric } from '../text/numbers';
import { DAY_LENGTH, type SeriesCollector } from './collector';
import type { DateReader } from './series-dates';

/** A clock that goes back repeats an hour a year; more than this share of repeats is a second record. */
const MAX_REPEATED_SHARE = 0.02;

/** The option that would tell apart two rows with one date: by the label in which they differ. */
function suggestLabel(
  grid: HeadedGrid,
  dates: DateReader,
  line: number,
  taken: number[],
): string | undefined {
  const [second] = rowsWhere(grid, (row) => row.line === line);
  const isTwin = ({ cells }: { cells: string[] }): boolean =>
    [...dates.columns, ...taken].every((column) => cells[column] === second.cells[column]);
  const [first] = rowsWhere(grid, isTwin);
  const column = grid.header.cells.findIndex((_, at) => {
    const labels = new Set(grid.sample.map(({ cells }) => cells[at]));
    const isLabel =
      !looksNumeric(first.cells[at]) ||
      (/^\d+$/.test(first.cells[at]) && labels.size <= grid.sample.length / 10 + 2);
    return first.cells[at] !== second.cells[at] && isLabel;
  });
  if (column < 0) return undefined;
  const name = grid.header.cells[column] || String(column + 1);
  const choices = [first, second]
    .map(({ cells }) => option('where', `${name}=${cells[column]}`))
    .join(' or ');
  const stations = taken.length > 0 ? '' : `if it holds stations, give ${option('stationColumn', name)}; `;
  return `The two rows differ in the column ${show(name)}: ${stations}to keep one kind of row, give ${choices}.`;
}

function* rowsWhere(
  grid: HeadedGrid,
  test: (row: { line: number; cells: string[] }) => boolean,
): Generator<{ cells: string[] }> {
  for (const row of grid.rows()) if (test(row)) yield row;
}

/** Refuses dates that come twice, unless they are a few times of day among many. `taken` identifies a station. */
export function checkRepeats(
  grid: HeadedGrid,
  collector: SeriesCollector,
  dates: DateReader,
  taken: number[],
): void {
  if (!collector.firstRepeat) return;
  const { id, date, line, column } = collector.firstRepeat;
  const times = new Set(
    collector.series.find((series) => series.id === id)?.dates.map((other) => other.slice(DAY_LENGTH)),
  );
  if (times.size > 2 && collector.repeats <= MAX_REPEATED_SHARE * collector.count) {
    const message =
      `${grid.file} repeats ${countOf(collector.repeats, 'time')} of day, ` +
      `first ${date} on line ${line}. Both values count.`;
    grid.notices.push({ code: 'repeated-times', message });
    return;
  }
  const otherwise =
    `If the file has several stations, give their column with ${option('stationColumn')}; ` +
    `if it has several values a day, give ${option('frequency', 'subdaily')}.`;
  const advice = suggestLabel(grid, dates, line, taken) ?? otherwise;
  failAt(
    { file: grid.file, line, column },
    `duplicate date ${date} for station ${show(id)}. ${advice}`,
    'ambiguous-file',
  );
}
