import { checkKeys } from '../../validation/checks';
import { InputError, show } from '../../validation/errors';
import { isZip } from './decode';
import { type CheckedFile, checkFile, checkText, type FileContent, type NamedFile, type Sheet } from './file';
import { checkSize, FILE_LIMITS } from './limits';
import { listOf, option } from './messages';
import { readSheets } from './xlsx';

/** Options of {@link readWorkbook}. */
export interface WorkbookOptions {
  /** The name of the sheet. Default: the only one that holds a table. */
  sheet?: string;
}

/** Which sheet to take, and how to ask for it. */
export interface SheetChoice extends WorkbookOptions {
  /** The option to name in messages. */
  optionName: string;
  /** Among several sheets, one with such a name is taken without asking. */
  usualName?: RegExp;
}

/** The sheets with the usual name, or failing that all but those of notes, which hold no digit beyond column A. */
function likelySheets(sheets: Sheet[], { usualName }: SheetChoice): Sheet[] {
  const named = sheets.filter(({ name }) => usualName?.test(name));
  const tables = sheets.filter(({ rows }) =>
    rows.some((row) => row.slice(1).some((cell) => /\d/.test(cell))),
  );
  return [named, tables].find(({ length }) => length > 0) ?? sheets;
}

/** The chosen sheet if the file is a workbook, and otherwise the file as it is. */
export function unpackIfWorkbook(file: CheckedFile, choice: SheetChoice): CheckedFile {
  if ('rows' in file || !isZip(file.content)) return file;
  checkSize(file.name, file.content.length, FILE_LIMITS.tableBytes, 'bytes');
  const sheets = readSheets(file.name, file.content).filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) throw new InputError(`${file.name} is empty.`, { code: 'no-values' });
  const wanted = choice.sheet?.toLowerCase();
  const matches =
    wanted === undefined
      ? likelySheets(sheets, choice)
      : sheets.filter(({ name }) => name.toLowerCase() === wanted);
  if (matches.length !== 1) {
    const problem =
      wanted === undefined ? 'has several sheets' : `has no data on a sheet ${show(choice.sheet)}`;
    const names = sheets.map(({ name }) => name);
    throw new InputError(
      `${file.name} ${problem}. Give ${option(choice.optionName)} one of: ${listOf(names, 30)}.`,
      {
        code: 'ambiguous-file',
      },
    );
  }
  const [{ name, rows }] = matches;
  return { name: sheets.length > 1 ? `${file.name} [${name}]` : file.name, rows };
}

/**
 * Reads one sheet of an .xlsx workbook, for `readMaxima`, `readSites` or `readSeries`. Date cells come in ISO
 * form, whatever the time zone.
 *
 * @throws {@link InputError} if the file is no workbook, is damaged or too large, or has several sheets and none
 * is chosen.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { readMaxima, readWorkbook } from 'maxstable/io';
 *
 * readWorkbook(readFileSync('wind.xlsx'), { sheet: 'Gusts' }).then((sheet) => console.log(readMaxima(sheet)));
 * ```
 */
export async function readWorkbook(
  file: FileContent | NamedFile,
  options: WorkbookOptions = {},
): Promise<Sheet> {
  checkKeys('options', options, ['sheet']);
  checkText('sheet', options.sheet);
  const opened = unpackIfWorkbook(checkFile('the workbook', file), { ...options, optionName: 'sheet' });
  if ('rows' in opened) return opened;
  throw new InputError(
    `${opened.name} is not an .xlsx workbook. An old .xls file must be saved as .xlsx or CSV.`,
  );
}
