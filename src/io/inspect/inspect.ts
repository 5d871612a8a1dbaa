import type { Site } from '../../correlation/sites';
import { equalRuns } from '../../margins/series';
import { indices, sum } from '../../numeric/sample';
import type { StationData } from '../../stations/data';
import { signOf } from '../../stations/tail';
import { checkInteger, checkNumber, isList } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { LIMITS } from '../../validation/limits';
import { doubts, type Notice } from '../../validation/notices';
import { describeKeptMarks, findMarks } from '../text/marks';
import { column, readTable } from '../../validation/table';
import { checkOptionalChoice } from '../text/file';
import { checkGeography } from './geography';
import { countOf, listOf, option } from '../text/messages';
import { findOutliers } from './outliers';
import { checkPairs } from './pairs';
import { checkTime } from './time-checks';

/** One station's record. */
export interface StationRecord {
  /** The station's id. */
  id: string;
  /** The years that have a value. */
  count: number;
  /** The smallest value; `null` if there is none. */
  min: number | null;
  /** The largest value; `null` if there is none. */
  max: number | null;
}

/** What {@link inspectData} gives. */
export interface DataInspection {
  /** Each station's record, in the order of the columns. */
  stations: StationRecord[];
  /** The number of years, that is of rows. */
  yearCount: number;
  /** The share of cells that are missing. */
  missingShare: number;
  /** Of all pairs of years within a station, the share that have equal values. */
  tiedShare: number;
  /** The above in a few sentences, one a line. */
  description: string;
  /** What could mislead an analysis. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const SHORT_RECORD = 10;
const MAX_OUTLIERS_SHOWN = 5;

function checkSites(sites: readonly Site[]): void {
  if (!Array.isArray(sites) || sites.length < 1 || sites.length > LIMITS.sites)
    refuse('data.sites', `an array of 1 to ${LIMITS.sites} pairs [x, y]`, sites);
  for (const [index, site] of sites.entries()) {
    if (!isList(site) || site.length !== 2) refuse(`data.sites[${index}]`, 'a pair [x, y]', site);
    for (const axis of [0, 1]) checkNumber(`data.sites[${index}][${axis}]`, site[axis]);
  }
}

function checkLabels({ sites, maxima, ids, years, tail, coordinates }: StationData): void {
  if (ids !== undefined && (!Array.isArray(ids) || ids.length !== sites.length))
    refuse('data.ids', `an array of ${sites.length} ids, one a site`, ids);
  if (years !== undefined && (!Array.isArray(years) || years.length !== maxima.length))
    refuse('data.years', `an array of ${maxima.length} years, one a row`, years);
  years?.forEach((year, row) => checkInteger(`data.years[${row}]`, year));
  if (years && new Set(years).size < years.length) throw new InputError('data.years must be distinct.');
  checkOptionalChoice('data.tail', tail, ['upper', 'lower']);
  checkOptionalChoice('data.coordinates', coordinates, ['planar', 'lonlat']);
}

function tiedShareOf(sortedRecords: Float64Array[]): number {
  const pairsOf = (count: number): number => (count * (count - 1)) / 2;
  const tied = sortedRecords.map((sorted) =>
    sum(equalRuns(sorted).map(({ first, end }) => pairsOf(end - first))),
  );
  return sum(tied) / Math.max(1, sum(sortedRecords.map(({ length }) => pairsOf(length))));
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

function describe(
  data: StationData,
  summary: Omit<DataInspection, 'description' | 'warnings' | 'notices'>,
): string {
  const { stations, yearCount, missingShare, tiedShare } = summary;
  const years = data.years?.toSorted((first, second) => first - second);
  const absent = years ? years[yearCount - 1] - years[0] + 1 - yearCount : 0;
  const period = years
    ? ` (${years[0]} to ${years[yearCount - 1]}${absent > 0 ? `, with ${absent} absent` : ''})`
    : '';
  const least = Math.min(...stations.map(({ min }) => min ?? Infinity));
  const most = Math.max(...stations.map(({ max }) => max ?? -Infinity));
  const [from, to] = [least, most].map((value) => Number(value.toPrecision(6)));
  const range = least <= most ? `, from ${from} to ${to}${data.unit ? ` ${data.unit}` : ''}` : '';
  const shortest = stations.reduce((best, station) => (station.count < best.count ? station : best));
  const gaps =
    missingShare === 0
      ? 'No value is missing.'
      : `Missing: ${percent(missingShare)} of the values; the shortest record is ${shortest.id}, ` +
        `with ${countOf(shortest.count, 'year')}.`;
  const ties =
    tiedShare === 0
      ? 'There are no ties.'
      : `Tied: ${percent(tiedShare)} of pairs of years within a station.`;
  const plane = `planar${data.distanceUnit ? `, in ${data.distanceUnit}` : ''}`;
  const covariates = Object.keys(data.covariates ?? {});
  return [
    `${data.tail === 'lower' ? 'Minima' : 'Maxima'} at ${countOf(stations.length, 'station')} ` +
      `over ${countOf(yearCount, 'year')}${period}${range}.`,
    `${gaps} ${ties}`,
    `Coordinates are ${data.coordinates === 'lonlat' ? 'longitude and latitude' : plane}` +
      `${covariates.length > 0 ? `; covariates: ${listOf(covariates)}` : ''}.`,
  ].join('\n');
}

function checkRecords(stations: StationRecord[]): Notice[] {
  const short = stations
    .filter(({ count }) => count < SHORT_RECORD)
    .map(({ id, count }) => `${id} (${count})`);
  const constant = stations.filter(({ count, min, max }) => count > 2 && min === max).map(({ id }) => id);
  const notices: Notice[] = [];
  if (short.length > 0)
    notices.push({
      code: 'short-record',
      message: `Fewer than ${SHORT_RECORD} years have a value at ${listOf(short)}.`,
    });
  if (constant.length > 0)
    notices.push({
      code: 'constant-record',
      message: `Every year has the same value at ${listOf(constant)}. Drop such stations with ${option('exclude')}.`,
    });
  return notices;
}

function checkOutliers(
  series: Float64Array[],
  ids: readonly string[],
  years: readonly number[],
  sign: 1 | -1,
): Notice[] {
  const outliers = findOutliers(series, sign);
  const notices = outliers.slice(0, MAX_OUTLIERS_SHOWN).map(({ station, row }) => {
    const flagged = new Set(outliers.filter((other) => other.station === station).map((other) => other.row));
    const rest = series[station].filter((value, at) => !flagged.has(at) && !Number.isNaN(value)).sort();
    const message =
      `The value ${series[station][row]} at ${ids[station]} in ${years[row]} is an outlier, far outside the ` +
      `station's other years (${rest[0]} to ${rest.at(-1)}). Check its unit, and that it does not mark a missing value.`;
    return { code: 'outlier', message, station: ids[station] };
  });
  const others = outliers
    .slice(MAX_OUTLIERS_SHOWN)
    .map(({ station, row }) => `${ids[station]} in ${years[row]}`);
  return others.length > 0
    ? [...notices, { code: 'outlier', message: `There are further outliers: ${listOf(others)}.` }]
    : notices;
}

/**
 * Says what a data set holds, and warns of what would mislead a long run: a mark for a missing value, a value far
 * outside its station's range, duplicated columns, swapped latitude and longitude, a trend or autocorrelation, short or constant
 * records, and pairs with hardly a year in common. The tests allow for the number of stations and their
 * dependence, so clean data seldom draws a warning.
 *
 * @throws {@link InputError} if the parts of `data` do not fit together.
 *
 * @example
 * ```ts
 * import type { StationData } from 'maxstable';
 * import { inspectData } from 'maxstable/io';
 *
 * declare const data: StationData;
 * const { description, warnings } = inspectData(data);
 * console.log(description, warnings);
 * ```
 */
export function inspectData(data: StationData): DataInspection {
  if (typeof data !== 'object' || data === null) refuse('data', 'an object with sites and maxima', data);
  checkSites(data.sites);
  const table = readTable('data.maxima', data.maxima, { sites: data.sites.length });
  checkLabels(data);
  const ids = data.ids ?? indices(table.sites).map((site) => String(site + 1));
  const years = data.years ?? indices(table.years).map((row) => row + 1);

  const series = ids.map((_, site) => column(table, site));
  const sorted = series.map((values) => values.filter((value) => !Number.isNaN(value)).sort());
  const stations = sorted.map((values, site) => {
    const [min, max] = values.length > 0 ? [values[0] + 0, values[values.length - 1] + 0] : [null, null];
    return { id: ids[site], count: values.length, min, max };
  });
  const summary = {
    stations,
    yearCount: table.years,
    missingShare: 1 - sum(stations.map(({ count }) => count)) / table.values.length,
    tiedShare: tiedShareOf(sorted),
  };
  const notices = [
    ...describeKeptMarks(ids.map((id, site) => ({ id, marks: findMarks(series[site]) }))),
    ...checkOutliers(series, ids, years, signOf(data)),
    ...checkRecords(stations),
    ...checkPairs(series, ids),
    ...(data.coordinates === 'lonlat' ? checkGeography(data.sites, ids) : []),
    ...checkTime(series, ids, years),
  ];
  return { ...summary, description: describe(data, summary), ...doubts(notices) };
}
