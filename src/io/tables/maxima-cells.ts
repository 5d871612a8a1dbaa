import { show } from '../../validation/errors';
import { indices } from '../../numeric/sample';
import { chooseColumn, findColumn, findStationColumn } from '../text/columns';
import { findPlaces, isCoordinateName } from '../text/coordinates';
import { parseMonth } from '../text/dates';
import type { HeadedGrid } from '../text/headed-grid';
import { ANNOTATION, DATE, ELEVATION, isIndexName, isNamed, REMARKS, STATION_NAME } from '../text/names';
import { checkSamePlace, idOfPlace } from '../text/places';
import { failLayout } from '../text/refusals';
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
}

/** A table with a row a year, in the file's order. */
export interface Cells {
  ids: string[];
  /** Where each id was read. */
  places: Place[];
  years?: number[];
  maxima: (number | null)[][];
  /** Each station's longitude and latitude, if the table gives them. */
  sites?: ([number, number] | undefined)[];
  /** Whether the ids were made from those. */
  isPlacedOnly?: boolean;
  /** The name of a long table's column of values. */
  valueName?: string;
  /** What a row of units says. */
  unit?: string;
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
  return isCoordinateName(name) || [STATION_NAME, ELEVATION].some((pattern) => isNamed(name, pattern));
}

/** Reads each row's station: by the id in a column, or without one (-1) by its place. */
function createRowReader(
  { grid, numbers }: Source,
  idColumn: number,
): (row: Row) => { id: string; place: Place; site?: [number, number] } {
  const places = findPlaces(grid);
  return (row) => {
    const place = { file: grid.file, line: row.line, column: idColumn < 0 ? places?.axes[0] : idColumn };
    const site = places?.read(row, numbers);
    if (idColumn >= 0) return { id: readId(row.cells[idColumn], place), place, site };
    return site
      ? { id: idOfPlace(site), place, site }
      : failAt(place, 'the row has neither an id nor coordinates.');
  };
}

function findYearColumn({ grid: { file, header, notices }, rows }: Source, first: number): number {
  const named = header.cells.findIndex(isYearName);
  if (named >= 0) return named;
  const name = header.cells[first];
  const years = rows.filter(({ cells }) => isCalendarYear(cells[first]));
  if (years.length <= rows.length / 2) {
    if (/^(date|time|datum)$/i.test(name)) return first;
    const message = `${file} has no column named "year", so its rows are taken as consecutive years.`;
    notices.push({ code: 'no-years', message });
    return -1;
  }
  if (!isIndexName(name))
    notices.push({
      code: 'assumed-layout',
      message: `In ${file}, the column ${show(name)} is taken to hold the years.`,
    });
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
  if (
    new Set(
      names
        .filter((name) => !/\d/.test(name))
        .map(parseMonth)
        .filter(Boolean),
    ).size === 12
  ) {
    const message =
      `The columns of ${file} are read as stations, but are named after months. ` +
      'Reduce months to yearly maxima first.';
    grid.notices.push({ code: 'assumed-layout', message });
  }
  const [unit, otherUnit] = new Set(columns.map((column) => grid.units?.[column]).filter(Boolean));
  if (otherUnit)
    failAt(
      { file, line: header.line + 1 },
      `the stations have different units, ${show(unit)} and ${show(otherUnit)}.`,
    );
  const ids = readDistinct('station', readId, names, places);
  const yearCells = rows.map(({ cells }) => cells[yearColumn]);
  const yearPlaces = rows.map(({ line }) => ({ file, line, column: yearColumn }));
  return {
    ids,
    places,
    unit,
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
  const placing = findPlaces(grid)?.columns ?? [];
  const isPlacedOnly = named < 0 && placing.includes(firstLabel) && findColumn(grid, STATION_NAME) < 0;
  const label = placing.includes(firstLabel) ? findColumn(grid, STATION_NAME) : firstLabel;
  const idColumn = named >= 0 ? named : label;
  const others = used.filter(
    (column) => column !== idColumn && !placing.includes(column) && !describesStation(header.cells[column]),
  );
  // A name that starts with a digit is meant as a year, and is refused if it is none.
  const columns = others.filter((column) => /^(X?\d|$)/i.test(header.cells[column]));
  if (columns.length < others.length) {
    const unread = others.filter((column) => !columns.includes(column)).map((column) => header.cells[column]);
    grid.notices.push({
      code: 'skipped-columns',
      message: `In ${file}, these columns are not taken for years: ${listOf(unread)}.`,
    });
  }
  const stations = rows.map(createRowReader(source, idColumn));
  const places = stations.map(({ place }) => place);
  const idCells = stations.map(({ id }) => id);
  const yearCells = columns.map((column) => header.cells[column]);
  const yearPlaces = columns.map((column) => ({ file, line: header.line, column }));
  return {
    ids: readDistinct('station', readId, idCells, places),
    places,
    sites: stations.map(({ site }) => site),
    isPlacedOnly,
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
  const placing = findPlaces(source.grid)?.columns ?? [];
  if ((id < 0 && placing.length === 0) || year < 0)
    failLayout(
      source.grid,
      place,
      'a long table needs columns named "station" (or "lon" and "lat") and "year".',
    );
  const isLabel = (name: string): boolean =>
    describesStation(name) || isNamed(name, DATE) || isNamed(name, ANNOTATION);
  const candidates = usedColumns(source).filter(
    (column) => ![id, year, ...placing].includes(column) && !isLabel(header.cells[column]),
  );
  if (wanted !== undefined) return [id, year, chooseColumn(source.grid, wanted, candidates)];
  const value = candidates.length === 1 ? candidates[0] : findColumn(source.grid, /^value$/);
  if (value >= 0) return [id, year, value];
  if (candidates.length === 0) failAt(place, 'there is no column of values beside the station and the year.');
  const names = candidates.map((column) => header.cells[column]);
  return failAt(
    place,
    `several columns could hold the values. Give ${option('column')} one of: ${listOf(names, 60)}.`,
    'ambiguous-file',
  );
}

export function readLong(source: Source, wanted?: string): Cells {
  const { file, header } = source.grid;
  const [idColumn, yearColumn, valueColumn] = findLongColumns(source, wanted);
  const stationOf = createRowReader(source, idColumn);
  const stations = new Map<string, ReturnType<typeof stationOf> & { values: Map<number, number | null> }>();
  const years = new Set<number>();
  const checkDuplicate = createDuplicateCheck('station and year');
  for (const row of source.rows) {
    const { line, cells } = row;
    const { id, place, site } = stationOf(row);
    const year = readYear(cells[yearColumn], { file, line, column: yearColumn });
    checkDuplicate(`${id} ${year}`, { file, line, column: yearColumn });
    const station = stations.get(id.toLowerCase()) ?? { id, place, site, values: new Map() };
    if (site && station.site) source.grid.notices.push(...checkSamePlace(id, station.site, site));
    station.values.set(year, source.numbers.value(cells[valueColumn], line, valueColumn));
    stations.set(id.toLowerCase(), station);
    years.add(year);
  }
  checkSize(file, stations.size * years.size, FILE_LIMITS.cells, 'cells (stations times years)');
  const found = [...stations.values()];
  return {
    ids: found.map(({ id }) => id),
    places: found.map(({ place }) => place),
    sites: found.map(({ site }) => site),
    isPlacedOnly: idColumn < 0,
    unit: source.grid.units?.[valueColumn],
    years: [...years],
    maxima: [...years].map((year) => found.map(({ values }) => values.get(year) ?? null)),
    valueName: header.cells[valueColumn],
  };
}
