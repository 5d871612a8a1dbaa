import { readFile, stat } from 'node:fs/promises';
import { type Command, Option } from 'commander';
import { checkFile, type FileOptions, type NamedFile, type TableOption } from '../io/text/file';
import { inspectData } from '../io/inspect/inspect';
import { checkSize, FILE_LIMITS } from '../io/text/limits';
import { readSites, type SitesTable } from '../io/tables/sites';
import { readStationData, type StationDataOptions } from '../io/tables/station-data';
import { unpackIfWorkbook, type SheetChoice } from '../io/text/workbook';
import { fileError } from '../node/file-errors';
import type { StationData } from '../stations/data';
import { refuse } from '../validation/errors';
import { LIMITS } from '../validation/limits';
import { noticesOf, type Notice } from '../validation/notices';
import { noticeWithFlags } from './flag-names';
import { parseNumber } from './flags';

/** The flags of {@link addFileOptions}, as commander gives them. */
export interface FileFlags extends Pick<FileOptions, TableOption> {
  delimiter?: string;
  decimal?: 'point' | 'comma';
  encoding?: string;
  missing?: string[];
  keep?: string[];
  sheet?: string;
}

type SitesFlag = 'sitesSkip' | 'sitesNames' | 'sitesStationColumn' | 'sitesWhere';

/** The flags of {@link addInputOptions}, as commander gives them. */
export interface InputFlags
  extends FileFlags, Pick<StationDataOptions, 'tail' | 'unit' | 'layout' | 'column' | SitesFlag> {
  sites?: string;
  exclude?: string[];
  years?: string;
  coordinates?: 'planar' | 'lonlat';
  sitesSheet?: string;
}

export interface LoadedData {
  data: StationData;
  /** What was read, in a few sentences, one a line. */
  description: string;
  /** From reading the files and from inspecting their values. They name flags, not options. */
  notices: Notice[];
}

const DELIMITER_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', space: ' ', comma: ',', semicolon: ';' }),
);

/** Reads a file, unless it is too large. */
export async function loadFile(path: string, maxBytes: number = FILE_LIMITS.tableBytes): Promise<NamedFile> {
  const fail = (error: unknown): never => {
    throw fileError('read', path, error);
  };
  checkSize(path, (await stat(path).catch(fail)).size, maxBytes, 'bytes');
  return { name: path, content: await readFile(path).catch(fail) };
}

/** For a flag that takes a list with commas, and may be repeated. */
function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').flatMap((item) => item.trim() || [])];
}

function parseYears(text: string): StationDataOptions['years'] {
  const match = /^(\d{1,6})?\s*(?:-|–|:|\.\.)\s*(\d{1,6})?$/.exec(text.trim());
  const [from, to] = [match?.[1], match?.[2]].map((year) => (year === undefined ? undefined : Number(year)));
  if ((from ?? to) === undefined || (from ?? 0) > (to ?? Infinity))
    refuse('--years', 'a period such as 1979-1996, 1979- or -1996', text);
  return { from, to };
}

export function toFileOptions(flags: FileFlags): FileOptions {
  const { delimiter, decimal, encoding, missing, skip, names, stationColumn, where } = flags;
  const keep = flags.keep?.map((text) =>
    Number.isFinite(Number(text)) ? Number(text) : refuse('--keep', 'numbers', text),
  );
  const character = DELIMITER_NAMES.get(delimiter ?? '') ?? delimiter;
  if (character !== undefined && !/^[^\w"]$/.test(character))
    refuse('--delimiter', 'one punctuation mark, "tab" or "space"', delimiter);
  return { delimiter: character, decimal, encoding, missing, keep, skip, names, stationColumn, where };
}

/** The flags that say where a file's table is. `prefix` sets those of the sites apart. */
function tableFlags(prefix = ''): Option[] {
  const repeat = (text: string, earlier: string[] = []): string[] => [...earlier, text];
  const describe = (text: string, name: string): string => (prefix ? `as --${name}, for the sites` : text);
  const flag = (name: string, value: string, text: string): Option =>
    new Option(`--${prefix}${name} <${value}>`, describe(text, name));
  return [
    flag('skip', 'lines', 'the lines before the header, or before the values with --names').argParser(
      parseNumber,
    ),
    flag(
      'names',
      'a,b,c',
      'the columns in order, in place of a header: date, year, month, day, doy, station, id, lon, lat, or a value',
    ),
    flag('station-column', 'name', 'the column of station ids'),
    flag('where', 'column=value', 'keep only these rows; also column!=value; may be repeated').argParser(
      repeat,
    ),
  ];
}

export const AMBIGUITY_HEADING = 'If a message asks for it:';

/** Adds the flags that say how a file is written. */
export function addFileOptions(command: Command): Command {
  const options = [
    new Option('--missing <marks>', 'further marks for a missing value, with commas between').argParser(
      collect,
    ),
    new Option('--keep <numbers>', 'real values that look like such marks').argParser(collect),
    ...tableFlags(),
    new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']),
    new Option('--delimiter <character>', 'what separates cells: a character, "tab" or "space"'),
    new Option('--encoding <label>', 'the code page of a file that is not Unicode, such as windows-1251'),
    new Option('--sheet <name>', 'the sheet of a workbook'),
  ];
  for (const option of options) command.addOption(option.helpGroup(AMBIGUITY_HEADING));
  return command;
}

/** Adds the flags that {@link loadStationData} takes. */
export function addInputOptions(command: Command): Command {
  command
    .option(
      '--sites <file>',
      'the stations: id, and lon and lat or x and y (required, unless the maxima have lon and lat)',
    )
    .option('--exclude <ids>', 'stations to leave out, with commas between', collect)
    .option('--years <from-to>', 'the period to keep, such as 1979-1996')
    .addOption(new Option('--tail <end>', '"lower" for a table of minima').choices(['upper', 'lower']))
    .option('--unit <label>', 'the unit of the values, for labels');
  addFileOptions(command);
  const options = [
    new Option('--sites-sheet <name>', 'the sheet of the sites workbook'),
    ...tableFlags('sites-'),
    new Option('--layout <kind>', 'how the maxima are arranged').choices(['wide', 'transposed', 'long']),
    new Option('--column <name>', 'the column of values in a long table'),
    new Option('--coordinates <kind>', 'what the sites file holds').choices(['lonlat', 'planar']),
  ];
  for (const option of options) command.addOption(option.helpGroup(AMBIGUITY_HEADING));
  return command;
}

/** Reads a file of sites that has no maxima beside it. `role` names it in messages. */
export async function loadSitesFile(
  role: string,
  path: string,
  flags: FileFlags & Pick<InputFlags, 'coordinates'>,
  choice: SheetChoice,
): Promise<SitesTable> {
  const file = unpackIfWorkbook(checkFile(role, await loadFile(path)), choice);
  return readSites(file, { ...toFileOptions(flags), coordinates: flags.coordinates });
}

/** Reads and inspects the two files of a data set. Flags that are not its own are ignored. */
export async function loadStationData(maximaPath: string, flags: InputFlags): Promise<LoadedData> {
  const { sites, exclude, tail, unit, layout, column, coordinates, sheet, sitesSheet } = flags;
  const { sitesSkip, sitesNames, sitesStationColumn, sitesWhere } = flags;
  const years = flags.years === undefined ? undefined : parseYears(flags.years);
  const options = { ...toFileOptions(flags), exclude, years, tail, unit, layout, column, coordinates };
  const files = {
    maxima: await loadFile(maximaPath),
    sites: sites === undefined ? undefined : await loadFile(sites),
  };
  const read = await readStationData(files, {
    ...options,
    sheet,
    sitesSheet,
    sitesSkip,
    sitesNames,
    sitesStationColumn,
    sitesWhere,
  });
  // Inspection compares every pair, which is slow for a network that no selection could take anyway.
  checkSize(maximaPath, read.data.sites.length, LIMITS.selectionSites, 'stations');
  const report = inspectData(read.data);
  return {
    data: read.data,
    description: report.description,
    notices: [read, report].flatMap(noticesOf).map(noticeWithFlags),
  };
}
