import { checkKeys, checkNumber } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import {
  checkFile,
  checkFileOptions,
  checkOptionalChoice,
  checkText,
  type DataFile,
  FILE_OPTIONS,
} from '../text/file';
import { isGhcnDaily, readGhcnDaily } from './ghcn';
import { FILE_LIMITS } from '../text/limits';
import { countOf, option } from '../text/messages';
import { withoutNoise } from '../text/numbers';
import { gridOfText, openFile } from '../text/rows';
import { readSeriesTable } from './series-table';
import type { GrowingSeries, RawSeries, SeriesOptions, StationSeries } from './station-series';
import { chooseUnit } from '../text/units';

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
}

function checkOptions(options: SeriesOptions): void {
  checkKeys('options', options, [...FILE_OPTIONS, 'column', 'layout', 'dateOrder', 'scale', 'unit']);
  checkFileOptions(options);
  checkText('column', options.column);
  checkText('unit', options.unit);
  checkOptionalChoice('layout', options.layout, ['long', 'wide']);
  checkOptionalChoice('dateOrder', options.dateOrder, ['dmy', 'mdy']);
  if (options.scale !== undefined) checkNumber('scale', options.scale, { above: 0, max: 1e12 });
  if (options.layout === 'wide' && options.column !== undefined)
    throw new InputError(`${option('layout', 'wide')} reads every column, so leave out ${option('column')}.`);
}

/** Spreadsheets and pandas date a month by its first or last day. */
function isStampedMonthly({ dates }: GrowingSeries): boolean {
  const isStamp = (date: string): boolean => /^\d{4}-\d\d-(01|15|16|28|29|30|31)$/.test(date);
  if (dates.length < 3 || !dates.every(isStamp)) return false;
  return new Set(dates.map((date) => date.slice(0, 7))).size === dates.length;
}

function readRaw(file: DataFile, options: SeriesOptions, warnings: string[]): RawSeries & { name: string } {
  const checked = checkFile('series', file);
  const { name } = checked;
  const opened = openFile(checked, options, FILE_LIMITS.seriesBytes, warnings);
  if (typeof opened !== 'string') return { name, ...readSeriesTable(opened, options, warnings) };
  if (isGhcnDaily(opened)) return { name, ...readGhcnDaily(name, opened, options) };
  return { name, ...readSeriesTable(gridOfText(name, opened, options.delimiter), options, warnings) };
}

/**
 * Reads daily or monthly values from a GHCN-Daily .dly file, or from any delimited file or sheet with a date, or
 * year, month and day columns. Without a station column, the file's name is the id. Values that failed the
 * provider's quality checks become missing. Tenths are converted only where the file or its format states them.
 *
 * @throws {@link InputError} with the file, line and column of a bad or duplicate date, or of text among the
 * numbers; and with the option that settles it, if the column, the decimal mark or the order of day and month is
 * in doubt.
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
  const warnings: string[] = [];
  const { name, series, column, flagged, ...stated } = readRaw(file, options, warnings);
  if (!series.some(({ values }) => values.some((value) => value !== null)))
    warnings.push(`${name} has no values${column ? ` of ${column}` : ''}.`);
  if (flagged > 0)
    warnings.push(
      `Left out ${countOf(flagged, 'value')} that ${name} flags as failed or as covering several days.`,
    );
  if (series.length > 0 && series.every(isStampedMonthly)) {
    for (const station of series) station.dates = station.dates.map((date) => date.slice(0, 7));
    warnings.push(`${name} has one date a month, so its values are taken as monthly.`);
  }

  const statedScale = stated.scale ?? 1;
  const scale = options.scale ?? statedScale;
  // Under another factor, the file's unit no longer describes the values.
  const unit = chooseUnit(name, scale === statedScale ? stated.unit : undefined, options.unit, warnings);
  for (const station of series) {
    if (unit !== undefined) station.unit = unit;
    if (scale !== 1) station.values = station.values.map((value) => value && withoutNoise(value * scale));
  }
  return { series, ...(column !== undefined && { column }), scale, warnings };
}
