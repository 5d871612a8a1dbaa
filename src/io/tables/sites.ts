import { checkKeys } from '../../validation/checks';
import { show } from '../../validation/errors';
import { readDegrees } from '../text/coordinates';
import {
  type CheckedFile,
  checkFile,
  checkFileOptions,
  checkOptionalChoice,
  type DataFile,
  FILE_OPTIONS,
  type FileOptions,
} from '../text/file';
import {
  collectRows,
  findColumn,
  findHeader,
  findStationColumn,
  type HeadedGrid,
  isIndexName,
  isNamed,
  keyOf,
  LATITUDE,
  LONGITUDE,
  STATION_NAME,
} from '../text/header';
import { createDuplicateCheck, readId } from '../text/ids';
import { describePlace, failAt, option } from '../text/messages';
import { looksNumeric, NumberReader } from '../text/numbers';
import { openGrid, type Row } from '../text/rows';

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
}

const EASTING = /^(x|easting|east|xcoord)(km|m|mi|ft)?$/;
const NORTHING = /^(y|northing|north|ycoord)(km|m|mi|ft)?$/;

/** A file of sites whose ids are read. The rest waits, so that rows which go unused may be incomplete. */
export interface SiteList {
  grid: HeadedGrid;
  rows: Row[];
  /** Absent if the file has neither ids nor names. */
  ids?: string[];
  names?: string[];
  axes: [number, number];
  coordinates: 'planar' | 'lonlat';
  /** The columns of ids and names. */
  labelColumns: number[];
  warnings: string[];
}

function findAxes(
  grid: HeadedGrid,
  wanted: SitesOptions['coordinates'],
): Pick<SiteList, 'axes' | 'coordinates'> {
  const has = (pattern: RegExp): boolean => grid.header.cells.some((name) => isNamed(name, pattern));
  const hasPlane = has(EASTING) && has(NORTHING);
  if (has(LONGITUDE) && has(LATITUDE) && !(hasPlane && wanted === 'planar')) {
    const axes: [number, number] = [findColumn(grid, LONGITUDE), findColumn(grid, LATITUDE)];
    return { axes, coordinates: wanted ?? 'lonlat' };
  }
  // R calls a column of row names X, which may then stand before a true x.
  const [first, ...rest] = grid.header.cells;
  const hidesFirst = first === 'X' && rest.some((name) => isNamed(name, EASTING));
  const named = hidesFirst ? { ...grid, header: { ...grid.header, cells: ['', ...rest] } } : grid;
  return { axes: [findColumn(named, EASTING), findColumn(named, NORTHING)], coordinates: wanted ?? 'planar' };
}

export function listSites(file: CheckedFile, options: SitesOptions): SiteList {
  const warnings: string[] = [];
  const hasAxes = (names: string[]): boolean =>
    [
      [LONGITUDE, LATITUDE],
      [EASTING, NORTHING],
    ].some((pair) => pair.every((pattern) => names.some((name) => isNamed(name, pattern))));
  const grid = findHeader(openGrid(file, options, warnings), [hasAxes], 'columns lon and lat, or x and y');
  const rows = collectRows(grid);
  const { axes, coordinates } = findAxes(grid, options.coordinates);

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
  const labelColumns = [idColumn ?? -1, nameColumn, rowNames];
  return { grid, rows, ids, names, axes, coordinates, labelColumns, warnings };
}

function readSite(list: SiteList, { line, cells }: Row, id: string, numbers: NumberReader): [number, number] {
  const { file, header } = list.grid;
  const [x, y] = list.axes.map((column, axis) => {
    const cell = cells[column];
    const place = { file, line, column };
    if (numbers.isMissing(cell) || list.axes.every((at) => /^-9999?([.,]0*)?$/.test(cells[at])))
      failAt(place, `station ${show(id)} has no coordinates.`);
    if (list.coordinates === 'lonlat')
      return readDegrees(cell, axis === 0 ? 'longitude' : 'latitude', header.cells[column], place, numbers);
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
      list.warnings.push(
        `The column ${show(name)} is not kept as a covariate: it has the text ${show(cells[column])} ` +
          `at ${describePlace({ file, line, column })}.`,
      );
    }
    if (texts.length > 0 || filled.length === 0) continue;
    checkDuplicate(name, { file, line: header.line, column });
    const values = rows.map(({ line, cells }) => numbers.value(cells[column], line, column));
    covariates.set(name.toLowerCase(), values);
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
export function takeSites(list: SiteList, chosen: number[], options: SitesOptions): SitesTable {
  const { grid, coordinates, warnings } = list;
  const numbers = new NumberReader(grid, options);
  const rows = chosen.map((index) => list.rows[index]);
  const ids = chosen.map((index) => list.ids?.[index] ?? String(index + 1));
  const names = chosen.map((index) => list.names?.[index] ?? '');
  // Any row's coordinates may prove the decimal mark.
  for (const { line, cells } of list.rows)
    for (const column of list.axes)
      if (/^-?\d+[.,](\d\d?|\d{4,})$/.test(cells[column])) numbers.parse(cells[column], line, column);
  const sites = rows.map((row, index) => readSite(list, row, ids[index], numbers));
  const covariates = readCovariates(list, rows, numbers);
  numbers.finish();

  const distanceUnit = coordinates === 'planar' ? readDistanceUnit(list) : undefined;
  if (coordinates === 'planar' && !options.coordinates && !distanceUnit && resemblesDegrees(sites)) {
    warnings.push(
      `The x and y of ${grid.file} are read as planar, but look like degrees. ` +
        `Give ${option('coordinates', 'lonlat')} if they are, or ${option('coordinates', 'planar')} if not.`,
    );
  }
  return {
    ids,
    ...(names.some(Boolean) && { names: names.map((name, index) => name || ids[index]) }),
    sites,
    coordinates,
    ...(distanceUnit && { distanceUnit }),
    ...(covariates.size > 0 && { covariates: Object.fromEntries(covariates) }),
    warnings,
  };
}

/**
 * Reads a table of stations or other places, with columns lon and lat (decimal, or degrees and minutes) or x and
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
  return takeSites(list, [...list.rows.keys()], options);
}
