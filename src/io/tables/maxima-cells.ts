import { show } from '../../validation/errors';
import { indices } from '../../numeric/sample';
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
  STATION_NAME,
} from '../text/header';
import { createDuplicateCheck, readId } from '../text/ids';
import { checkSize, FILE_LIMITS } from '../text/limits';
import { isCalendarYear, isYearName, parseYear } from './maxima-layout';
import { failAt, listOf, option, type Place } from '../text/messages';
import { looksNumeric, type NumberReader } from '../text/numbers';
import type { Row } from '../text/rows';

/** A table of any layout, as the readers of each layout take it. */
export interface Source {
  grid: HeadedGrid;
  rows: Row[];
  numbers: NumberReader;
  warnings: string[];
}

/** A table with a row a year, in the file's order. */
export interface Cells {
  ids: string[];
  /** Where each id was read. */
  places: Place[];
  years?: number[];
  maxima: (number | null)[][];
  /** The name of a long table's column of values. */
  valueName?: string;
}

function readYear(cell: string, place: Place): number {
  const year = parseYear(cell);
  if (!Number.isNaN(year)) return year;
  const hint = /^\d+[-/.]\d+[-/.]\d+/.test(cell) ? ' Reduce a dated series to its yearly maxima first.' : '';
  return failAt(place, `expected a year, got ${cell === '' ? 'an empty cell' : show(cell)}.${hint}`);
}

function readDistinct<Value extends string | number>(
  noun: string,
  read: (cell: string, place: Place) => Value,
  cells: string[],
  places: Place[],
): Value[] {
  const checkDuplicate = createDuplicateCheck(noun);
  return cells.map((cell, index) => {
    const value = read(cell, places[index]);
    checkDuplicate(value, places[index]);
    return value;
  });
}

/** Every column but blank ones, remarks, and the row numbers that R and pandas put first. */
function usedColumns({ grid: { header }, rows }: Source): number[] {
  const yearColumn = header.cells.findIndex(isYearName);
  let isLeading = true;
  return indices(header.cells.length).filter((column) => {
    const name = header.cells[column];
    const every = (test: (cell: string) => boolean): boolean =>
      rows.every(({ cells }) => test(cells[column]));
    if (isNamed(name, REMARKS) && every((cell) => !looksNumeric(cell))) return false;
    if (name === '' && every((cell) => cell === '')) return false;
    // A station may be called X, so under a name only a count from 0 or 1 passes for row numbers.
    const isCount = [0, 1].some((start) =>
      rows.every(({ cells }, row) => cells[column] === `${start + row}`),
    );
    const isNumbering =
      name === '' && (column < yearColumn || (every((cell) => /^\d+$/.test(cell)) && !every(isCalendarYear)));
    isLeading &&= isIndexName(name) && (isCount || isNumbering);
    return !isLeading;
  });
}

function describesStation(name: string): boolean {
  return [STATION_NAME, LONGITUDE, LATITUDE, ELEVATION].some((pattern) => isNamed(name, pattern));
}

function findYearColumn({ grid: { file, header }, rows, warnings }: Source, first: number): number {
  const named = header.cells.findIndex(isYearName);
  if (named >= 0) return named;
  const name = header.cells[first];
  const years = rows.filter(({ cells }) => isCalendarYear(cells[first]));
  if (years.length <= rows.length / 2) {
    if (/^(date|time|datum)$/i.test(name)) return first;
    warnings.push(`${file} has no column named "year", so its rows are taken as consecutive years.`);
    return -1;
  }
  if (!isIndexName(name)) warnings.push(`In ${file}, the column ${show(name)} is taken to hold the years.`);
  return first;
}

export function readWide(source: Source): Cells {
  const { grid, rows, numbers } = source;
  const { file, header } = grid;
  const used = usedColumns(source);
  const yearColumn = findYearColumn(source, used[0] ?? 0);
  const columns = used.filter((column) => column !== yearColumn);
  const finer = columns.find(
    (column) => isYearName(header.cells[column]) || /^(month|day)$/i.test(header.cells[column]),
  );
  if (finer !== undefined) {
    failAt(
      { file, line: header.line, column: finer },
      `expected a station id, got ${show(header.cells[finer])}. A table of maxima has one row a year.`,
    );
  }
  const places = columns.map((column) => ({ file, line: header.line, column }));
  const names = columns.map((column) => header.cells[column]);
  const ids = readDistinct('station', readId, names, places);
  const yearCells = rows.map(({ cells }) => cells[yearColumn]);
  const yearPlaces = rows.map(({ line }) => ({ file, line, column: yearColumn }));
  return {
    ids,
    places,
    years: yearColumn < 0 ? undefined : readDistinct('year', readYear, yearCells, yearPlaces),
    maxima: rows.map(({ line, cells }) =>
      columns.map((column) => numbers.value(cells[column], line, column)),
    ),
  };
}

export function readTransposed(source: Source): Cells {
  const { grid, rows, numbers } = source;
  const { file, header } = grid;
  const used = usedColumns(source);
  // Row names that are all numbers are the ids, when nothing else comes before the years.
  const firstLabel = used.length === 0 || isCalendarYear(header.cells[used[0]]) ? 0 : used[0];
  const named = findStationColumn(grid);
  const idColumn = named >= 0 ? named : firstLabel;
  const columns = used.filter((column) => column !== idColumn && !describesStation(header.cells[column]));
  const places = rows.map(({ line }) => ({ file, line, column: idColumn }));
  const idCells = rows.map(({ cells }) => cells[idColumn]);
  const yearCells = columns.map((column) => header.cells[column]);
  const yearPlaces = columns.map((column) => ({ file, line: header.line, column }));
  return {
    ids: readDistinct('station', readId, idCells, places),
    places,
    years: readDistinct('year', readYear, yearCells, yearPlaces),
    maxima: columns.map((column) =>
      rows.map(({ line, cells }) => numbers.value(cells[column], line, column)),
    ),
  };
}

function findLongColumns(source: Source, wanted?: string): [id: number, year: number, value: number] {
  const { file, header } = source.grid;
  const named = findStationColumn(source.grid);
  const id = named >= 0 ? named : findColumn(source.grid, STATION_NAME);
  const year = header.cells.findIndex(isYearName);
  const place = { file, line: header.line };
  if (id < 0 || year < 0) failAt(place, 'a long table needs columns named "station" and "year".');
  const candidates = usedColumns(source).filter(
    (column) => column !== id && column !== year && !describesStation(header.cells[column]),
  );
  if (wanted !== undefined) return [id, year, chooseColumn(source.grid, wanted, candidates)];
  const value = candidates.length === 1 ? candidates[0] : findColumn(source.grid, /^value$/);
  if (value >= 0) return [id, year, value];
  if (candidates.length === 0) failAt(place, 'there is no column of values beside the station and the year.');
  const names = candidates.map((column) => header.cells[column]);
  return failAt(
    place,
    `several columns could hold the values. Give ${option('column')} one of: ${listOf(names, 60)}.`,
  );
}

export function readLong(source: Source, wanted?: string): Cells {
  const { file, header } = source.grid;
  const [idColumn, yearColumn, valueColumn] = findLongColumns(source, wanted);
  const stations = new Map<string, { id: string; place: Place; values: Map<number, number | null> }>();
  const years = new Set<number>();
  const checkDuplicate = createDuplicateCheck('station and year');
  for (const { line, cells } of source.rows) {
    const place = { file, line, column: idColumn };
    const id = readId(cells[idColumn], place);
    const year = readYear(cells[yearColumn], { file, line, column: yearColumn });
    checkDuplicate(`${id} ${year}`, { file, line, column: yearColumn });
    const station = stations.get(id.toLowerCase()) ?? { id, place, values: new Map() };
    station.values.set(year, source.numbers.value(cells[valueColumn], line, valueColumn));
    stations.set(id.toLowerCase(), station);
    years.add(year);
  }
  checkSize(file, stations.size * years.size, FILE_LIMITS.cells, 'cells (stations times years)');
  const found = [...stations.values()];
  return {
    ids: found.map(({ id }) => id),
    places: found.map(({ place }) => place),
    years: [...years],
    maxima: [...years].map((year) => found.map(({ values }) => values.get(year) ?? null)),
    valueName: header.cells[valueColumn],
  };
}
