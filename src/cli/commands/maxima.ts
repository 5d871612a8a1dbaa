import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { blockMaxima, rulesFor } from '../../io/blocks/block-maxima';
import type { BlockMaxima } from '../../io/blocks/block-table';
import { type BlockOptions, type BlockRules, describeSpan, readBlockRules } from '../../io/blocks/rules';
import { type NetcdfMaxima, netcdfMaxima } from '../../io/netcdf/netcdf-maxima';
import type { NetcdfOptions } from '../../io/netcdf/options';
import { stemOf } from '../../io/series/row-stations';
import { readSeries, type SeriesFile } from '../../io/series/series';
import type { SeriesOptions } from '../../io/series/station-series';
import { formatCsv, formatMaxima } from '../../io/tables/csv';
import { CALENDARS } from '../../io/text/calendar';
import { parseMonth } from '../../io/text/dates';
import { checkFile } from '../../io/text/file';
import { FILE_LIMITS } from '../../io/text/limits';
import { countOf, listOf } from '../../io/text/messages';
import { unpackIfWorkbook } from '../../io/text/workbook';
import { fileError } from '../../node/file-errors';
import { InputError, refuse } from '../../validation/errors';
import { option } from '../../validation/notices';
import { withFlags } from '../flag-names';
import { parseCount } from '../flags';
import {
  addFileOptions,
  AMBIGUITY_HEADING,
  type FileFlags,
  loadFile,
  loadSitesFile,
  toFileOptions,
} from '../input';
import { expandPaths, FileSlicer } from '../series-files';

type SeriesFlags = Omit<SeriesOptions, keyof FileFlags | 'scale'>;

interface MaximaFlags extends FileFlags, SeriesFlags, Pick<BlockOptions, 'tail' | 'yearLabel'> {
  out?: string;
  sitesOut?: string;
  startMonth?: string;
  season?: string;
  minCoverage: string;
  scale?: string;
  at?: string;
  box?: string;
  every?: number;
}

/** A table, with what the files say of its stations. */
interface Reduced {
  table: BlockMaxima;
  rules: BlockRules;
  places: Pick<NetcdfMaxima, 'names' | 'coordinates' | 'distanceUnit'> & {
    sites?: ([number, number] | undefined)[];
  };
}

const report = (line: string): unknown => process.stderr.write(`${line}\n`);
const warn = (warning: string): unknown => report(`Warning: ${withFlags(warning)}`);

function toBlockOptions({ startMonth, season, tail, minCoverage, yearLabel }: MaximaFlags): BlockOptions {
  if (startMonth !== undefined && season !== undefined)
    throw new InputError('Give --start-month or --season, not both.');
  const share = minCoverage.trim() === '' ? NaN : Number(minCoverage);
  if (!(share >= 0 && share <= 1)) refuse('--min-coverage', 'a share from 0 to 1', minCoverage);
  if (season === undefined) {
    const month = startMonth === undefined ? undefined : parseMonth(startMonth);
    if (Number.isNaN(month)) refuse('--start-month', 'a month such as 7 or jul', startMonth);
    return { startMonth: month, tail, minCoverage: share, yearLabel };
  }
  const [from, to = from, extra] = season.split('-').map(parseMonth);
  if (Number.isNaN(from + to) || extra !== undefined)
    refuse('--season', 'months such as 6-8 or dec-feb', season);
  return { season: { from, to }, tail, minCoverage: share, yearLabel };
}

function parseScale({ scale }: MaximaFlags): number | undefined {
  if (scale === undefined) return undefined;
  return Number(scale) > 0 && Number(scale) <= 1e12
    ? Number(scale)
    : refuse('--scale', 'a positive number such as 0.1', scale);
}

function parseBox({ box }: MaximaFlags): NetcdfOptions['box'] {
  if (box === undefined) return undefined;
  const [west, south, east, north, extra] = box
    .split(',')
    .map((edge) => (edge.trim() === '' ? NaN : Number(edge)));
  if (!(south <= north) || !Number.isFinite(west + south + east + north) || extra !== undefined)
    refuse('--box', 'west,south,east,north, such as -11,51,-5,56', box);
  return [west, south, east, north];
}

function checkOutputs(paths: string[], { at, out, sitesOut }: MaximaFlags): void {
  const taken = new Set([...paths, ...(at ? [at] : [])].map((path) => resolve(path)));
  for (const path of [out, sitesOut]) {
    if (path === undefined) continue;
    if (taken.has(resolve(path)))
      throw new InputError(`${path} is already in use here. Write to another file.`);
    taken.add(resolve(path));
  }
}

function refuseFlags(flags: MaximaFlags, names: (keyof MaximaFlags)[], reason: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new InputError(`${option(given)} ${reason}.`);
}

function describeValues(column: string | undefined, scale: number, unit?: string): string {
  return [column, scale !== 1 && `multiplied by ${scale}`, unit ? `in ${unit}` : 'unit not stated']
    .filter(Boolean)
    .join(', ');
}

function describeFile(path: string, { series, column, scale }: SeriesFile): string {
  const count = series.reduce((total, { dates }) => total + dates.length, 0);
  const [{ frequency, unit }] = series;
  const step = frequency
    ? { peaks: 'peak', subdaily: 'value' }[frequency]
    : series.some(({ dates }) => dates[0]?.length === 7)
      ? 'month'
      : 'day';
  return `Read ${path}: ${countOf(count, step)} at ${countOf(series.length, 'station')} (${describeValues(column, scale, unit)}).`;
}

/** A file without a column of stations is named after itself, so two such files of one name would be joined. */
function warnOfSharedNames(paths: string[], files: SeriesFile[]): void {
  const named = paths.filter((path, index) => files[index].series[0].id === stemOf(path));
  const stems = named.map((path) => stemOf(path).toLowerCase());
  const second = stems.findIndex((stem, index) => stems.indexOf(stem) < index);
  if (second < 0) return;
  const pair = `${named[stems.indexOf(stems[second])]} and ${named[second]}`;
  warn(`${pair} have one name, and are joined as one station. If they are two, rename one.`);
}

async function reduceSeries(
  paths: string[],
  flags: MaximaFlags,
  blockOptions: BlockOptions,
): Promise<Reduced> {
  refuseFlags(flags, ['at', 'box', 'every'], 'is for NetCDF files');
  const { column, layout, dateOrder, dateFormat, firstYear, calendar, frequency, unit } = flags;
  const dates = { dateOrder, dateFormat, firstYear, calendar, frequency };
  const options = { ...toFileOptions(flags), ...dates, column, layout, unit, scale: parseScale(flags) };
  const files: SeriesFile[] = [];
  for (const path of paths) {
    const loaded = checkFile(path, await loadFile(path, FILE_LIMITS.seriesBytes));
    const file = readSeries(unpackIfWorkbook(loaded, { sheet: flags.sheet, optionName: 'sheet' }), options);
    report(describeFile(path, file));
    file.warnings.forEach(warn);
    files.push(file);
  }
  const columns = [...new Set(files.flatMap(({ column }) => column?.toLowerCase() ?? []))];
  if (columns.length > 1) warn(`The files may hold different quantities: ${listOf(columns)}.`);
  warnOfSharedNames(paths, files);

  const series = files.flatMap((file) => file.series);
  const table = blockMaxima(series, blockOptions);
  // Marks were named as each file was read, and as they are written there.
  for (const { code, message } of table.notices) if (code !== 'possible-mark') warn(message);
  const located = new Map(
    series
      .toReversed()
      .flatMap((station) => (station.site ? [[station.id.toLowerCase(), station] as const] : [])),
  );
  const stations = table.ids.map((id) => located.get(id.toLowerCase()));
  const places = {
    sites: stations.map((station) => station?.site),
    names: stations.map((station) => station?.name ?? ''),
  };
  return { table, rules: rulesFor(series, blockOptions), places: { ...places, coordinates: 'lonlat' } };
}

/** Here the flags that describe a table are for the file of `--at`. */
async function reduceNetcdf(
  paths: string[],
  flags: MaximaFlags,
  blockOptions: BlockOptions,
  slicer: FileSlicer,
): Promise<Reduced> {
  refuseFlags(
    flags,
    ['layout', 'dateOrder', 'dateFormat', 'firstYear', 'frequency'],
    'is not for NetCDF files',
  );
  const { column, every, calendar, unit } = flags;
  const { where, missing, keep } = toFileOptions(flags);
  const choice = { sheet: flags.sheet, optionName: 'sheet' };
  const at =
    flags.at === undefined
      ? undefined
      : await loadSitesFile('the sites file', flags.at, { ...flags, where: undefined }, choice);
  at?.warnings.forEach(warn);
  const scale = parseScale(flags);
  const options = {
    ...blockOptions,
    column,
    at,
    box: parseBox(flags),
    every,
    where,
    missing,
    keep,
    calendar,
    unit,
    scale,
  };
  const table = await netcdfMaxima(
    paths.map((path) => slicer.source(path)),
    options,
  );
  report(`Read ${listOf(paths, 3)} (${describeValues(table.column, scale ?? 1, table.unit)}).`);
  table.warnings.forEach(warn);
  return { table, rules: readBlockRules(blockOptions), places: table };
}

async function reduce(paths: string[], flags: MaximaFlags, blockOptions: BlockOptions): Promise<Reduced> {
  const slicer = new FileSlicer();
  try {
    const other = paths.find((path) => !slicer.isNetcdf(path));
    if (other === undefined) return await reduceNetcdf(paths, flags, blockOptions, slicer);
    if (paths.some((path) => slicer.isNetcdf(path)))
      throw new InputError(`${other} is not a NetCDF file, as others here are. Reduce each kind by itself.`);
    return await reduceSeries(paths, flags, blockOptions);
  } finally {
    slicer.close();
  }
}

function describeTable({ table: { ids, years, maxima, tail }, rules }: Reduced): string {
  const missing = maxima.reduce((total, row) => total + row.filter((value) => value === null).length, 0);
  return (
    `${tail === 'lower' ? 'Minima' : 'Maxima'} over ${describeSpan(rules)} at ${countOf(ids.length, 'station')}, ` +
    `${years[0]} to ${years.at(-1)}; ${missing} of ${ids.length * years.length} missing.`
  );
}

function formatSites({
  table: { ids },
  places: { sites, names, coordinates, distanceUnit },
}: Reduced): string {
  const unplaced = ids.filter((_, column) => !sites?.[column]);
  if (unplaced.length > 0)
    throw new InputError(
      `--sites-out needs longitudes and latitudes, and there are none for ${listOf(unplaced)}.`,
    );
  const axes =
    coordinates === 'lonlat'
      ? ['lon', 'lat']
      : ['x', 'y'].map((axis) => (distanceUnit ? `${axis}_${distanceUnit}` : axis));
  return formatCsv([
    ['id', 'name', ...axes],
    ...ids.map((id, column) => [id, names?.[column], ...(sites?.[column] ?? [])]),
  ]);
}

async function save(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error) => {
    throw fileError('write', path, error);
  });
}

async function runMaxima(patterns: string[], flags: MaximaFlags): Promise<void> {
  const blockOptions = toBlockOptions(flags);
  const paths = await expandPaths(patterns);
  checkOutputs(paths, flags);
  const reduced = await reduce(paths, flags, blockOptions);
  if (flags.sitesOut !== undefined) await save(flags.sitesOut, formatSites(reduced));
  if (flags.out === undefined) process.stdout.write(formatMaxima(reduced.table));
  else await save(flags.out, formatMaxima(reduced.table));
  report(describeTable(reduced));
}

/** Adds `maxstable maxima <files...>`. */
export function addMaximaCommand(program: Command): void {
  const command = program
    .command('maxima')
    .description('reduce dated values to the table of yearly maxima that "select" reads')
    .argument('<files...>', 'delimited files or workbooks with dates, GHCN-Daily .dly files, or NetCDF')
    .option('--column <name>', 'the column of values, an element such as TMAX, or a NetCDF variable')
    .option('--out <file>', 'where to write the table (default: standard output)')
    .option('--sites-out <file>', 'also write the stations, if the files give their coordinates')
    .option('--start-month <month>', 'the first month of each year, such as jul for a southern summer')
    .option('--season <from-to>', 'only these months, such as jun-aug or dec-feb')
    .addOption(
      new Option('--year-label <end>', 'name a block after the year of its start or end').choices([
        'start',
        'end',
      ]),
    )
    .addOption(new Option('--tail <end>', '"lower" takes minima').choices(['upper', 'lower']))
    .option('--min-coverage <share>', "the share of a block's days that must be valid", '0.9')
    .option('--scale <factor>', 'multiply the values as written, such as by 0.1 for tenths')
    .option('--unit <label>', 'the unit after scaling, for labels')
    .action(runMaxima);
  const netcdf = [
    new Option('--at <file>', 'take the cells nearest to these sites'),
    new Option('--box <w,s,e,n>', 'take the cells of this region, such as -11,51,-5,56'),
    new Option('--every <n>', 'take every nth cell along each dimension').argParser(parseCount),
  ];
  for (const flag of netcdf) command.addOption(flag.helpGroup('NetCDF:'));
  const options = [
    new Option('--layout <kind>', '"wide" if each column is a station').choices(['long', 'wide']),
    new Option('--date-order <order>', 'day or month first in 01/02/2024').choices(['dmy', 'mdy']),
    new Option('--date-format <pattern>', 'such as DD/MM/YY or %d/%m/%y; or "excel" or "unix"'),
    new Option('--first-year <year>', 'the first of the hundred years that two digits stand for').argParser(
      parseCount,
    ),
    new Option('--calendar <name>', "a climate model's calendar").choices(CALENDARS),
    new Option('--frequency <kind>', 'how often values come').choices([
      'subdaily',
      'daily',
      'monthly',
      'peaks',
    ]),
  ];
  for (const flag of options) command.addOption(flag.helpGroup(AMBIGUITY_HEADING));
  addFileOptions(command);
}
