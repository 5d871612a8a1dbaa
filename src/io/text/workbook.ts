import { checkKeys } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { isZip } from './decode';
import { type CheckedFile, checkFile, checkText, type FileContent, type NamedFile, type Sheet } from './file';
import { checkSize, FILE_LIMITS } from './limits';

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

/** The chosen sheet if the file is a workbook, and otherwise the file as it is. */
export async function unpackIfWorkbook(file: CheckedFile, choice: SheetChoice): Promise<CheckedFile> {
  if ('rows' in file || !isZip(file.content)) return file;
  checkSize(file.name, file.content.length, FILE_LIMITS.tableBytes, 'bytes');
  const { readSheet } = await import('./xlsx.js');
  return readSheet(file.name, file.content, choice);
}

/**
 * Reads one sheet of an .xlsx workbook, for `readMaxima`, `readSites` or `readSeries`. The code for workbooks is
 * loaded by the first call.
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
  const opened = await unpackIfWorkbook(checkFile('the workbook', file), { ...options, optionName: 'sheet' });
  if ('rows' in opened) return opened;
  throw new InputError(
    `${opened.name} is not an .xlsx workbook. An old .xls file must be saved as .xlsx or CSV.`,
  );
}
