import { show } from '../../validation/errors';
import { readDegrees } from '../text/coordinates';
import {
  chooseColumn,
  ELEVATION,
  findColumn,
  findStationColumn,
  type HeadedGrid,
  isIndexName,
  isNamed,
  LATITUDE,
  LONGITUDE,
  REMARKS,
  STATION,
  STATION_NAME,
} from '../text/header';
import { createDuplicateCheck, readId } from '../text/ids';
import { failAt, listOf, option } from '../text/messages';
import { NumberReader } from '../text/numbers';
import { createFlagTest, isAnnotation, marksTraces, monthlyExtremeFor, statementOf } from './providers';
import type { Grid, Row } from '../text/rows';
import { createDateReader, type DateReader, findSeriesHeader, isCalendarName } from './series-dates';
import { type RawSeries, SeriesCollector, type SeriesOptions, type Track } from './station-series';

/** A delimited file or sheet of dated values, with what is needed to read it. */
interface Source {
  grid: HeadedGrid;
  dates: DateReader;
  numbers: NumberReader;
  collector: SeriesCollector;
  /** The columns that could hold values. */
  candidates: number[];
}

function findCandidates({ header }: HeadedGrid, dates: DateReader): number[] {
  const isLabel = (name: string): boolean =>
    [STATION, STATION_NAME, LONGITUDE, LATITUDE, ELEVATION, REMARKS].some((pattern) =>
      isNamed(name, pattern),
    );
  return header.cells.flatMap((name, column) => {
    const isIndex = name === '' || (column === 0 && isIndexName(name));
    return dates.columns.includes(column) ||
      isIndex ||
      isLabel(name) ||
      isCalendarName(name) ||
      isAnnotation(name)
      ? []
      : [column];
  });
}

function readWide({ grid, dates, numbers, collector, candidates }: Source, warnings: string[]): RawSeries {
  const unread = grid.header.cells.filter(
    (name, column) => name !== '' && !candidates.includes(column) && !dates.columns.includes(column),
  );
  if (unread.length > 0)
    warnings.push(`In ${grid.file}, these columns are not taken for stations: ${listOf(unread)}.`);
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
  return { series: collector.series, flagged: 0 };
}

function findValueColumn({ grid, candidates }: Source, hasStations: boolean, wanted?: string): number {
  if (wanted !== undefined) return chooseColumn(grid, wanted, candidates);
  if (candidates.length === 1) return candidates[0];
  const names = candidates.map((column) => grid.header.cells[column]);
  const alternative = hasStations ? '' : ` If each column is a station, give ${option('layout', 'wide')}.`;
  return failAt(
    { file: grid.file, line: grid.header.line },
    `several columns could hold the values. Give ${option('column')} one of: ${listOf(names, 60)}.${alternative}`,
  );
}

/** Finds each row's station. Its name and place are taken from the first row that it has. */
function createStationFinder({ grid, numbers, collector }: Source, idColumn: number): (row: Row) => Track {
  const { file, header } = grid;
  const [nameColumn, ...axes] = [STATION_NAME, LONGITUDE, LATITUDE].map((pattern) =>
    findColumn(grid, pattern),
  );
  const fileStem = file.replace(/^.*[\\/]/, '').replace(/(?<=.)\.\w+$/, '');
  const known = new Map<string, Track>();

  const start = ({ line, cells }: Row): Track => {
    const id = idColumn < 0 ? fileStem : readId(cells[idColumn], { file, line, column: idColumn });
    const track = collector.track(id);
    if (cells[nameColumn]) track.series.name = cells[nameColumn];
    if (axes.every((column) => column >= 0 && !numbers.isMissing(cells[column]))) {
      const [longitude, latitude] = axes.map((column, axis) =>
        readDegrees(
          cells[column],
          axis ? 'latitude' : 'longitude',
          header.cells[column],
          { file, line, column },
          numbers,
        ),
      );
      track.series.site = [longitude, latitude];
    }
    known.set(idColumn < 0 ? '' : cells[idColumn], track);
    return track;
  };
  return (row) => known.get(idColumn < 0 ? '' : row.cells[idColumn]) ?? start(row);
}

function readLong(source: Source, options: SeriesOptions, warnings: string[]): RawSeries {
  const { grid, dates, numbers, collector } = source;
  const named = findStationColumn(grid);
  const idColumn = named >= 0 ? named : findColumn(grid, STATION_NAME);
  const column = findValueColumn(source, idColumn >= 0, options.column);
  const name = grid.header.cells[column];
  const stationOf = createStationFinder(source, idColumn);
  const isFlagged = createFlagTest(grid, column);
  const hasTraces = marksTraces(grid, column);

  let flagged = 0;
  for (const row of grid.rows()) {
    const date = dates.read(row);
    let value = numbers.value(row.cells[column], row.line, column);
    if (hasTraces && value === -1) value = 0;
    // The attributes of a month have other fields than those of a day.
    if (value !== null && isFlagged && date.length > 7 && isFlagged(row.cells)) {
      value = null;
      flagged++;
    }
    collector.add(stationOf(row), date, value, row.line, dates.columns[0]);
  }

  const extreme = monthlyExtremeFor(grid, column);
  if (extreme)
    warnings.push(
      `In ${grid.file}, ${show(name)} is a monthly mean or total. The month's extreme is ${show(extreme)}.`,
    );
  return { series: collector.series, column: name, flagged, ...statementOf(grid, column) };
}

export function readSeriesTable(plain: Grid, options: SeriesOptions, warnings: string[]): RawSeries {
  const grid = findSeriesHeader(plain);
  const dates = createDateReader(grid, options.dateOrder);
  const candidates = findCandidates(grid, dates);
  if (candidates.length === 0 && options.column === undefined)
    failAt({ file: grid.file, line: grid.header.line }, 'there is no column of values beside the dates.');
  const numbers = new NumberReader(grid, options);
  const source = { grid, dates, numbers, collector: new SeriesCollector(grid.file), candidates };
  const result = options.layout === 'wide' ? readWide(source, warnings) : readLong(source, options, warnings);
  numbers.finish();
  return result;
}
