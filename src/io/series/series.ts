import { checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { InputError, show } from '../../validation/errors';
import { doubts, type Notice, option } from '../../validation/notices';
import { checkCalendar } from '../text/calendar';
import {
  checkFile,
  checkFileOptions,
  checkOptionalChoice,
  checkText,
  type DataFile,
  FILE_OPTIONS,
} from '../text/file';
import { FILE_LIMITS } from '../text/limits';
import { describeDroppedMarks, describeKeptMarks, findMarks } from '../text/marks';
import { keyOf } from '../text/names';
import { countOf } from '../text/messages';
import { withoutNoise } from '../text/numbers';
import { gridOfText, openFile } from '../text/rows';
import { chooseUnit } from '../text/units';
import type { GrowingSeries, RawSeries } from './collector';
import { settleFrequency } from './frequency';
import { isGhcnDaily, readGhcnDaily } from './ghcn';
import { readSeriesTable } from './series-table';
import type { SeriesOptions, StationSeries } from './station-series';

/** What {@link readSeries} gives. */
export interface SeriesFile {
  /** One series a station, in order of appearance. */
  series: StationSeries[];
  /** The column or element that was read. Absent if each column is a station. */
  column?: string;
  /** The factor by which the values as written were multiplied. */
  scale: number;
  /** What was assumed or left out. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const DATE_OPTIONS = ['dateOrder', 'dateFormat', 'firstYear', 'calendar', 'frequency'];

function checkOptions(options: SeriesOptions): void {
  checkKeys('options', options, [...FILE_OPTIONS, ...DATE_OPTIONS, 'column', 'layout', 'scale', 'unit']);
  checkFileOptions(options);
  for (const name of ['column', 'unit', 'dateFormat'] as const) checkText(name, options[name]);
  checkOptionalChoice('layout', options.layout, ['long', 'wide']);
  checkOptionalChoice('dateOrder', options.dateOrder, ['dmy', 'mdy']);
  checkOptionalChoice('frequency', options.frequency, ['subdaily', 'daily', 'monthly', 'peaks']);
  checkCalendar('calendar', options.calendar);
  if (options.firstYear !== undefined) checkInteger('firstYear', options.firstYear, { min: 1, max: 9900 });
  if (options.scale !== undefined) checkNumber('scale', options.scale, { above: 0, max: 1e12 });
  if (options.layout === 'wide' && options.column !== undefined)
    throw new InputError(`${option('layout', 'wide')} reads every column, so leave out ${option('column')}.`);
}

function readRaw(file: DataFile, options: SeriesOptions, notices: Notice[]): RawSeries & { name: string } {
  const checked = checkFile('series', file);
  const { name } = checked;
  const opened = openFile(checked, options, FILE_LIMITS.seriesBytes, notices);
  if (typeof opened !== 'string') return { name, ...readSeriesTable(opened, options) };
  if (isGhcnDaily(opened)) return { name, ...readGhcnDaily(name, opened, options) };
  return { name, ...readSeriesTable(gridOfText(name, opened, options, notices), options) };
}

/** Makes missing the numbers that can only be marks, and names those that may be. */
function settleMarks(file: string, series: GrowingSeries[], keep: readonly number[] = []): Notice[] {
  const dropped = new Map<number, number>();
  const records = series.map((station) => {
    const marks = findMarks(station.values).filter(({ value }) => !keep.includes(value));
    for (const { value: mark, count } of marks.filter(({ isCertain }) => isCertain)) {
      station.values = station.values.map((value) => (value === mark ? null : value));
      dropped.set(mark, (dropped.get(mark) ?? 0) + count);
    }
    return { id: station.id, marks: marks.filter(({ isCertain }) => !isCertain) };
  });
  return [...describeDroppedMarks(file, dropped), ...describeKeptMarks(records)];
}

/** "Cork" and "Cork." are two stations to a program, and one to whoever typed them. */
function checkSpellings(file: string, series: GrowingSeries[]): Notice[] {
  const known = new Map<string, string>();
  for (const { id } of series.filter(({ id }) => !/\d\W+\d/.test(id))) {
    const other = known.get(keyOf(id));
    if (other !== undefined) {
      const message = `${file} has the stations ${show(other)} and ${show(id)}. If they are one, spell them alike.`;
      return [{ code: 'similar-ids', message, station: id }];
    }
    known.set(keyOf(id), id);
  }
  return [];
}

/** Tenths are whole numbers, so decimals suggest that someone has converted them and kept the legend. */
function checkTenths(file: string, series: GrowingSeries[], scale: number): Notice[] {
  if (scale === 1 || series.every(({ values }) => values.every((value) => Number.isInteger(value ?? 0))))
    return [];
  const message =
    `The values of ${file} are multiplied by ${scale}, as it states, though some have decimals. ` +
    `If they are converted already, give ${option('scale', 1)}.`;
  return [{ code: 'doubtful-scale', message }];
}

/**
 * Reads dated values from a GHCN-Daily .dly file, or from any delimited file or sheet. The table is found by its
 * content. Stations are told apart by an id or by their places; failing both, the file's name is the id. Values that
 * failed the provider's quality checks become missing, and so do numbers that can only be marks for a missing value.
 * Tenths are converted only where the file or its format states them.
 *
 * @throws {@link InputError} with the file, line and column of a bad or duplicate date, or of text among the
 * numbers; and with the option that settles it, if the column, the decimal mark or the order of day and month is
 * in doubt. A file without a value is refused too.
 *
 * @example
 * ```ts
 * import { readSeries } from 'maxstable/io';
 *
 * const text = 'station,date,tmax,tmin\nA,2024-01-30,31.5,18\nA,2024-01-31,33.0,21\n';
 * console.log(readSeries(text, { column: 'tmax', unit: 'degC' }).series);
 * ```
 */
export function readSeries(file: DataFile, options: SeriesOptions = {}): SeriesFile {
  checkOptions(options);
  const notices: Notice[] = [];
  const { name, series, column, flagged, peakYear, ...stated } = readRaw(file, options, notices);
  notices.push(...settleMarks(name, series, options.keep));
  if (flagged > 0) {
    const message =
      `Left out ${countOf(flagged, 'value')} that ${name} flags as failed, ` +
      'suspect, presumed or covering several days.';
    notices.push({ code: 'flagged-values', message });
  }
  if (!series.some(({ values }) => values.some((value) => value !== null))) {
    const reasons = notices.filter(({ code }) => code === 'dropped-mark' || code === 'flagged-values');
    const sentences = [`${name} has no values${column ? ` of ${column}` : ''}.`, ...doubts(reasons).warnings];
    throw new InputError(sentences.join(' '), { code: 'no-values' });
  }
  notices.push(
    ...checkSpellings(name, series),
    ...settleFrequency(name, series, options.frequency, peakYear),
  );

  const statedScale = stated.scale ?? 1;
  const scale = options.scale ?? statedScale;
  if (options.scale === undefined) notices.push(...checkTenths(name, series, scale));
  // Under another factor, the file's unit no longer describes the values.
  const unit = chooseUnit(name, scale === statedScale ? stated.unit : undefined, options.unit, notices);
  for (const station of series) {
    if (unit !== undefined) station.unit = unit;
    if (options.calendar !== undefined) station.calendar = options.calendar;
    if (scale !== 1) station.values = station.values.map((value) => value && withoutNoise(value * scale));
  }
  return { series, ...(column !== undefined && { column }), scale, ...doubts(notices) };
}
