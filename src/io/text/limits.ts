import { InputError } from '../../validation/errors';

/** The largest files read. Each is well above real use; beyond it a file is refused before it is parsed. */
export const FILE_LIMITS = {
  /** Bytes in a table of maxima or sites, and in a workbook. */
  tableBytes: 50_000_000,
  /** Bytes in one file of daily or monthly values: just under the longest JavaScript string. */
  seriesBytes: 500_000_000,
  /** Bytes in a workbook once unpacked. */
  unpackedBytes: 200_000_000,
  /** Cells in a table of maxima or sites, or in a sheet. */
  cells: 5_000_000,
  /** Values in one file of daily or monthly values. */
  seriesValues: 30_000_000,
  /** Stations in one such file. */
  seriesStations: 100_000,
  /** Cells in a row. */
  columns: 20_000,
  /** Characters in a line. */
  lineLength: 1_000_000,
} as const;

/** `subject` says what is counted, as in `'bytes'`. */
export function checkSize(file: string, size: number, limit: number, subject: string): void {
  if (size <= limit) return;
  throw new InputError(`${file} is too large: the limit is ${limit.toLocaleString('en')} ${subject}.`, {
    code: 'too-large',
  });
}
