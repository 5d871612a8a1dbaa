import { readFile, stat } from 'node:fs/promises';
import { type Command, Option } from 'commander';
import { checkFile, type FileOptions, type NamedFile } from '../io/text/file';
import { inspectData } from '../io/inspect/inspect';
import { checkSize, FILE_LIMITS } from '../io/text/limits';
import { readSites, type SitesTable } from '../io/tables/sites';
import { readStationData, type StationDataOptions } from '../io/tables/station-data';
import { unpackIfWorkbook, type SheetChoice } from '../io/text/workbook';
import type { StationData } from '../stations/data';
import { InputError, refuse } from '../validation/errors';
import { noticesOf, type Notice } from '../validation/notices';
import { noticeWithFlags } from './flag-names';

/** The flags of {@link addFileOptions}, as commander gives them. */
export interface FileFlags {
  delimiter?: string;
  decimal?: 'point' | 'comma';
  encoding?: string;
  missing?: string[];
  sheet?: string;
}

/** The flags of {@link addInputOptions}, as commander gives them. */
export interface InputFlags
  extends FileFlags, Pick<StationDataOptions, 'tail' | 'unit' | 'layout' | 'column'> {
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
const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** A failure of the file system. A wrong path is bad input; anything else is the machine's fault. */
export function fileError(action: string, path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${action} ${path}: ${FILE_PROBLEMS[code] ?? message}.`, {
    cause: error,
    code: code in FILE_PROBLEMS ? 'bad-path' : 'system-storage',
  });
}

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

export function toFileOptions({ delimiter, decimal, encoding, missing }: FileFlags): FileOptions {
  const character = DELIMITER_NAMES.get(delimiter ?? '') ?? delimiter;
  if (character !== undefined && !/^[^\w"]$/.test(character))
    refuse('--delimiter', 'one punctuation mark, "tab" or "space"', delimiter);
  return { delimiter: character, decimal, encoding, missing };
}

export const AMBIGUITY_HEADING = 'If a message asks for it:';

/** Adds the flags that say how a file is written. */
export function addFileOptions(command: Command): Command {
  const options = [
    new Option('--missing <marks>', 'further marks for a missing value, with commas between').argParser(
      collect,
    ),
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
    .option('--sites <file>', 'the stations: id, and lon and lat or x and y (required)')
    .option('--exclude <ids>', 'stations to leave out, with commas between', collect)
    .option('--years <from-to>', 'the period to keep, such as 1979-1996')
    .addOption(new Option('--tail <end>', '"lower" for a table of minima').choices(['upper', 'lower']))
    .option('--unit <label>', 'the unit of the values, for labels');
  addFileOptions(command);
  const options = [
    new Option('--sites-sheet <name>', 'the sheet of the sites workbook'),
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
  const file = await unpackIfWorkbook(checkFile(role, await loadFile(path)), choice);
  return readSites(file, { ...toFileOptions(flags), coordinates: flags.coordinates });
}

/** Reads and inspects the two files of a data set. Flags that are not its own are ignored. */
export async function loadStationData(maximaPath: string, flags: InputFlags): Promise<LoadedData> {
  const { sites, exclude, tail, unit, layout, column, coordinates, sheet, sitesSheet } = flags;
  if (sites === undefined)
    throw new InputError("--sites is required: the file of the stations' coordinates.");
  const years = flags.years === undefined ? undefined : parseYears(flags.years);
  const options = { ...toFileOptions(flags), exclude, years, tail, unit, layout, column, coordinates };
  const files = { maxima: await loadFile(maximaPath), sites: await loadFile(sites) };
  const read = await readStationData(files, { ...options, sheet, sitesSheet });
  const report = inspectData(read.data);
  return {
    data: read.data,
    description: report.description,
    notices: [read, report].flatMap(noticesOf).map(noticeWithFlags),
  };
}
