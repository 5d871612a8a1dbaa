import { strFromU8 } from 'fflate';
import { InputError } from '../../validation/errors';
import type { Sheet } from './file';
import { checkSize, FILE_LIMITS } from './limits';
import { unpack } from './zip';

/** The parts of a workbook that give a cell its meaning (ECMA-376, part 1, chapter 18). */
interface Book {
  file: string;
  strings: string[];
  /** For each style, whether it shows a number as a date, as a time alone, or as a number. */
  styles: ('date' | 'time' | undefined)[];
  /** The day number of 1 January 1970. */
  epoch: number;
  /** The cells of the sheets read so far, with their gaps filled. */
  area: number;
}

interface Element {
  attributes: string;
  content: string;
}

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const EPOCHS = { from1900: 25_569, from1904: 24_107 };

/** The elements of one name, with any namespace prefix. Those of a workbook never hold their own kind. */
function* elements(xml: string, name: string): Generator<Element> {
  const tags = new RegExp(String.raw`<(/?)(?:\w{1,20}:)?${name}(?=[\s/>])((?:[^<>"]|"[^<"]*")*)>`, 'g');
  let open: { attributes: string; start: number } | undefined;
  for (const { 0: tag, 1: isClosing, 2: attributes, index } of xml.matchAll(tags)) {
    if (isClosing && open) yield { attributes: open.attributes, content: xml.slice(open.start, index) };
    else if (attributes.endsWith('/')) yield { attributes, content: '' };
    open = isClosing || attributes.endsWith('/') ? undefined : { attributes, start: index + tag.length };
  }
  if (open) throw new Error(`an element "${name}" is not closed`);
}

function unescape(text: string): string {
  return text
    .replace(/&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi, (entity, hex, decimal, name) =>
      name ? (ENTITIES[name] ?? entity) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
    )
    .replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

function attribute(element: Element | undefined, name: string): string | undefined {
  for (const [, key, double, single] of element?.attributes.matchAll(
    /\s(?:\w+:)?(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g,
  ) ?? [])
    if (key === name) return unescape(double ?? single);
  return undefined;
}

function first(xml: string, name: string): Element | undefined {
  return elements(xml, name).next().value;
}

/** A string's runs, without the phonetic guide that Japanese text may carry. */
function textOf(xml: string): string {
  const shown = xml.split(/<(?:\w+:)?rPh\b/, 1)[0];
  return unescape(Array.from(elements(shown, 't'), ({ content }) => content).join(''));
}

function readStyles(xml: string): Book['styles'] {
  const codes = new Map(
    Array.from(elements(xml, 'numFmt'), (format) => [
      attribute(format, 'numFmtId'),
      attribute(format, 'formatCode'),
    ]),
  );
  return Array.from(elements(first(xml, 'cellXfs')?.content ?? '', 'xf'), (style) => {
    const id = attribute(style, 'numFmtId') ?? '0';
    const code = codes.get(id)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard/gi, '');
    // The built-in formats, East Asian ones included.
    if (code === undefined)
      return /^(1[4-7]|22|2[7-9]|3[0146]|5[0-8])$/.test(id)
        ? 'date'
        : /^(1[89]|2[01]|4[5-7])$/.test(id)
          ? 'time'
          : undefined;
    if (/[0#?]/.test(code.replace(/s\.0+/i, 's'))) return undefined;
    return /[dy]|mmm/i.test(code) ? 'date' : /[hs]/i.test(code) ? 'time' : undefined;
  });
}

/** Dates are worked out in UTC and never meet the machine's time zone. */
function formatNumber(value: string, style: Book['styles'][number], { epoch }: Book): string {
  const number = Number(value);
  if (!Number.isFinite(number)) return value;
  if (!style) return String(number);
  // The 1900 system counts a 29 February 1900, which there was not.
  const days = number - epoch + Number(epoch === EPOCHS.from1900 && number >= 1 && number < 60);
  const date = new Date(Math.round(days * 86_400) * 1000);
  if (Number.isNaN(date.getTime())) return 'invalid date';
  const iso = date.toISOString();
  return style === 'time' && number <= 1 ? iso.slice(11, 19) : formatIso(iso);
}

function formatIso(iso: string): string {
  return iso.slice(0, 19).replace('T', ' ').replace(' 00:00:00', '');
}

function addressOf(row: number, column: number): string {
  const letters = (index: number): string =>
    index < 0 ? '' : letters(Math.floor(index / 26) - 1) + String.fromCharCode(65 + (index % 26));
  return `${letters(column)}${row + 1}`;
}

function readCell(cell: Element, book: Book, address: () => string): string {
  const type = attribute(cell, 't') ?? 'n';
  if (type === 'inlineStr') return textOf(cell.content);
  const stored = first(cell.content, 'v');
  const value = unescape(stored?.content.trim() ?? '');
  if (value === '') {
    const isUnknown = first(cell.content, 'f') && !(stored && type === 'str');
    return isUnknown ? `<formula in ${address()} with no stored value>` : '';
  }
  if (type === 'n') return formatNumber(value, book.styles[Number(attribute(cell, 's') ?? 0)], book);
  if (type === 'd') return formatIso(value);
  if (type === 'b') return String(value === '1');
  if (type !== 's') return value;
  if (book.strings[Number(value)] === undefined) throw new Error(`the text of ${address()} is lost`);
  return book.strings[Number(value)];
}

/** A row or a cell that does not say where it is follows the one before. */
function readRows(xml: string, book: Book): string[][] {
  const rows: string[][] = [];
  let [row, width] = [-1, 1];
  const checkArea = (height: number): void =>
    checkSize(book.file, book.area + height * width, FILE_LIMITS.cells, 'cells');
  for (const line of elements(xml, 'row')) {
    row = Number(attribute(line, 'r') ?? row + 2) - 1;
    if (!Number.isInteger(row) || row < 0) throw new Error('a row has no valid number');
    checkSize(book.file, row, FILE_LIMITS.cells, 'cells');
    let column = -1;
    for (const cell of elements(line.content, 'c')) {
      const letters = /^[A-Z]+/.exec(attribute(cell, 'r')?.toUpperCase() ?? '')?.[0];
      column = letters
        ? [...letters].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1
        : column + 1;
      const text = readCell(cell, book, () => addressOf(row, column));
      if (text === '') continue;
      // One value in a far corner would make billions of cells.
      width = Math.max(width, column + 1);
      checkArea(Math.max(rows.length, row + 1));
      (rows[row] ??= [])[column] = text;
    }
  }
  book.area += rows.length * width;
  return Array.from(rows, (cells) => Array.from({ length: width }, (_, column) => cells?.[column] ?? ''));
}

function readBook(file: string, parts: Map<string, Uint8Array>): Sheet[] {
  const read = (path = ''): string => strFromU8(parts.get(path) ?? new Uint8Array());
  const workbook = read('xl/workbook.xml');
  if (workbook === '')
    throw new InputError(
      `${file} is a zip archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.`,
    );
  const links = Array.from(elements(read('xl/_rels/workbook.xml.rels'), 'Relationship'), (link) => ({
    id: attribute(link, 'Id'),
    kind: attribute(link, 'Type')?.split('/').at(-1),
    path: attribute(link, 'Target')?.replace(/^(\/xl\/)?/, 'xl/'),
  }));
  const partOf = (kind: string): string =>
    read(links.find((link) => link.kind === kind)?.path ?? `xl/${kind}.xml`);
  const is1904 = /^(1|true)$/i.test(attribute(first(workbook, 'workbookPr'), 'date1904') ?? '');
  const book = {
    file,
    strings: Array.from(elements(partOf('sharedStrings'), 'si'), ({ content }) => textOf(content)),
    styles: readStyles(partOf('styles')),
    epoch: is1904 ? EPOCHS.from1904 : EPOCHS.from1900,
    area: 0,
  };
  return [...elements(workbook, 'sheet')].flatMap((sheet) => {
    const name = attribute(sheet, 'name') ?? '';
    const link = links.find(({ id }) => id === attribute(sheet, 'id'));
    // A tab may hold a chart or a macro, and no cells.
    if (link && link.kind !== 'worksheet') return [];
    const data = first(read(link?.path), 'sheetData');
    if (!data) throw new Error(`the sheet "${name}" is lost`);
    return [{ name, rows: readRows(data.content, book) }];
  });
}

/** Every sheet of cells in a workbook, under its own name. */
export function readSheets(file: string, bytes: Uint8Array): Sheet[] {
  try {
    return readBook(file, unpack(file, bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw new InputError(`${file} is a damaged workbook (${reason}). Save it again, as .xlsx or CSV.`, {
      cause: error,
      code: 'damaged-file',
    });
  }
}
