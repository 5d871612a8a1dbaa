import { show } from '../../validation/errors';
import { columnsNamed, findStationColumn } from '../text/columns';
import { findPlaces } from '../text/coordinates';
import type { HeadedGrid } from '../text/headed-grid';
import { readId } from '../text/ids';
import { statedPlace } from '../text/legend';
import { listOf, option } from '../text/messages';
import { STATION_NAME } from '../text/names';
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

/** Watches a column that has no known role for the pattern of ids: a few long runs, none of which comes back. */
class RunWatcher {
  readonly labels: string[] = [];
  private length = MIN_RUN;
  isAlive = true;

  constructor(readonly column: number) {}

  see(cell: string): void {
    if (cell === this.labels[this.labels.length - 1]) this.length++;
    else if (this.length < MIN_RUN || this.labels.includes(cell) || !/^\d{3,}$|\p{L}./u.test(cell))
      this.isAlive = false;
    else {
      this.labels.push(cell);
      this.length = 1;
    }
  }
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
  const keyColumns = [...(idColumn >= 0 ? [idColumn] : []), ...(places?.columns ?? [])];
  const loneId = grid.provider?.id?.exec(grid.preamble.join('\n'))?.[1] ?? stemOf(file);
  const known = new Map<string, Track>();
  const moved = new Set<Track>();
  const isWatched = (column: number): boolean =>
    idColumn < 0 && !places && !dateColumns.includes(column) && column < 50;
  const watchers = [...header.cells.keys()].filter(isWatched).map((column) => new RunWatcher(column));

  const start = (row: Row): Track => {
    const { line, cells } = row;
    const site = places?.read(row, numbers);
    const placeId = site ? idOfPlace(site) : loneId;
    const track = collector.track(
      idColumn < 0 ? placeId : readId(cells[idColumn], { file, line, column: idColumn }),
    );
    const { series } = track;
    if (cells[nameColumn]) series.name ??= cells[nameColumn];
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
    for (const { column, labels } of watchers.filter(({ isAlive, labels }) => isAlive && labels.length > 1)) {
      const name = header.cells[column];
      notices.push({
        code: 'possible-stations',
        message: `${file} is read as one station, but its column ${show(name)} holds ${listOf(labels, 4)} in turn. If those are stations, give ${option('stationColumn', name || String(column + 1))}.`,
      });
    }
  };
  return { columns: keyColumns, hasStations: keyColumns.length > 0, trackOf, finish };
}
