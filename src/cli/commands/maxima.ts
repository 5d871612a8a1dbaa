import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { type BlockMaxima, blockMaxima, type BlockOptions } from '../../io/series/blocks';
import { formatCsv, formatMaxima } from '../../io/tables/csv';
import { monthName, parseMonth } from '../../io/text/dates';
import { checkFile } from '../../io/text/file';
import { FILE_LIMITS } from '../../io/text/limits';
import { countOf, listOf } from '../../io/text/messages';
import { readSeries, type SeriesFile } from '../../io/series/series';
import type { SeriesOptions, StationSeries } from '../../io/series/station-series';
import { unpackIfWorkbook } from '../../io/text/workbook';
import { InputError, refuse } from '../../validation/errors';
import {
  addFileOptions,
  AMBIGUITY_HEADING,
  fileError,
  type FileFlags,
  loadFile,
  toFileOptions,
} from '../input';
import { withFlags } from '../flag-names';

interface MaximaFlags extends FileFlags, Pick<SeriesOptions, 'column' | 'layout' | 'dateOrder' | 'unit'> {
  out?: string;
  sitesOut?: string;
  startMonth?: string;
  season?: string;
  tail?: 'upper' | 'lower';
  minCoverage: string;
  scale?: string;
}

function toBlockOptions({ startMonth, season, tail, minCoverage }: MaximaFlags): BlockOptions {
  if (startMonth !== undefined && season !== undefined)
    throw new InputError('Give --start-month or --season, not both.');
  const share = minCoverage.trim() === '' ? NaN : Number(minCoverage);
  if (!(share >= 0 && share <= 1)) refuse('--min-coverage', 'a share from 0 to 1', minCoverage);
  if (season === undefined) {
    const month = parseMonth(startMonth ?? '1');
    if (Number.isNaN(month)) refuse('--start-month', 'a month such as 7 or jul', startMonth);
    return { startMonth: month, tail, minCoverage: share };
  }
  const [from, to = from, extra] = season.split('-').map(parseMonth);
  if (Number.isNaN(from + to) || extra !== undefined)
    refuse('--season', 'months such as 6-8 or dec-feb', season);
  return { season: { from, to }, tail, minCoverage: share };
}

function toSeriesOptions(flags: MaximaFlags): SeriesOptions {
  const { column, layout, dateOrder, unit } = flags;
  const scale = flags.scale === undefined ? undefined : Number(flags.scale);
  if (scale !== undefined && !(scale > 0 && scale <= 1e12))
    refuse('--scale', 'a positive number such as 0.1', flags.scale);
  return { ...toFileOptions(flags), column, layout, dateOrder, unit, scale };
}

function checkOutputs(paths: string[], { out, sitesOut }: MaximaFlags): void {
  const taken = new Set(paths.map((path) => resolve(path)));
  for (const path of [out, sitesOut]) {
    if (path === undefined) continue;
    if (taken.has(resolve(path)))
      throw new InputError(`${path} is already in use here. Write to another file.`);
    taken.add(resolve(path));
  }
}

function describeFile(path: string, { series, column, scale }: SeriesFile): string {
  const dates = series.reduce((total, { dates }) => total + dates.length, 0);
  const step = series.some(({ dates }) => dates[0]?.length === 7) ? 'month' : 'day';
  const unit = series[0]?.unit;
  const what = [column, scale !== 1 && `multiplied by ${scale}`, unit ? `in ${unit}` : 'unit not stated'];
  return `Read ${path}: ${countOf(dates, step)} at ${countOf(series.length, 'station')} (${what.filter(Boolean).join(', ')}).`;
}

function describeTable(
  { ids, years, maxima, tail }: BlockMaxima,
  { season, startMonth = 1 }: BlockOptions,
): string {
  const { from, to } = season ?? { from: startMonth, to: ((startMonth + 10) % 12) + 1 };
  const missing = maxima.flat().filter((value) => value === null).length;
  return (
    `${tail === 'lower' ? 'Minima' : 'Maxima'} over ${monthName(from)} to ${monthName(to)} at ` +
    `${countOf(ids.length, 'station')}, ${years[0]} to ${years.at(-1)}` +
    `${to < from ? ' (the year in which a block starts)' : ''}; ${missing} of ${ids.length * years.length} missing.`
  );
}

function formatSites(ids: string[], series: StationSeries[]): string {
  const located = new Map(
    series.filter(({ site }) => site).map((station) => [station.id.toLowerCase(), station]),
  );
  const unplaced = ids.filter((id) => !located.has(id.toLowerCase()));
  if (unplaced.length > 0)
    throw new InputError(
      `--sites-out needs longitude and latitude columns, and there are none for ${listOf(unplaced)}.`,
    );
  const rows = ids.map((id) => {
    const { name, site = [] } = located.get(id.toLowerCase()) ?? {};
    return [id, name, ...site];
  });
  return formatCsv([['id', 'name', 'lon', 'lat'], ...rows]);
}

async function save(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error) => {
    throw fileError('write', path, error);
  });
}

async function runMaxima(paths: string[], flags: MaximaFlags): Promise<void> {
  const blockOptions = toBlockOptions(flags);
  const seriesOptions = toSeriesOptions(flags);
  checkOutputs(paths, flags);
  const report = (line: string): unknown => process.stderr.write(`${line}\n`);
  const warn = (warning: string): unknown => report(`Warning: ${withFlags(warning)}`);

  const files: SeriesFile[] = [];
  for (const path of paths) {
    const loaded = checkFile(path, await loadFile(path, FILE_LIMITS.seriesBytes));
    const opened = await unpackIfWorkbook(loaded, { sheet: flags.sheet, optionName: 'sheet' });
    const file = readSeries(opened, seriesOptions);
    report(describeFile(path, file));
    file.warnings.forEach(warn);
    files.push(file);
  }
  const columns = [...new Set(files.flatMap(({ column }) => column?.toLowerCase() ?? []))];
  if (columns.length > 1) warn(`The files may hold different quantities: ${listOf(columns)}.`);

  const series = files.flatMap((file) => file.series);
  const table = blockMaxima(series, blockOptions);
  table.warnings.forEach(warn);
  if (flags.sitesOut !== undefined) await save(flags.sitesOut, formatSites(table.ids, series));
  if (flags.out === undefined) process.stdout.write(formatMaxima(table));
  else await save(flags.out, formatMaxima(table));
  report(describeTable(table, blockOptions));
}

/** Adds `maxstable maxima <files...>`. */
export function addMaximaCommand(program: Command): void {
  const command = program
    .command('maxima')
    .description('reduce daily or monthly series to the table of yearly maxima that "select" reads')
    .argument('<files...>', 'delimited files or workbooks with dates, or GHCN-Daily .dly files')
    .option('--column <name>', 'the column of values, or a GHCN-Daily element such as TMAX')
    .option('--out <file>', 'where to write the table (default: standard output)')
    .option('--sites-out <file>', 'also write the stations, if the files give their coordinates')
    .option('--start-month <month>', 'the first month of each year, such as jul for a southern summer')
    .option('--season <from-to>', 'only these months, such as jun-aug or dec-feb')
    .addOption(new Option('--tail <end>', '"lower" takes minima').choices(['upper', 'lower']))
    .option('--min-coverage <share>', "the share of a block's days that must be valid", '0.9')
    .option('--scale <factor>', 'multiply the values as written, such as by 0.1 for tenths')
    .option('--unit <label>', 'the unit after scaling, for labels')
    .action(runMaxima);
  const options = [
    new Option('--layout <kind>', '"wide" if each column is a station').choices(['long', 'wide']),
    new Option('--date-order <order>', 'day or month first in 01/02/2024').choices(['dmy', 'mdy']),
  ];
  for (const option of options) command.addOption(option.helpGroup(AMBIGUITY_HEADING));
  addFileOptions(command);
}
