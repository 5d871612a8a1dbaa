import { indices } from '../../numeric/sample';
import type { StationData } from '../../stations/data';
import { checkInteger, checkKeys } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import { LIMITS } from '../../validation/limits';
import { doubts, type Notice } from '../../validation/notices';
import { formatCsv } from './csv';
import {
  type CheckedFile,
  checkFile,
  checkOptionalChoice,
  checkTableOptions,
  checkText,
  type DataFile,
  type FileOptions,
  TABLE_OPTIONS,
  type TableOption,
} from '../text/file';
import { createMatcher } from '../text/ids';
import { checkSize } from '../text/limits';
import {
  checkMaximaOptions,
  MAXIMA_OPTIONS,
  type MaximaOptions,
  type MaximaTable,
  parseMaxima,
} from './maxima';
import { countOf, failAt, listOf, option, type Place } from '../text/messages';
import { listSites, type SiteList, type SitesOptions, takeSites } from './sites';
import { unpackIfWorkbook } from '../text/workbook';

/** The two files of a data set. They may be one workbook. */
export interface StationFiles {
  /** The table of yearly maxima or minima. */
  maxima: DataFile;
  /** The table of stations. Not needed if the table of maxima has columns of longitude and latitude. */
  sites?: DataFile;
}

/** Options of {@link readStationData}. `skip`, `names`, `stationColumn` and `where` are for the maxima; the other {@link FileOptions} apply to both files. */
export interface StationDataOptions extends MaximaOptions, SitesOptions {
  /** Stations to leave out, by id or name. Default: none. */
  exclude?: readonly string[];
  /** The period to keep, both ends included. Default: all years. */
  years?: { from?: number; to?: number };
  /** The workbook's sheet of maxima. Default: the only one, or the one named "maxima" or "minima". */
  sheet?: string;
  /** The workbook's sheet of sites. Default: the only one, or the one named "sites" or "stations". */
  sitesSheet?: string;
  /** As `skip`, for the sites. */
  sitesSkip?: number;
  /** As `names`, for the sites. */
  sitesNames?: FileOptions['names'];
  /** As `stationColumn`, for the sites. */
  sitesStationColumn?: string;
  /** As `where`, for the sites. */
  sitesWhere?: FileOptions['where'];
}

/** What {@link readStationData} gives. */
export interface StationDataResult {
  /** The data, as `selectModel` takes it. */
  data: StationData;
  /** What was assumed or left out in reading. `inspectData` judges the values. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const sitesName = (name: TableOption): string => `sites${name[0].toUpperCase()}${name.slice(1)}`;

function optionsForSites(options: StationDataOptions): SitesOptions & { nameOf: typeof sitesName } {
  const {
    sitesSkip: skip,
    sitesNames: names,
    sitesStationColumn: stationColumn,
    sitesWhere: where,
  } = options;
  return { ...options, skip, names, stationColumn, where, nameOf: sitesName };
}

/** The coordinates in a table of maxima, as a table of sites. */
function sitesBeside(name: string, { table, sites = [] }: ReturnType<typeof parseMaxima>): CheckedFile {
  if (!sites.some(Boolean)) {
    const message =
      `${name} has no longitudes and latitudes, so ${option('sites')} is required: ` +
      `the file of the stations' coordinates.`;
    throw new InputError(message, { argument: 'sites' });
  }
  const rows = table.ids.flatMap((id, at) => (sites[at] ? [[id, ...sites[at]]] : []));
  return { name, content: formatCsv([['id', 'lon', 'lat'], ...rows]) };
}

function checkOptions(options: StationDataOptions): void {
  checkKeys('options', options, [
    ...MAXIMA_OPTIONS,
    'coordinates',
    'exclude',
    'years',
    'sheet',
    'sitesSheet',
    ...TABLE_OPTIONS.map(sitesName),
  ]);
  checkTableOptions(optionsForSites(options), sitesName);
  checkMaximaOptions(options);
  checkOptionalChoice('coordinates', options.coordinates, ['planar', 'lonlat']);
  checkText('sheet', options.sheet);
  checkText('sitesSheet', options.sitesSheet);
  const { exclude = [], years = {} } = options;
  if (!Array.isArray(exclude) || exclude.some((id) => typeof id !== 'string'))
    refuse('exclude', 'an array of station ids, as strings', exclude);
  checkKeys('years', years, ['from', 'to']);
  if (years.from !== undefined) checkInteger('years.from', years.from);
  if (years.to !== undefined) checkInteger('years.to', years.to, { min: years.from });
}

function rowsInPeriod(
  file: string,
  { years, maxima }: MaximaTable,
  period: StationDataOptions['years'],
): number[] {
  if (!period) return indices(maxima.length);
  if (!years) throw new InputError(`${file} has no year column, which ${option('years')} needs.`);
  const { from = -Infinity, to = Infinity } = period;
  const rows = indices(years.length).filter((row) => years[row] >= from && years[row] <= to);
  if (rows.length > 0) return rows;
  throw new InputError(
    `${file} runs from ${years[0]} to ${years.at(-1)}, so ${option('years')} leaves no year.`,
  );
}

/** The row of the sites file for each id: by its ids, or by its names if more of those fit. */
function matchSites(ids: string[], list: SiteList): { row?: number; isExact?: boolean }[] {
  if (!list.ids) {
    failAt(
      { file: list.grid.file, line: list.grid.header.line },
      'there is no column named "id". Sites are matched to the maxima by id, never by their order. ' +
        `Give the column of ids with ${option('sitesStationColumn')}.`,
    );
  }
  const [byId, byName] = [list.ids, list.names ?? []].map((labels) => ids.map(createMatcher(labels)));
  const matches = byName.filter(Boolean).length > byId.filter(Boolean).length ? byName : byId;
  const taken = new Set(matches.flatMap((match) => (match?.isExact ? [match.index] : [])));
  return matches.map((match) => {
    if (!match || (!match.isExact && taken.has(match.index))) return {};
    taken.add(match.index);
    return { row: match.index, isExact: match.isExact };
  });
}

function excludedColumns(exclude: readonly string[], ids: string[], aliases: string[][]): Set<number> {
  const matchers = [ids, ...aliases].map(createMatcher);
  return new Set(
    exclude.map((label) => {
      const matches = matchers.map((match) => match(label.trim()));
      const found = matches.find((match) => match?.isExact) ?? matches.find(Boolean);
      if (found) return found.index;
      throw new InputError(
        `There is no station ${show(label)} for ${option('exclude')} to drop. The ids are ${listOf(ids, 30)}.`,
      );
    }),
  );
}

function refuseUnplaced(ids: string[], place: Place, list: SiteList): never {
  const others = ids.length > 1 ? ` The same goes for ${listOf(ids.slice(1))}.` : '';
  return failAt(
    place,
    `station ${show(ids[0])} has no coordinates in ${list.grid.file}, whose ids are ${listOf(list.ids ?? [], 4)}.` +
      `${others} Add a row there, or drop the station with ${option('exclude')}.`,
  );
}

function refuseSharedSites(sites: number[][], ids: string[], rows: number[], list: SiteList): void {
  const seen = new Map<string, string>();
  sites.forEach((site, index) => {
    const other = seen.get(site.join());
    if (other !== undefined) {
      failAt(
        { file: list.grid.file, line: list.rows[rows[index]].line, column: list.axes[0] },
        `stations ${show(other)} and ${show(ids[index])} have the same coordinates. ` +
          `Correct them, or drop one with ${option('exclude')}.`,
      );
    }
    seen.set(site.join(), ids[index]);
  });
}

/** Leaves out the stations, and then the years, that have no value. */
function dropEmpty(
  table: MaximaTable,
  rows: number[],
  columns: number[],
): { rows: number[]; columns: number[] } {
  const { ids, years, maxima, notices } = table;
  const hasValue = (column: number): boolean => rows.some((row) => maxima[row][column] !== null);
  const isObserved = (row: number): boolean => columns.some((column) => maxima[row][column] !== null);
  const emptyIds = columns.filter((column) => !hasValue(column)).map((column) => ids[column]);
  const emptyYears = rows.filter((row) => !isObserved(row)).map((row) => years?.[row] ?? row + 1);
  if (emptyIds.length > 0)
    notices.push({
      code: 'empty-stations',
      message: `Left out ${countOf(emptyIds.length, 'station')} with no values: ${listOf(emptyIds)}.`,
    });
  if (emptyYears.length > 0)
    notices.push({
      code: 'empty-years',
      message: `Left out ${countOf(emptyYears.length, 'year')} with no values: ${listOf(emptyYears)}.`,
    });
  return { rows: rows.filter(isObserved), columns: columns.filter(hasValue) };
}

/**
 * Reads a table of maxima and a table of sites, as text or workbooks, and matches them by station id. Stations
 * keep the order of the maxima; sites that have no maxima are ignored.
 *
 * @throws {@link InputError} as `readMaxima` and `readSites` do, and for a station without coordinates, two
 * stations at one place, or an excluded station that is not there.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readStationData } from 'maxstable/io';
 *
 * const files = { maxima: readFileSync('maxima.csv'), sites: readFileSync('sites.csv') };
 * readStationData(files, { exclude: ['MAL'], years: { from: 1965 } }).then(({ data, warnings }) => {
 *   console.log(data.ids, warnings);
 * });
 * ```
 */
export async function readStationData(
  files: StationFiles,
  options: StationDataOptions = {},
): Promise<StationDataResult> {
  checkKeys('files', files, ['maxima', 'sites']);
  checkOptions(options);
  const maximaFile = unpackIfWorkbook(checkFile('the maxima file', files.maxima), {
    sheet: options.sheet,
    optionName: 'sheet',
    usualName: /^(maxima|minima)$/i,
  });
  const parsed = parseMaxima(maximaFile, options);
  const { table, places } = parsed;
  const sitesChoice = {
    sheet: options.sitesSheet,
    optionName: 'sitesSheet',
    usualName: /^(sites|stations)$/i,
  };
  const list =
    files.sites === undefined
      ? listSites(sitesBeside(maximaFile.name, parsed), {})
      : listSites(
          unpackIfWorkbook(checkFile('the sites file', files.sites), sitesChoice),
          optionsForSites(options),
        );
  const matches = matchSites(table.ids, list);

  const aliases = [list.ids, list.names].map((labels) => matches.map(({ row = -1 }) => labels?.[row] ?? ''));
  const excluded = excludedColumns(options.exclude ?? [], table.ids, aliases);
  const wanted = indices(table.ids.length).filter((column) => !excluded.has(column));
  const { rows, columns } = dropEmpty(table, rowsInPeriod(maximaFile.name, table, options.years), wanted);
  if (columns.length === 0)
    throw new InputError(`${maximaFile.name} has no values for the chosen stations and years.`);

  checkSize(maximaFile.name, columns.length, LIMITS.sites, 'stations');

  const unplaced = columns.filter((column) => matches[column].row === undefined);
  const unplacedIds = unplaced.map((column) => table.ids[column]);
  if (unplaced.length > 0) refuseUnplaced(unplacedIds, places[unplaced[0]], list);
  const siteRows = columns.flatMap((column) => matches[column].row ?? []);
  const located = takeSites(list, siteRows, options);
  const notices = [...table.notices, ...list.grid.notices];
  // Whichever file kept its leading zeros has the true id.
  const ids = located.ids.map((id, at) =>
    /^0\d+$/.test(table.ids[columns[at]]) ? table.ids[columns[at]] : id,
  );
  refuseSharedSites(located.sites, ids, siteRows, list);

  const respelt = columns.flatMap((column, at) =>
    matches[column].isExact ? [] : [`${table.ids[column]} as ${located.ids[at]}`],
  );
  if (respelt.length > 0)
    notices.push({
      code: 'respelt-ids',
      message: `The two files spell some ids differently. These were matched: ${listOf(respelt, 4)}.`,
    });
  const { years, tail, unit } = table;
  const data = {
    ...located,
    ids,
    maxima: rows.map((row) => columns.map((column) => table.maxima[row][column])),
    ...(years && { years: rows.map((row) => years[row]) }),
    ...(unit !== undefined && { unit }),
    tail,
  };
  return { data, ...doubts(notices) };
}
