import Papa from 'papaparse';
import { decode, tidyText } from './decode';
import type { CheckedFile, FileOptions, TableOption } from './file';
import { checkSize, FILE_LIMITS } from './limits';
import { failAt, type Notice } from './messages';
import { findProvider, type Provider } from './providers';

export interface Row {
  line: number;
  cells: string[];
  /** The line as written, where spaces divide the cells: their positions may tell which are blank. */
  text?: string;
}

export interface GridOptions extends FileOptions {
  /** The caller's name for an option, where that differs: `sitesSkip` for `skip`. */
  nameOf?: (name: TableOption) => string;
}

/** A file as rows of trimmed cells, before anything is known of their meaning. */
export interface Grid {
  file: string;
  /** Absent for a sheet. */
  delimiter?: string;
  /** The caller's options, and those that the provider's layout implies. */
  options: GridOptions;
  provider?: Provider;
  notices: Notice[];
  /** The first lines as written, skipped ones included. */
  lines: string[];
  /** The rows after those skipped that are not empty, parsed as they are asked for. Each call starts from the top. */
  rows(): Generator<Row>;
}

/** Small enough that a chunk's cells die young, which keeps the garbage collector's work linear. */
const CHUNK_LENGTH = 65_536;
/** A title, a legend and the first values are looked for within this many lines. */
export const TOP_LINES = 2000;
const SAMPLE_LINES = 300;
const NUMBER_OR_DATE = /^[-+−]?[.,]?\d(?:[\d.,:/eET+-]*\d)?(?: \d\d?:[\d:]+)?$/;

/** Undoes padding, and the ways of keeping a cell as text in a spreadsheet: `="007"` and `'=name`. */
function cleanCell(raw: string): string {
  const cell = raw.trim();
  const first = cell[0];
  if (first === "'") return /^'+[=+\-@]/.test(cell) ? cell.slice(1) : cell;
  if (first === '"' || first === '=') return /^=?"([^"]*)"$/.exec(cell)?.[1].trim() ?? cell;
  return cell;
}

/** A cell among spaces. */
export const SPACED_CELL = /"(?:[^"]|"")*"(?!\S)|\S+/g;

function splitOnSpaces(line: string): string[] {
  const cells = line.match(SPACED_CELL) ?? [];
  return cells.map((cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell));
}

function split(
  text: string,
  delimiter: string,
): { data: string[][]; errors: Papa.ParseError[]; lines?: string[] } {
  if (delimiter !== ' ') return Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  const lines = text.split('\n');
  return { data: lines.map(splitOnSpaces), errors: [], lines };
}

/** Whether something other than spaces divides the cells, though names and dates may hold spaces too. */
function isPunctuated(lines: string[]): boolean {
  const unquoted = lines.filter((line) => line.trim() !== '').map((line) => line.replace(/"[^"]*"/g, '_'));
  const marked = unquoted.map((line) => /[\t;|]|\D,|,\D/.test(line));
  if (marked.filter(Boolean).length > marked.length / 2) return true;
  // A comma between digits may be a decimal mark, unless the header has just as many commas.
  const commas = unquoted.map((line) => line.split(',').length);
  const header = marked.indexOf(true, commas.findLastIndex((count) => count !== commas.at(-1)) + 1);
  return header >= 0 && header < marked.length - 1;
}

/** The delimiter that sets most numbers apart. Counting delimiters would be fooled by decimal commas. */
function detectDelimiter(top: string[]): string {
  const filled = top.filter((line) => line.trim() !== '');
  // A long legend must not outvote the table below it.
  const uncommented = filled.filter((line, index) => line[0] !== '#' || filled[index + 1]?.[0] !== '#');
  const lines = uncommented.slice(-SAMPLE_LINES).map((line) => line.slice(0, 2000));
  const mixesTabsAndSpaces =
    lines.filter((line) => /^[-\d.\s]+$/.test(line) && /\d +-?\d/.test(line)).length > lines.length / 2;
  const candidates = ['\t', ';', '|', ',', ...(isPunctuated(lines) && !mixesTabsAndSpaces ? [] : [' '])];
  const scores = candidates.map((delimiter) => {
    const cells = lines
      .map((line) => split(line, delimiter).data[0] ?? [])
      .filter((row) => row.length > 1)
      .flat();
    return cells.filter((cell) => NUMBER_OR_DATE.test(cleanCell(cell))).length + cells.length / 1000;
  });
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** The index just past the first line break at or after `from`. */
function endOfLine(text: string, from: number): number {
  const lineBreak = /\r{0,2}\n|\r/g;
  lineBreak.lastIndex = from;
  return lineBreak.test(text) ? lineBreak.lastIndex : text.length;
}

/** Splits whole lines from `start`, taking more of them while a quoted cell is still open. */
function splitChunk(
  text: string,
  start: number,
  delimiter: string,
): ReturnType<typeof split> & { end: number } {
  for (let length = CHUNK_LENGTH; ; length *= 2) {
    const end = endOfLine(text, start + length);
    const chunk = text.slice(start, Math.min(end, start + length + FILE_LIMITS.lineLength));
    if (chunk.length < end - start) return { data: [], errors: [], end: -1 };
    const parsed = split(
      tidyText(chunk)
        .replace(/\r\r?\n|\r/g, '\n')
        .replace(/\n$/, ''),
      delimiter,
    );
    const isOpen = parsed.errors[0]?.code === 'MissingQuotes';
    if (!isOpen || end === text.length || length > FILE_LIMITS.lineLength) return { ...parsed, end };
  }
}

function* textRows(file: string, text: string, delimiter: string, line: number): Generator<Row> {
  for (let start = 0; start < text.length;) {
    const { data, errors, end, lines } = splitChunk(text, start, delimiter);
    if (end < 0) checkSize(file, Infinity, FILE_LIMITS.lineLength, 'characters in a line');
    for (let index = 0; index < data.length; index++) {
      if (errors[0]?.row === index)
        failAt({ file, line }, 'a quotation mark is not closed, or text follows the one that closes a cell.');
      const row = { line: line++, cells: data[index], text: lines?.[index] };
      let isEmpty = true;
      for (let column = 0; column < row.cells.length; column++) {
        let cell = row.cells[column];
        if (cell.includes('\n')) {
          line += cell.split('\n').length - 1;
          cell = cell.replaceAll('\n', ' ');
        }
        row.cells[column] = cell = cleanCell(cell);
        isEmpty &&= cell === '';
      }
      if (!isEmpty) yield row;
    }
    start = end;
  }
}

function* sheetRows(rows: readonly (readonly string[])[], skip: number): Generator<Row> {
  for (const [index, row] of rows.entries()) {
    if (index < skip) continue;
    const cells = row.map((cell) => cleanCell(tidyText(cell).replace(/[\r\n]+/g, ' ')));
    if (cells.some((cell) => cell !== '')) yield { line: index + 1, cells };
  }
}

function* fixedRows(rows: Generator<Row>, starts: readonly number[]): Generator<Row> {
  for (const { line, text = '' } of rows)
    yield { line, cells: starts.map((start, column) => text.slice(start, starts[column + 1]).trim()) };
}

/** A provider's layout fills in `skip` and `names`, unless the caller has given either. */
function describeTop(lines: string[], given: GridOptions): Pick<Grid, 'lines' | 'options' | 'provider'> {
  const provider = findProvider(lines);
  if (!provider?.names || given.names !== undefined || given.skip !== undefined)
    return { lines, provider, options: given };
  const skip = lines.findIndex((line) => provider.valuesAfter?.test(line)) + 1;
  return { lines, provider, options: { ...given, skip, names: provider.names } };
}

export function gridOfText(file: string, text: string, given: GridOptions, notices: Notice[]): Grid {
  const lines = tidyText(text.slice(0, FILE_LIMITS.lineLength)).split(/\r{0,2}\n|\r/, TOP_LINES);
  const top = describeTop(lines, given);
  // Excel's way to declare the delimiter.
  const declared = /^"?sep=([^\w"])"?\W*$/i.exec(lines[0])?.[1];
  const skip = top.options.skip ?? (declared ? 1 : 0);
  let start = 0;
  for (let line = 0; line < skip && start < text.length; line++) start = endOfLine(text, start);
  const body = text.slice(start);
  const starts = top.options.names === top.provider?.names ? top.provider?.starts : undefined;
  const sample = skip < TOP_LINES / 2 ? lines.slice(skip) : body.split(/[\r\n]+/, SAMPLE_LINES);
  const delimiter = starts ? ' ' : (given.delimiter ?? declared ?? detectDelimiter(sample));
  const rows = (): Generator<Row> => textRows(file, body, delimiter, skip + 1);
  return { ...top, file, delimiter, notices, rows: starts ? () => fixedRows(rows(), starts) : rows };
}

/** A file's text, or the grid of a sheet. */
export function openFile(
  file: CheckedFile,
  given: GridOptions,
  maxBytes: number,
  notices: Notice[],
): string | Grid {
  if ('rows' in file) {
    const top = describeTop(
      file.rows.slice(0, TOP_LINES).map((row) => row.join(' ').trim()),
      given,
    );
    return { ...top, file: file.name, notices, rows: () => sheetRows(file.rows, top.options.skip ?? 0) };
  }
  checkSize(file.name, file.content.length, maxBytes, 'bytes');
  return decode(file.name, file.content, notices, given.encoding);
}

/** The grid of a table of maxima or sites. */
export function openGrid(file: CheckedFile, options: GridOptions): Grid {
  const notices: Notice[] = [];
  const opened = openFile(file, options, FILE_LIMITS.tableBytes, notices);
  return typeof opened === 'string' ? gridOfText(file.name, opened, options, notices) : opened;
}
