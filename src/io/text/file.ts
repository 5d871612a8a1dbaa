import { checkChoice } from '../../validation/checks';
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
}

export const FILE_OPTIONS = ['encoding', 'delimiter', 'decimal', 'missing'] as const;

export function checkText(name: string, value: unknown): void {
  if (value !== undefined && (typeof value !== 'string' || value.trim() === ''))
    refuse(name, 'a string that is not empty', value);
}

export function checkOptionalChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value !== undefined) checkChoice(name, value, choices);
}

export function checkFileOptions({ encoding, delimiter, decimal, missing }: FileOptions): void {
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

function toContent(value: unknown): string | Uint8Array | undefined {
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
