import { InputError, show } from '../../validation/errors';
import { checkSize, FILE_LIMITS } from './limits';
import { countOf, failAt, listOf, option } from './messages';
import type { Grid, Row } from './rows';

/** A grid whose header has been found. */
export interface HeadedGrid extends Grid {
  header: Row;
  /** The rows above the header: a title, or a legend. */
  preamble: Row[];
}

const MAX_PREAMBLE = 300;

/** A column's name without case, accents or punctuation. */
export function keyOf(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Whether a column's name, without any remark in brackets, is one of those in the pattern. */
export function isNamed(name: string, pattern: RegExp): boolean {
  return pattern.test(keyOf(name.replace(/(?<=\S)\s?[([].*$/, '')));
}

/** The column that R or pandas adds for row names. */
export function isIndexName(name: string): boolean {
  return /^(|X|index|Unnamed: ?\d+|\.\.\.\d+|X\.\d+)$/i.test(name);
}

export const YEAR = /^(years?|yr|yyyy|jahr|jaar|annee|anno|ano|wateryear|seasonyear)$/;
export const STATION =
  /^(id|(station|stations|site|stn|gauge)(id|no|nr|number|code)?|bureauofmeteorologystationnumber)$/;
export const STATION_NAME = /^(station|stations|site)?name$/;
export const LONGITUDE = /^(lon|long|lng|longitude|geolaenge)(dd|deg|degrees|e|east|w|west)?$/;
export const LATITUDE = /^(lat|latitude|geobreite)(dd|deg|degrees|n|north|s|south)?$/;
export const REMARKS = /^(remarks?|notes?|comments?)$/;
export const ELEVATION = /^(elevation|elev|altitude|alt)m?$/;

/** The one column whose name fits the pattern, or -1. */
export function findColumn({ file, header }: HeadedGrid, pattern: RegExp): number {
  const [first = -1, second] = header.cells.flatMap((name, column) =>
    isNamed(name, pattern) ? [column] : [],
  );
  if (second === undefined) return first;
  return failAt(
    { file, line: header.line, column: second },
    `the columns ${show(header.cells[first])} and ${show(header.cells[second])} mean the same. Rename or remove one.`,
  );
}

/** The column of station ids, or -1. Beside "id", a column "station" holds names. */
export function findStationColumn(grid: HeadedGrid): number {
  const explicit = findColumn(grid, /^(id|(station|stations|site|stn|gauge)id)$/);
  return explicit >= 0 ? explicit : findColumn(grid, STATION);
}

/** The column that the user asked for by name. */
export function chooseColumn({ file, header }: HeadedGrid, wanted: string, candidates: number[]): number {
  const tests = [
    (name: string) => name === wanted,
    (name: string) => name.toLowerCase() === wanted.toLowerCase(),
    (name: string) => keyOf(name) === keyOf(wanted),
    (name: string) => keyOf(name.replace(/[([].*$/, '')) === keyOf(wanted),
  ];
  for (const test of tests) {
    const [first, second] = header.cells.flatMap((name, column) => (test(name) ? [column] : []));
    if (second !== undefined)
      failAt({ file, line: header.line, column: second }, `two columns are named ${show(wanted)}.`);
    if (first !== undefined) return first;
  }
  const names = candidates.map((column) => header.cells[column]);
  return failAt(
    { file, line: header.line },
    `no column is named ${show(wanted)}. Give ${option('column')} one of: ${listOf(names, 60)}.`,
  );
}

function filledCount({ cells }: Row): number {
  return cells.filter((cell) => cell !== '').length;
}

function withoutCommentMark({ line, cells }: Row, delimiter?: string): Row {
  if (delimiter === ' ' && cells[0] === '#') return { line, cells: cells.slice(1) };
  return { line, cells: [cells[0].replace(/^#+\s*/, ''), ...cells.slice(1)] };
}

/** Checks each row against the header, so that a lost or extra cell never shifts a value to another column. */
function* bodyRows(grid: Grid, header: Row, asWritten: Row): Generator<Row> {
  const width = header.cells.length;
  const namedWidth = header.cells.findLastIndex((name) => name !== '') + 1;
  for (const row of grid.rows()) {
    const { line, cells } = row;
    if (line <= header.line) continue;
    // Files joined end to end repeat their header.
    if (cells[0] === asWritten.cells[0] && cells.every((cell, at) => cell === asWritten.cells[at])) continue;
    if (cells[0][0] === '#' && (cells.length !== width || filledCount(row) === 1)) continue;
    if (cells.length !== width) {
      const isShort = cells.length < namedWidth && grid.delimiter !== undefined;
      if (isShort || cells.slice(width).some((cell) => cell !== '')) {
        failAt(
          { file: grid.file, line, column: Math.min(cells.length, width) },
          `the row that starts ${show(cells[0])} has ${countOf(cells.length, 'cell')}, but the header on line ` +
            `${header.line} has ${width}. Look for a note, a lost cell, or a delimiter inside a name or number.`,
        );
      }
      row.cells = Array.from({ length: width }, (_, column) => cells[column] ?? '');
    }
    yield row;
  }
}

/**
 * Finds the header: the first row to pass a test, taking the tests in turn, that is about as wide as the rows
 * below it. `expected` completes "Expected a header with ...".
 */
export function findHeader(
  grid: Grid,
  tests: readonly ((names: string[], below: Row[]) => boolean)[],
  expected: string,
): HeadedGrid {
  const top: Row[] = [];
  for (const row of grid.rows()) {
    checkSize(grid.file, row.cells.length, FILE_LIMITS.columns, 'columns');
    if (top.push(row) === MAX_PREAMBLE) break;
  }
  if (top.length === 0) throw new InputError(`${grid.file} is empty.`);
  const filled = top.map(filledCount);

  for (const test of tests) {
    for (const [index, asWritten] of top.entries()) {
      const header = withoutCommentMark(asWritten, grid.delimiter);
      const below = top.slice(index + 1, index + 6);
      const isNarrow = filled[index] <= Math.max(...filled.slice(index + 1, index + 6)) / 2 - 0.5;
      if (isNarrow || !test(header.cells, below)) continue;
      if (below.length === 0) failAt({ file: grid.file, line: header.line }, 'no data follows the header.');
      // R's write.table gives its row names no header cell.
      const hasRowNames = below.every(({ cells }) => cells.length === header.cells.length + 1);
      const isUnpunctuated = grid.delimiter === ' ' || grid.delimiter === '\t';
      if (hasRowNames && isUnpunctuated && below.some(({ cells }) => cells.at(-1) !== ''))
        header.cells.unshift('');
      return {
        ...grid,
        header,
        preamble: top.slice(0, index),
        rows: () => bodyRows(grid, header, asWritten),
      };
    }
  }
  const { line, cells } = top[0];
  const isPath = top.length === 1 && cells.length === 1 && /\.\w{2,4}$/.test(cells[0]);
  const hint = isPath
    ? "Pass the file's content, not its path."
    : `If the cells are split wrongly, give ${option('delimiter')}.`;
  return failAt(
    { file: grid.file, line },
    `expected a header with ${expected}, got ${show(cells.join(grid.delimiter ?? ','))}. ${hint}`,
  );
}

/** All the rows below the header, for tables that are held whole. */
export function collectRows(grid: HeadedGrid): Row[] {
  const rows: Row[] = [];
  for (const row of grid.rows())
    checkSize(grid.file, rows.push(row) * row.cells.length, FILE_LIMITS.cells, 'cells');
  if (rows.length === 0) failAt({ file: grid.file, line: grid.header.line }, 'no data follows the header.');
  return rows;
}
