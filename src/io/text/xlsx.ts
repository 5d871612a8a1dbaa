import { strFromU8, strToU8, Unzip, UnzipInflate, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { InputError, show } from '../../validation/errors';
import type { Sheet } from './file';
import { checkSize, FILE_LIMITS } from './limits';
import { listOf, option } from './messages';
import type { SheetChoice } from './workbook';

interface ParsedSheet {
  sheet: string;
  data: unknown[][];
}

/** Deflate expands at most a thousandfold, so one step can pass the limit by only 16 MB. */
const STEP_BYTES = 16_384;
const MAX_PARTS = 10_000;

function concatenate(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** The XML parts. Bytes are counted as they come, because the sizes that an archive declares can be false. */
function unpack(file: string, bytes: Uint8Array): Map<string, Uint8Array> {
  const parts = new Map<string, Uint8Array>();
  let size = 0;
  let started = 0;
  let finished = 0;
  const archive = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    checkSize(file, ++started, MAX_PARTS, 'parts');
    checkSize(file, entry.originalSize ?? 0, FILE_LIMITS.unpackedBytes, 'bytes once unpacked');
    const chunks: Uint8Array[] = [];
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      checkSize(file, (size += chunk.length), FILE_LIMITS.unpackedBytes, 'bytes once unpacked');
      chunks.push(chunk);
      if (!isLast) return;
      parts.set(entry.name, concatenate(chunks));
      finished++;
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES)
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
  if (finished < started) throw new Error('it ends too soon');
  return parts;
}

/** The cells of a sheet once its gaps are filled: one value in a far corner makes billions. */
function areaOf(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, letters, digits] of xml.matchAll(
    /\sr\s*=\s*["']([A-Za-z]*)([^"']*)["'](?![^<>]{0,200}\/>)/g,
  )) {
    const column = [...letters.toUpperCase()].reduce(
      (total, letter) => 26 * total + letter.charCodeAt(0) - 64,
      0,
    );
    columns = Math.max(columns, column);
    rows = Math.max(rows, letters ? Number(digits) : 0);
  }
  // Empty rows cost memory too, but are not widened.
  let lastRow = 0;
  for (const [, digits] of xml.matchAll(/row\s[^<>]{0,400}?\br\s*=\s*["']([^"']*)["']/g))
    lastRow = Math.max(lastRow, Number(digits));
  return Math.max(rows * columns, lastRow);
}

/** The workbook again, checked and uncompressed, so that the parser meets nothing that has not been measured. */
function vet(file: string, bytes: Uint8Array): ArrayBuffer {
  const parts = unpack(file, bytes);
  if (!parts.has('xl/workbook.xml'))
    throw new InputError(
      `${file} is a zip archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.`,
    );
  let area = 0;
  for (const [name, part] of parts) {
    const xml = strFromU8(part);
    if (!xml.includes('sheetData')) continue;
    checkSize(file, (area += areaOf(xml)), FILE_LIMITS.cells, 'cells');
    // The parser would turn an error such as #DIV/0! into an empty cell; as text, it is reported.
    parts.set(name, strToU8(xml.replace(/ t=["']e["']/g, ' t="str"')));
  }
  return zipSync(Object.fromEntries(parts), { level: 0 }).slice().buffer;
}

function toText(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? 'invalid date' : cell.toISOString().slice(0, 10);
  return cell === null || cell === undefined ? '' : String(cell);
}

async function readSheets(file: string, bytes: Uint8Array): Promise<ParsedSheet[]> {
  try {
    return await readXlsxFile(vet(file, bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw new InputError(`${file} is a damaged workbook (${reason}). Save it again, as .xlsx or CSV.`, {
      cause: error,
    });
  }
}

/** The sheets with the usual name, or failing that all but those of notes, which hold no digit beyond column A. */
function likelySheets(sheets: ParsedSheet[], { usualName }: SheetChoice): ParsedSheet[] {
  const named = sheets.filter(({ sheet }) => usualName?.test(sheet));
  const tables = sheets.filter(({ data }) =>
    data.some((row) => row.slice(1).some((cell) => /\d/.test(toText(cell)))),
  );
  return [named, tables].find(({ length }) => length > 0) ?? sheets;
}

export async function readSheet(file: string, bytes: Uint8Array, choice: SheetChoice): Promise<Sheet> {
  const sheets = (await readSheets(file, bytes)).filter(({ data }) => data.length > 0);
  if (sheets.length === 0) throw new InputError(`${file} is empty.`);
  const wanted = choice.sheet?.toLowerCase();
  const matches =
    wanted === undefined
      ? likelySheets(sheets, choice)
      : sheets.filter(({ sheet }) => sheet.toLowerCase() === wanted);
  if (matches.length !== 1) {
    const problem =
      wanted === undefined ? 'has several sheets' : `has no data on a sheet ${show(choice.sheet)}`;
    const names = sheets.map(({ sheet }) => sheet);
    throw new InputError(
      `${file} ${problem}. Give ${option(choice.optionName)} one of: ${listOf(names, 30)}.`,
    );
  }
  const [{ sheet, data }] = matches;
  return { name: sheets.length > 1 ? `${file} [${sheet}]` : file, rows: data.map((row) => row.map(toText)) };
}
