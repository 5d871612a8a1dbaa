import { checkKeys } from '../../validation/checks';
import { show } from '../../validation/errors';
import { type Doubts, doubts, type Notice } from '../../validation/notices';
import { findColumn, findStationColumn } from '../text/columns';
import { findPlaces, namesDegrees, type PlaceReader } from '../text/coordinates';
import {
  type CheckedFile,
  checkFile,
  checkFileOptions,
  checkOptionalChoice,
  type DataFile,
  FILE_OPTIONS,
  type FileOptions,
} from '../text/file';
import type { HeadedGrid } from '../text/headed-grid';
import { collectRows, findTable, firstPassing, type TableKind } from '../text/header';
import { EASTING, isIndexName, isNamed, keyOf, NORTHING, STATION_NAME } from '../text/names';
import { createDuplicateCheck, readId } from '../text/ids';
import { describePlace, failAt, option } from '../text/messages';
import { looksNumeric, NumberReader } from '../text/numbers';
import { describeKeptMarks, findMarks } from '../text/marks';
import { failLayout } from '../text/refusals';
import { type GridOptions, openGrid, type Row } from '../text/rows';

/** Options of {@link readSites}. */
export interface SitesOptions extends FileOptions {
  /** Default: `'lonlat'` for columns lon and lat, otherwise `'planar'` for x and y or easting and northing. */
  coordinates?: 'planar' | 'lonlat';
}

/** Places, with what else their file says of them. */
export interface SitesTable {
  /** Each place's id: from the id column, or else the names, or else `'1'`, `'2'`, ... */
  ids: string[];
  /** Each place's name, if the file has any. */
  names?: string[];
  /** Each place's `[x, y]`, or `[longitude, latitude]` in decimal degrees with longitudes from -180 to 180. */
  sites: [number, number][];
  /** Which of the two `sites` holds. */
  coordinates: 'planar' | 'lonlat';
  /** The unit of planar coordinates, if the header gives it, as in `x_km`. */
  distanceUnit?: string;
  /** The other columns of numbers, by their names in lower case, if there are any. */
  covariates?: Record<string, (number | null)[]>;
  /** What was assumed or left out. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

/** A file of sites whose ids are read. The rest waits, so that rows which go unused may be incomplete. */
export interface SiteList {
  grid: HeadedGrid;
  rows: Row[];
  /** Absent if the file has neither ids nor names. */
  ids?: string[];
  names?: string[];
  axes: [number, number];
  coordinates: 'planar' | 'lonlat';
  /** Present for longitude and latitude. */
  places?: PlaceReader;
  /** The columns of ids, names and parts of coordinates. */
  labelColumns: number[];
}

function namesPlane(names: string[]): boolean {
  return [EASTING, NORTHING].every((pattern) => names.some((name) => isNamed(name, pattern)));
}

/** The first two columns of decimals are the coordinates. Latitude is usually first, unless its range forbids. */
function guessNames(rows: Row[]): string[] {
  const columns = rows[0].cells.map((_, column) => rows.map(({ cells }) => cells[column] ?? ''));
  const [first, second] = [...columns.keys()].filter((at) =>
    columns[at].some((cell) => /^[-+]?\d+[.,:°]\d/.test(cell)),
  );
  const largest = (at: number): number =>
    Math.max(...columns[at].map((cell) => Math.abs(parseFloat(cell)) || 0));
  const names = columns.map((cells, at): string =>
    at === 0 ? 'id' : cells.every(looksNumeric) ? `column${at + 1}` : '_',
  );
  if (second !== undefined)
    [names[first], names[second]] =
      Math.max(largest(first), largest(second)) > 360
        ? ['x', 'y']
        : largest(first) > 90
          ? ['lon', 'lat']
          : ['lat', 'lon'];
  const text = names.indexOf('_');
  return text < 0 ? names : names.with(text, 'name');
}

const SITES: TableKind = {
  expected: 'columns lon and lat, or x and y',
  locate: (top, { delimiter }) => {
    // "Latitude and longitude are in degrees" is a title.
    const hasAxes = (names: string[]): boolean => namesDegrees(names) || namesPlane(names);
    const isAboveNumbers = (names: string[], below: Row[]): boolean =>
      hasAxes(names) && below[0]?.cells.some((cell) => /^\W?\d/.test(cell));
    return firstPassing(top, delimiter, [isAboveNumbers, hasAxes]);
  },
  recordTest: (names) => (cells) => {
    const filled = cells.filter(Boolean);
    if (/^(totals?|sum|mean|average)$/i.test(filled[0])) return false;
    if (filled.length > 1 && filled.every((cell) => /^[-–—]+$/.test(cell))) return false;
    if (cells.length !== names.length) return cells.filter(looksNumeric).length >= 2;
    return filled.length === 1
      ? !/\S \S/.test(filled[0])
      : filled.some((cell) => /\d|^(NA|-)$/.test(cell)) || filled.length <= 2;
  },
  guessNames,
};

function findAxes(
  grid: HeadedGrid,
  wanted: SitesOptions['coordinates'],
): Pick<SiteList, 'axes' | 'coordinates' | 'places'> {
  const hasPlane = namesPlane(grid.header.cells);
  const places = hasPlane && wanted === 'planar' ? undefined : findPlaces(grid);
  if (places)
    return wanted === 'planar'
      ? { axes: places.axes, coordinates: wanted }
      : { axes: places.axes, coordinates: 'lonlat', places };
  if (!hasPlane) failLayout(grid, { line: Math.max(1, grid.header.line) }, `expected ${SITES.expected}.`);
  // R calls a column of row names X, which may then stand before a true x.
  const [first, ...rest] = grid.header.cells;
  const hidesFirst = first === 'X' && rest.some((name) => isNamed(name, EASTING));
  const named = hidesFirst ? { ...grid, header: { ...grid.header, cells: ['', ...rest] } } : grid;
  const axes: [number, number] = [findColumn(named, EASTING), findColumn(named, NORTHING)];
  if (wanted !== 'lonlat') return { axes, coordinates: 'planar' };
  const cells = grid.header.cells.with(axes[0], 'lon').with(axes[1], 'lat');
  return { axes, coordinates: wanted, places: findPlaces({ ...grid, header: { ...grid.header, cells } }) };
}

export function listSites(file: CheckedFile, options: SitesOptions & GridOptions): SiteList {
  const grid = findTable(openGrid(file, options), SITES);
  const rows = collectRows(grid);
  const { axes, coordinates, places } = findAxes(grid, options.coordinates);

  const stationColumn = findStationColumn(grid);
  let nameColumn = findColumn(grid, STATION_NAME);
  if (nameColumn < 0)
    nameColumn = grid.header.cells.findIndex(
      (name, at) => at !== stationColumn && /^(station|site)$/i.test(name),
    );
  const hasRowNames = isIndexName(grid.header.cells[0]) && !axes.includes(0) && rows[0].cells[0] !== '';
  const rowNames = hasRowNames ? 0 : -1;
  // Row names that merely count the rows are the last resort.
  const fallbacks = /^[01]$/.test(rows[0].cells[0]) ? [nameColumn, rowNames] : [rowNames, nameColumn];
  const idColumn = [stationColumn, findColumn(grid, /^code$/), ...fallbacks].find((column) => column >= 0);

  const checkDuplicate = createDuplicateCheck('id');
  const readRowId = ({ line, cells }: Row, column: number): string => {
    const id = readId(cells[column], { file: grid.file, line, column });
    checkDuplicate(id, { file: grid.file, line, column });
    return id;
  };
  const ids = idColumn === undefined ? undefined : rows.map((row) => readRowId(row, idColumn));
  const names = nameColumn < 0 ? undefined : rows.map(({ cells }) => cells[nameColumn].replace(/^NA$/, ''));
  const labelColumns = [idColumn ?? -1, nameColumn, rowNames, ...(places?.columns ?? [])];
  return { grid, rows, ids, names, axes, coordinates, places, labelColumns };
}

function readSite(list: SiteList, row: Row, id: string, numbers: NumberReader): [number, number] {
  const { file } = list.grid;
  const { line, cells } = row;
  const refuseAbsent = (column = list.axes[0]): never =>
    failAt({ file, line, column }, `station ${show(id)} has no coordinates.`);
  const absent = list.axes.find((column) => numbers.isMissing(cells[column]));
  if (absent !== undefined || list.axes.every((at) => /^-9999?([.,]0*)?$/.test(cells[at])))
    refuseAbsent(absent);
  if (list.places) return list.places.read(row, numbers) ?? refuseAbsent();
  const [x, y] = list.axes.map((column) => {
    const cell = cells[column];
    const place = { file, line, column };
    const value = numbers.parse(cell, line, column);
    return Number.isFinite(value) ? value + 0 : failAt(place, `expected a number, got ${show(cell)}.`);
  });
  return [x, y];
}

function readCovariates(list: SiteList, rows: Row[], numbers: NumberReader): Map<string, (number | null)[]> {
  const { file, header } = list.grid;
  const covariates = new Map<string, (number | null)[]>();
  const checkDuplicate = createDuplicateCheck('column');
  for (const [column, name] of header.cells.entries()) {
    if (list.axes.includes(column) || list.labelColumns.includes(column) || isIndexName(name)) continue;
    const filled = rows.filter(({ cells }) => !numbers.isMissing(cells[column]));
    const texts = filled.filter(({ cells }) => !looksNumeric(cells[column]));
    if (texts.length > 0 && texts.length <= filled.length / 2) {
      const { line, cells } = texts[0];
      list.grid.notices.push({
        code: 'skipped-columns',
        message:
          `The column ${show(name)} is not kept as a covariate: it has the text ${show(cells[column])} ` +
          `at ${describePlace({ file, line, column })}.`,
      });
    }
    if (texts.length > 0 || filled.length === 0) continue;
    checkDuplicate(name, { file, line: header.line, column });
    const values = rows.map(({ line, cells }) => numbers.value(cells[column], line, column));
    covariates.set(name.toLowerCase(), values);
    const marks = findMarks(values).filter(
      ({ value, isCertain }) => (isCertain || value < 0) && !list.grid.options.keep?.includes(value),
    );
    list.grid.notices.push(
      ...describeKeptMarks([{ id: `the column ${show(name)}`, marks }]).map(({ code, message }) => ({
        code,
        message,
      })),
    );
  }
  return covariates;
}

function readDistanceUnit({ grid: { file, header }, axes }: SiteList): string | undefined {
  const [x, y] = axes.map((column) => /(km|mi|ft|m)$/.exec(keyOf(header.cells[column]))?.[1]);
  if (x && y && x !== y)
    failAt({ file, line: header.line, column: axes[1] }, `x is in ${x} but y is in ${y}. Use one unit.`);
  return x ?? y;
}

/** Planar coordinates are usually either large or near their origin; degrees are small and far from it. */
function resemblesDegrees(sites: [number, number][]): boolean {
  const [south, north] = sites.reduce(
    ([low, high], [, y]) => [Math.min(low, y), Math.max(high, y)],
    [90, -90],
  );
  const isInRange = sites.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
  return isInRange && sites.length > 2 && Math.max(south, -north) > Math.max(10, north - south);
}

/** Reads the chosen rows in full. */
export function takeSites(
  list: SiteList,
  chosen: number[],
  options: SitesOptions,
): Omit<SitesTable, keyof Doubts> {
  const { grid, coordinates } = list;
  const numbers = new NumberReader(grid);
  const rows = chosen.map((index) => list.rows[index]);
  const ids = chosen.map((index) => list.ids?.[index] ?? String(index + 1));
  const names = chosen.map((index) => list.names?.[index] ?? '');
  // Any row's coordinates may prove the decimal mark.
  for (const { line, cells } of list.rows)
    for (const column of list.axes)
      if (/^-?\d+[.,](\d\d?|\d{4,})$/.test(cells[column])) numbers.parse(cells[column], line, column);
  const sites = rows.map((row, index) => readSite(list, row, ids[index], numbers));
  // Beside coordinates with decimal points, an elevation of 1,104 has a comma for thousands.
  const hasPoints =
    list.places && rows.some(({ cells }) => list.axes.some((column) => /\d\.\d/.test(cells[column])));
  if (hasPoints) numbers.assume('point');
  const covariates = readCovariates(list, rows, numbers);
  numbers.finish();

  const distanceUnit = coordinates === 'planar' ? readDistanceUnit(list) : undefined;
  if (coordinates === 'planar' && !options.coordinates && !distanceUnit && resemblesDegrees(sites)) {
    grid.notices.push({
      code: 'possible-degrees',
      message:
        `The x and y of ${grid.file} are read as planar, but look like degrees. ` +
        `Give ${option('coordinates', 'lonlat')} if they are, or ${option('coordinates', 'planar')} if not.`,
    });
  }
  return {
    ids,
    ...(names.some(Boolean) && { names: names.map((name, index) => name || ids[index]) }),
    sites,
    coordinates,
    ...(distanceUnit && { distanceUnit }),
    ...(covariates.size > 0 && { covariates: Object.fromEntries(covariates) }),
  };
}

/**
 * Reads a table of stations or other places, with columns lon and lat (decimal, or degrees and minutes, in one column or several) or x and
 * y. Ids and names are optional. Other columns of numbers, such as elevation, become covariates.
 *
 * @throws {@link InputError} with the file, line and column of a duplicate id, or of a coordinate that is missing
 * or out of range.
 *
 * @example
 * ```ts
 * import { readSites } from 'maxstable/io';
 *
 * const { sites, covariates } = readSites("id,lon,lat,elevation\nVAL,10°15'W,51°56'N,24\n");
 * console.log(sites, covariates); // [[-10.25, 51.933...]], { elevation: [24] }
 * ```
 */
export function readSites(file: DataFile, options: SitesOptions = {}): SitesTable {
  checkKeys('options', options, [...FILE_OPTIONS, 'coordinates']);
  checkFileOptions(options);
  checkOptionalChoice('coordinates', options.coordinates, ['planar', 'lonlat']);
  const list = listSites(checkFile('the sites file', file), options);
  return { ...takeSites(list, [...list.rows.keys()], options), ...doubts(list.grid.notices) };
}
