import { checkChoice, checkInteger } from '../../validation/checks';
import { refuse } from '../../validation/errors';

/** What a file holds: text, or bytes in any encoding. */
export type FileContent = string | Uint8Array | ArrayBuffer;

/** A file with a name, which messages then use. */
export interface NamedFile {
  /** The file's name or path. */
  name: string;
  /** Its text or bytes. */
  content: FileContent;
}

/** One sheet of a workbook, as `readWorkbook` gives it. */
export interface Sheet {
  /** The name that messages use. */
  name: string;
  /** Every row from the first, with each cell as text. */
  rows: readonly (readonly string[])[];
}

/** What the readers take. A string is the file's text, not its path. */
export type DataFile = FileContent | NamedFile | Sheet;

/** How a file is written. Each is detected; give one when a message asks for it. */
export interface FileOptions {
  /** A `TextDecoder` label such as `'windows-1251'`, for bytes that are neither UTF-8 nor UTF-16. */
  encoding?: string;
  /** The character between cells; `' '` stands for any run of spaces. */
  delimiter?: string;
  /** The decimal mark. The other of the two may then group thousands. */
  decimal?: 'point' | 'comma';
  /** Further marks for a missing value, beside an empty cell, NA, NaN, -999 and -9999. */
  missing?: readonly (string | number)[];
  /** Numbers that are real values, though they look like marks for a missing one: `[8888]`. */
  keep?: readonly number[];
  /** How many lines come before the header, or before the values if `names` is given. */
  skip?: number;
  /**
   * The columns in order, for a file with no header after `skip`, as a list or with commas between. `date`, `year`,
   * `month`, `day`, `doy`, `hour`, `station`, `id`, `name`, `lon` and `lat` name roles, `_` leaves a column out, and
   * other names are values.
   */
  names?: readonly string[] | string;
  /** The column of station ids, by name or by its number from 1. */
  stationColumn?: string;
  /** Keeps only the rows that meet every condition: `{ element: 'PRCP' }`, `'element=PRCP'` or `['flag!=X']`. */
  where?: Readonly<Record<string, string | number>> | readonly string[] | string;
}

/** The options that describe one file's table, and so cannot be shared between two files. */
export const TABLE_OPTIONS = ['skip', 'names', 'stationColumn', 'where'] as const;
export type TableOption = (typeof TABLE_OPTIONS)[number];
export const FILE_OPTIONS = [
  'encoding',
  'delimiter',
  'decimal',
  'missing',
  'keep',
  ...TABLE_OPTIONS,
] as const;

/** One condition of the option `where`. */
export interface Condition {
  column: string;
  value: string;
  isEqual: boolean;
}

export function conditionsOf(where: FileOptions['where'] = [], name = 'where'): Condition[] {
  const expected = 'a condition such as "element=PRCP"';
  if (typeof where === 'string') return conditionsOf([where], name);
  if (typeof where !== 'object' || where === null) refuse(name, expected, where);
  if (!Array.isArray(where)) {
    return Object.entries(where).map(([column, value]) => {
      if (typeof value !== 'string' && !Number.isFinite(value))
        refuse(`${name}.${column}`, 'text or a number', value);
      return { column, value: String(value), isEqual: true };
    });
  }
  return where.map((text) => {
    const match = typeof text === 'string' ? /^([^=]*[^=!])(!?)==?(.*)$/.exec(text) : null;
    if (!match) refuse(name, expected, text);
    return { column: match[1].trim(), value: match[3].trim(), isEqual: !match[2] };
  });
}

export function namesOf(names: NonNullable<FileOptions['names']>): string[] {
  return (typeof names === 'string' ? names.split(',') : names).map((name) =>
    name.trim().replace(/^[_-]$/, ''),
  );
}

/** `nameOf` gives the name under which the caller takes each option. */
export function checkTableOptions(
  { skip, names, stationColumn, where }: FileOptions,
  nameOf: (name: TableOption) => string = String,
): void {
  if (skip !== undefined) checkInteger(nameOf('skip'), skip, { min: 0 });
  const isText = (name: unknown): boolean => typeof name === 'string';
  const isNames = isText(names) || (Array.isArray(names) && names.every(isText));
  if (names !== undefined && !(isNames && namesOf(names).filter(Boolean).length >= 2))
    refuse(nameOf('names'), 'the names of two columns or more, such as "date,rain"', names);
  checkText(nameOf('stationColumn'), stationColumn);
  conditionsOf(where, nameOf('where'));
}

export function checkText(name: string, value: unknown): void {
  if (value !== undefined && (typeof value !== 'string' || value.trim() === ''))
    refuse(name, 'a string that is not empty', value);
}

export function checkOptionalChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined) checkChoice(name, value, choices);
}

export function checkFileOptions(options: FileOptions): void {
  const { encoding, delimiter, decimal, missing, keep } = options;
  checkTableOptions(options);
  if (keep !== undefined && !(Array.isArray(keep) && keep.every(Number.isFinite)))
    refuse('keep', 'an array of numbers', keep);
  checkText('encoding', encoding);
  if (delimiter !== undefined && (typeof delimiter !== 'string' || !/^[^"\r\n\w\ufeff]$/.test(delimiter)))
    refuse('delimiter', 'one character, such as ";"', delimiter);
  checkOptionalChoice('decimal', decimal, ['point', 'comma']);
  const isMark = (mark: unknown): boolean => typeof mark === 'string' || Number.isFinite(mark);
  if (missing !== undefined && !(Array.isArray(missing) && missing.every(isMark)))
    refuse('missing', 'an array of strings or numbers', missing);
}

/** A file whose form has been checked. */
export type CheckedFile = { name: string; content: string | Uint8Array } | Sheet;

export function toContent(value: unknown): string | Uint8Array | undefined {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

function isGrid(rows: unknown): rows is string[][] {
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.every((cell) => typeof cell === 'string');
  return Array.isArray(rows) && rows.every(isRow);
}

/** `role` names the file in messages if it has no name of its own. */
export function checkFile(role: string, file: DataFile): CheckedFile {
  const bare = toContent(file);
  if (bare !== undefined) return { name: role, content: bare };
  const { name, content, rows } = (file ?? {}) as Partial<NamedFile & Sheet>;
  const named = toContent(content);
  if (typeof name === 'string' && named !== undefined) return { name, content: named };
  if (typeof name === 'string' && isGrid(rows)) return { name, rows };
  return refuse(role, 'text, bytes, { name, content } or a sheet from readWorkbook', file);
}
