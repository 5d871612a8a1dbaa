import { show } from '../../validation/errors';
import { columnsNamed, findStationColumn } from '../text/columns';
import { findPlaces } from '../text/coordinates';
import type { HeadedGrid } from '../text/headed-grid';
import { readId } from '../text/ids';
import { statedPlace } from '../text/legend';
import { listOf, option } from '../text/messages';
import { ANNOTATION, EASTING, isNamed, keyOf, MONTH, NORTHING, STATION_NAME, YEAR } from '../text/names';
import type { NumberReader } from '../text/numbers';
import { checkSamePlace, idOfPlace } from '../text/places';
import type { Row } from '../text/rows';
import type { SeriesCollector, Track } from './collector';

/** Tells which station each row belongs to. */
export interface StationFinder {
  /** The columns that identify and place a station. */
  columns: number[];
  hasStations: boolean;
  trackOf(row: Row): Track;
  /** Call after the last row. */
  finish(): void;
}

/** A station's record is at least this many rows; shorter runs of one value are just the weather. */
const MIN_RUN = 28;
const MAX_WATCHED = 50;

/** Watches a column that has no known role for the pattern of ids: a few long runs, none of which comes back. */
class RunWatcher {
  readonly labels: string[] = [];
  length = MIN_RUN;
  isAlive = true;

  constructor(readonly column: number) {}

  see(cell: string): void {
    if (cell === this.labels[this.labels.length - 1]) this.length++;
    else if (this.length < MIN_RUN || this.labels.includes(cell) || !/^\d+$|\p{L}./u.test(cell))
      this.isAlive = false;
    else {
      this.labels.push(cell);
      this.length = 1;
    }
  }
}

/** Columns x and y that place the rows: they repeat, or the dates do, and there is a column of values besides. */
function findPlane(grid: HeadedGrid, dateColumns: number[]): number[] {
  const axes = [EASTING, NORTHING].flatMap((pattern) => columnsNamed(grid, pattern));
  const repeat = (columns: number[]): boolean =>
    new Set(grid.sample.map(({ cells }) => columns.map((column) => cells[column]).join())).size <=
    grid.sample.length / 20;
  const hasValues = grid.header.cells.length > dateColumns.length + 2;
  return axes.length === 2 && hasValues && (repeat(axes) || repeat(dateColumns)) ? axes : [];
}

export function stemOf(file: string): string {
  return file.replace(/^.*[\\/]/, '').replace(/(?<=.)\.\w+$/, '');
}

/** By an id, or else a name, or else a place; without any of them the file is one station. */
export function createStationFinder(
  grid: HeadedGrid,
  collector: SeriesCollector,
  numbers: NumberReader,
  dateColumns: number[],
): StationFinder {
  const { file, header, notices } = grid;
  const [nameColumn = -1] = columnsNamed(grid, STATION_NAME);
  const named = findStationColumn(grid);
  const idColumn = named >= 0 ? named : nameColumn;
  const places = findPlaces(grid);
  const plane = places || idColumn >= 0 ? [] : findPlane(grid, dateColumns);
  const keyColumns = [...new Set([idColumn, nameColumn, ...(places?.columns ?? plane)])].filter(
    (column) => column >= 0,
  );
  const loneId = grid.provider?.id?.exec(grid.preamble.join('\n'))?.[1] ?? stemOf(file);
  const known = new Map<string, Track>();
  const moved = new Set<Track>();
  const isWatched = (column: number): boolean =>
    keyColumns.length === 0 &&
    !dateColumns.includes(column) &&
    column < MAX_WATCHED &&
    ![YEAR, MONTH, ANNOTATION].some((pattern) => isNamed(header.cells[column], pattern));
  const watchers = [...header.cells.keys()].filter(isWatched).map((column) => new RunWatcher(column));

  const start = (row: Row): Track => {
    const { line, cells } = row;
    const site = places?.read(row, numbers);
    const placeId = site
      ? idOfPlace(site)
      : plane.length > 0
        ? `x${cells[plane[0]]}_y${cells[plane[1]]}`
        : loneId;
    const track = collector.track(
      idColumn < 0 ? placeId : readId(cells[idColumn], { file, line, column: idColumn }),
    );
    const { series } = track;
    const name = cells[nameColumn];
    if (name && keyOf((series.name ??= name)) !== keyOf(name)) {
      const message =
        `Station ${series.id} is named both ${show(series.name)} and ${show(name)}. Its values are joined. ` +
        `If these are two stations, give ${option('stationColumn', header.cells[nameColumn])}.`;
      notices.push({ code: 'possible-stations', message, station: series.id });
    }
    if (site && series.site && !moved.has(track)) {
      const doubts = checkSamePlace(series.id, series.site, site);
      if (doubts.length > 0) moved.add(track);
      notices.push(...doubts);
    }
    if (site) series.site ??= site;
    return track;
  };
  const trackOf = (row: Row): Track => {
    for (const watcher of watchers) if (watcher.isAlive) watcher.see(row.cells[watcher.column]);
    let key = '';
    for (const column of keyColumns) key += `${row.cells[column]}|`;
    let track = known.get(key);
    if (!track) known.set(key, (track = start(row)));
    return track;
  };
  const finish = (): void => {
    const [only, second] = collector.series;
    if (!only || second) return;
    const site = only.site ?? statedPlace(grid);
    if (site) only.site = site;
    if (idColumn < 0) only.id = loneId;
    for (const { column, labels } of watchers.filter(
      ({ isAlive, labels, length }) => isAlive && labels.length > 1 && length >= MIN_RUN,
    )) {
      const name = header.cells[column];
      notices.push({
        code: 'possible-stations',
        message:
          `${file} is read as one station, but its column ${show(name)} holds ${listOf(labels, 4)} in turn. ` +
          `If those are stations, give ${option('stationColumn', name || String(column + 1))}.`,
      });
    }
  };
  return { columns: keyColumns, hasStations: keyColumns.length > 0, trackOf, finish };
}
