import { InputError, show } from '../../validation/errors';
import { createAligner } from './align';
import { bodyRows } from './body';
import { namesOf } from './file';
import type { HeadedGrid } from './headed-grid';
import { checkSize, FILE_LIMITS } from './limits';
import { failAt, option } from './messages';
import { isMissingWord, looksNumeric } from './numbers';
import { failLayout, suggestNames, tableOption } from './refusals';
import { type Grid, type Row, TOP_LINES } from './rows';
import { isUnit } from './units';

/** How one kind of table (series, maxima or sites) is told from the text around it. */
export interface TableKind {
  /** Completes "expected a header with ...". */
  expected: string;
  /** The index of the header among the first rows; or of the first values, and names for them. */
  locate(top: Row[], grid: Grid): { header: number } | { values: number; names: string[] } | undefined;
  /** Given the header and the rows below it, a test of whether a row holds values and not a note or a total. */
  recordTest(names: string[], below: Row[]): (cells: string[]) => boolean;
  /** Names to suggest for the columns of these rows. */
  guessNames(rows: Row[]): string[];
}

const SAMPLE_CELLS = 200_000;

export function filledCount({ cells }: Row): number {
  return cells.filter((cell) => cell !== '').length;
}

export function withoutCommentMark(row: Row, delimiter?: string): Row {
  const { line, cells } = row;
  const text = row.text?.replace(/^\s*[#%]+/, (mark) => ' '.repeat(mark.length));
  if (delimiter === ' ' && /^[#%]+$/.test(cells[0])) return { line, text, cells: cells.slice(1) };
  return { line, text, cells: [cells[0].replace(/^#+\s*/, ''), ...cells.slice(1)] };
}

/** A rule, or the widths that the USGS puts under a header. */
export function isRule({ cells }: Row): boolean {
  const filled = cells.filter((cell) => cell !== '');
  return (
    filled.every((cell) => /^[-=_+* ]{2,}$/.test(cell)) || filled.every((cell) => /^\d+[sdn]$/.test(cell))
  );
}

export function isUnitRow({ cells }: Row): boolean {
  const filled = cells.filter((cell) => !isMissingWord(cell));
  return !filled.some(looksNumeric) && filled.filter(isUnit).length >= Math.max(1, (filled.length - 1) / 2);
}

/** The first row to pass a test, taking the tests in turn, that is about as wide as the rows below it. */
export function firstPassing(
  top: Row[],
  delimiter: string | undefined,
  tests: readonly ((names: string[], below: Row[]) => boolean)[],
): { header: number } | undefined {
  const isFiller = top.map((row) => isRule(row) || isUnitRow(row));
  const filled = top.map(filledCount);
  for (const test of tests) {
    const header = top.findIndex((row, index) => {
      const next = [1, 2, 3, 4, 5]
        .map((step) => index + step)
        .filter((at) => at < top.length && !isFiller[at]);
      const isNarrow = filled[index] <= Math.max(...next.map((at) => filled[at])) / 2 - 0.5;
      const below = next.map((at) => top[at]);
      return !isNarrow && test(withoutCommentMark(row, delimiter).cells, below);
    });
    if (header >= 0) return { header };
  }
  return undefined;
}

function readTop(grid: Grid): Row[] {
  const top: Row[] = [];
  let cells = 0;
  for (const row of grid.rows()) {
    checkSize(grid.file, row.cells.length, FILE_LIMITS.columns, 'columns');
    if (top.push(row) === TOP_LINES || ((cells += row.cells.length) > SAMPLE_CELLS && top.length > 400))
      break;
  }
  if (top.length > 0) return top;
  const { skip } = grid.options;
  throw new InputError(`${grid.file} is empty${skip ? ` after line ${skip}` : ''}.`, { code: 'no-values' });
}

/** The longest run of rows of one width that hold numbers: most likely the table. */
function likelyValues(top: Row[]): Row[] {
  let [best, run]: Row[][] = [[], []];
  for (const row of top) {
    const isValues = row.cells.length > 1 && row.cells.some((cell) => /^[-+]?\d/.test(cell));
    if (!isValues || Math.abs(row.cells.length - (run[0] ?? row).cells.length) > 2) run = [];
    if (isValues && run.push(row) > best.length) best = run;
  }
  return best;
}

function refuseHeadless(grid: Grid, top: Row[], kind: TableKind): never {
  const values = likelyValues(top);
  const { line, cells } = top[Math.max(0, top.indexOf(values[0]) - 1)];
  let advice =
    `If the cells are split wrongly, give ${option('delimiter')}; ` +
    `if they are not, ${tableOption(grid, 'skip')} and ${tableOption(grid, 'names')}.`;
  if (top.length === 1 && cells.length === 1 && /\.\w{2,4}$/.test(cells[0]))
    advice = "Pass the file's content, not its path.";
  else if (values.length > 0) {
    advice =
      `The values seem to start on line ${values[0].line}: ${show(grid.lines[values[0].line - 1] ?? '')}. ` +
      `Name the columns in order, as in ${suggestNames(grid, values[0].line - 1, kind.guessNames(values))}.`;
  }
  const got = show(cells.join(grid.delimiter ?? ','));
  return failAt(
    { file: grid.file, line },
    `expected a header with ${kind.expected}, got ${got}. ${advice}`,
    'unknown-layout',
  );
}

/** R's write.table gives its row names no header cell. A time, or a word at the end, also makes a row one cell longer. */
function lacksRowNames({ delimiter }: Grid, header: Row, below: Row[]): boolean {
  const isSplitFurther = ({ cells, text = '"' }: Row): boolean =>
    text[0] !== '"' &&
    (cells.some((cell) => /^\d\d?:\d\d(:\d\d)?$/.test(cell)) || /^(?!NA$)\D+$/.test(cells[cells.length - 1]));
  return (
    (delimiter === ' ' || delimiter === '\t') &&
    below.every(({ cells }) => cells.length === header.cells.length + 1) &&
    below.some(({ cells }) => cells.at(-1) !== '') &&
    new Set(below.map(({ cells }) => cells[0])).size === below.length &&
    !below.some(isSplitFurther)
  );
}

/** Finds the table in a file by its content, unless the options `skip` and `names` say where it is. */
export function findTable(grid: Grid, kind: TableKind): HeadedGrid {
  const { names, skip } = grid.options;
  const top = readTop(grid);
  const found = names === undefined ? kind.locate(top, grid) : { values: 0, names: namesOf(names) };
  if (!found) refuseHeadless(grid, top, kind);

  const hasHeader = 'header' in found;
  const written = hasHeader ? top[found.header] : undefined;
  const header = hasHeader
    ? withoutCommentMark(top[found.header], grid.delimiter)
    : { line: top[found.values].line - 1, cells: found.names };
  const rest = top.slice(hasHeader ? found.header + 1 : found.values);
  const fillers = rest.slice(0, 3).findIndex((row) => !isRule(row) && !isUnitRow(row));
  const below = rest.slice(Math.max(0, fillers));
  if (below.length === 0)
    failAt({ file: grid.file, line: header.line }, 'no data follows the header.', 'no-values');
  if (hasHeader && lacksRowNames(grid, header, below.slice(0, 5))) header.cells.unshift('');
  if (!hasHeader && names === undefined) {
    grid.notices.push({
      code: 'no-header',
      message:
        `${grid.file} has no header, so its columns from line ${header.line + 1} are taken as ${header.cells.join(', ')}. ` +
        `To name them otherwise, give ${tableOption(grid, 'skip', skip ?? header.line)} and ${tableOption(grid, 'names')}.`,
    });
  }

  const align = createAligner(header, below);
  const unitRow = rest.slice(0, Math.max(0, fillers)).find((row) => !isRule(row));
  const sample = below.map(align.row);
  const isRecord = kind.recordTest(header.cells, sample);
  const table: HeadedGrid = {
    ...grid,
    header,
    hasHeader,
    preamble: grid.lines.slice(0, header.line - Number(hasHeader)),
    units: unitRow && align.units(unitRow),
    sample: sample.filter(({ cells }) => isRecord(cells) && cells[0][0] !== '#'),
    rows: () => bodyRows(grid, table, { firstLine: below[0].line, written, isRecord, align: align.row }),
  };
  return table;
}

/** All the rows below the header, for tables that are held whole. */
export function collectRows(grid: HeadedGrid): Row[] {
  const rows: Row[] = [];
  for (const row of grid.rows())
    checkSize(grid.file, rows.push(row) * row.cells.length, FILE_LIMITS.cells, 'cells');
  if (rows.length === 0) failLayout(grid, { line: grid.header.line }, 'no data follows the header.');
  return rows;
}
