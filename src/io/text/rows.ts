import Papa from 'papaparse';
import { decode, tidyText } from './decode';
import type { CheckedFile, FileOptions } from './file';
import { checkSize, FILE_LIMITS } from './limits';
import { failAt } from './messages';

export interface Row {
  line: number;
  cells: string[];
}

/** A file as rows of trimmed cells, before anything is known of their meaning. */
export interface Grid {
  file: string;
  /** Absent for a sheet. */
  delimiter?: string;
  /** The rows that are not empty, parsed as they are asked for. Each call starts from the top. */
  rows(): Generator<Row>;
}

/** Small enough that a chunk's cells die young, which keeps the garbage collector's work linear. */
const CHUNK_LENGTH = 65_536;
const SAMPLE_LINES = 300;
const NUMBER_OR_DATE = /^[-+−]?[.,]?\d(?:[\d.,:/eE+-]*\d)?$/;

/** Undoes padding, and the ways of keeping a cell as text in a spreadsheet: `="007"` and `'=name`. */
function cleanCell(raw: string): string {
  const cell = raw.trim();
  const first = cell[0];
  if (first === "'") return /^'+[=+\-@]/.test(cell) ? cell.slice(1) : cell;
  if (first === '"' || first === '=') return /^=?"([^"]*)"$/.exec(cell)?.[1].trim() ?? cell;
  return cell;
}

function splitOnSpaces(line: string): string[] {
  const cells = line.match(/"(?:[^"]|"")*"(?!\S)|\S+/g) ?? [];
  return cells.map((cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell));
}

function split(text: string, delimiter: string): { data: string[][]; errors: Papa.ParseError[] } {
  if (delimiter === ' ') return { data: text.split('\n').map(splitOnSpaces), errors: [] };
  return Papa.parse<string[]>(text, { delimiter, newline: '\n' });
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
function detectDelimiter(text: string): string {
  const lines = tidyText(text.slice(0, FILE_LIMITS.lineLength))
    .split(/[\r\n]+/, SAMPLE_LINES)
    .map((line) => line.slice(0, 2000));
  const candidates = ['\t', ';', '|', ',', ...(isPunctuated(lines) ? [] : [' '])];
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
    const { data, errors, end } = splitChunk(text, start, delimiter);
    if (end < 0) checkSize(file, Infinity, FILE_LIMITS.lineLength, 'characters in a line');
    for (let index = 0; index < data.length; index++) {
      if (errors[0]?.row === index)
        failAt({ file, line }, 'a quotation mark is not closed, or text follows the one that closes a cell.');
      const row = { line: line++, cells: data[index] };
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

function* sheetRows(rows: readonly (readonly string[])[]): Generator<Row> {
  for (const [index, row] of rows.entries()) {
    const cells = row.map((cell) => cleanCell(tidyText(cell).replace(/[\r\n]+/g, ' ')));
    if (cells.some((cell) => cell !== '')) yield { line: index + 1, cells };
  }
}

export function gridOfText(file: string, text: string, delimiter?: string): Grid {
  // Excel's way to declare the delimiter.
  const declared = /^\ufeff?"?sep=([^\w\r\n"])"?[^\w\r\n]*(?:\r\n?|\n)/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  const chosen = delimiter ?? declared?.[1] ?? detectDelimiter(body);
  return { file, delimiter: chosen, rows: () => textRows(file, body, chosen, declared ? 2 : 1) };
}

/** A file's text, or the grid of a sheet. */
export function openFile(
  file: CheckedFile,
  { encoding }: FileOptions,
  maxBytes: number,
  warnings: string[],
): string | Grid {
  if ('rows' in file) return { file: file.name, rows: () => sheetRows(file.rows) };
  checkSize(file.name, file.content.length, maxBytes, 'bytes');
  return decode(file.name, file.content, warnings, encoding);
}

/** The grid of a table of maxima or sites. */
export function openGrid(file: CheckedFile, options: FileOptions, warnings: string[]): Grid {
  const opened = openFile(file, options, FILE_LIMITS.tableBytes, warnings);
  return typeof opened === 'string' ? gridOfText(file.name, opened, options.delimiter) : opened;
}
