import { InputError, show } from '../../validation/errors';
import { type Notice, option } from './messages';

const ZIP = 'PK\x03\x04';
const NETCDF = ['CDF\x01', 'CDF\x02', 'CDF\x05', '\x89HDF'];

/** Formats that are not text, by their first bytes, each with what to do about it. */
const SIGNATURES: readonly (readonly [string, string])[] = [
  [ZIP, 'a workbook or zip archive. Pass it through readWorkbook first'],
  ['\xd0\xcf\x11\xe0', 'an old .xls or password-protected workbook. Save it as plain .xlsx or CSV'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it first'],
  ['%PDF', 'a PDF. Save the table as CSV'],
  ...NETCDF.map(
    (start) => [start, 'a NetCDF file. Reduce it with "maxstable maxima" or netcdfMaxima'] as const,
  ),
  ['GRIB\0', 'a GRIB file. Convert it to NetCDF'],
  ['\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text. Save it as UTF-8'],
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export function isZip(content: string | Uint8Array): content is Uint8Array {
  return typeof content !== 'string' && startsWith(content, ZIP);
}

export function isNetcdf(start: Uint8Array): boolean {
  return NETCDF.some((signature) => startsWith(start, signature));
}

/** By the byte-order mark, or else by the zero byte that goes with each digit. */
function detectUtf16(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  const sample = bytes.subarray(0, 2000);
  const isMostlyZero = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
  if (isMostlyZero(1)) return 'utf-16le';
  return isMostlyZero(0) ? 'utf-16be' : undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new InputError(
      `The encoding ${show(encoding)} is unknown. Give ${option('encoding')} a label such as windows-1252.`,
    );
  }
  // Some versions of Node take windows-1252 for Latin-1, except when streaming.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decodeBytes(file: string, bytes: Uint8Array, notices: Notice[], encoding?: string): string {
  const format = SIGNATURES.find(([signature]) => startsWith(bytes, signature));
  if (format) throw new InputError(`${file} is ${format[1]}.`);
  const utf16 = detectUtf16(bytes);
  if (utf16) return decodeAs(utf16, bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (encoding) return decodeAs(encoding, bytes);
    notices.push({
      code: 'assumed-encoding',
      message:
        `${file} is not UTF-8, and was read as windows-1252. Numbers are unaffected; ` +
        `if names look wrong, give the code page with ${option('encoding')}.`,
    });
    return decodeAs('windows-1252', bytes);
  }
}

/* eslint-disable no-control-regex -- control characters are what these find */
const CONTROL = /[\x01-\x08\x0e-\x19\x1c-\x1f]/g;
const UNUSUAL = /[^\t\n\r -~]/;
const INVISIBLE = /\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff]/g;
/* eslint-enable no-control-regex */

/** Drops what cannot be seen, and gives accents and spaces one spelling, so that equal ids compare equal. */
export function tidyText(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  return text
    .replace(INVISIBLE, '')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .normalize('NFC');
}

/** A file's text, not yet tidied: that is done piece by piece, to spare copies of a large file. */
export function decode(
  file: string,
  content: string | Uint8Array,
  notices: Notice[],
  encoding?: string,
): string {
  const text = typeof content === 'string' ? content : decodeBytes(file, content, notices, encoding);
  const sample = text.slice(0, 4000);
  if ((sample.match(CONTROL)?.length ?? 0) > 2 + sample.length / 50)
    throw new InputError(`${file} holds binary data. Expected delimited text or an .xlsx workbook.`);
  return text;
}
