import { blockMaxima, rulesFor } from '../../io/blocks/block-maxima';
import type { BlockMaxima } from '../../io/blocks/block-table';
import { type BlockOptions, type BlockRules, readBlockRules } from '../../io/blocks/rules';
import { type NetcdfMaxima, netcdfMaxima } from '../../io/netcdf/netcdf-maxima';
import { stemOf } from '../../io/series/row-stations';
import { readSeries, type SeriesFile } from '../../io/series/series';
import { checkFile } from '../../io/text/file';
import { FILE_LIMITS } from '../../io/text/limits';
import { countOf, listOf } from '../../io/text/messages';
import { unpackIfWorkbook } from '../../io/text/workbook';
import { InputError } from '../../validation/errors';
import { option } from '../../validation/notices';
import { withFlags } from '../flag-names';
import { loadFile, loadSitesFile, toFileOptions } from '../input';
import { FileSlicer } from '../series-files';
import { parseBox, parseScale, type MaximaFlags } from './flags';

/** A table, with what the files say of its stations. */
export interface Reduced {
  table: BlockMaxima;
  rules: BlockRules;
  places: Pick<NetcdfMaxima, 'names' | 'coordinates' | 'distanceUnit'> & {
    sites?: ([number, number] | undefined)[];
  };
}

export const report = (line: string): unknown => process.stderr.write(`${line}\n`);
const warn = (warning: string): unknown => report(`Warning: ${withFlags(warning)}`);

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
  return (
    `Read ${path}: ${countOf(count, step)} at ` +
    `${countOf(series.length, 'station')} (${describeValues(column, scale, unit)}).`
  );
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

export async function reduce(
  paths: string[],
  flags: MaximaFlags,
  blockOptions: BlockOptions,
): Promise<Reduced> {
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
