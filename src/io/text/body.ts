import { InputError, show } from '../../validation/errors';
import { chooseColumn, sampleOf } from './columns';
import { conditionsOf } from './file';
import type { HeadedGrid } from './headed-grid';
import { countOf, listOf, type Notice } from './messages';
import { keyOf } from './names';
import { failLayout, tableOption } from './refusals';
import type { Grid, Row } from './rows';

export interface Body {
  firstLine: number;
  /** The header as it is in the file. */
  written?: Row;
  isRecord(cells: string[]): boolean;
  align(row: Row): Row;
}

const TOTAL =
  /^(totals?|totaal|sums?|summe|means?|mittel|moyenne|media|averages?|avg|median|max(imum|ima)?|min(imum|ima)?|std?(dev)?|sd|count|all)\b:?/i;

/** Whether a row's label says that it sums up the others. */
export function isTotal(label = ''): boolean {
  return TOTAL.exec(label)?.[0] === label;
}

/** A test of the option `where`. Numbers are equal however they are written. */
function createFilter(table: HeadedGrid): (cells: string[]) => boolean {
  const tests = conditionsOf(table.options.where).map(({ column: name, value, isEqual }) => {
    const column = chooseColumn(table, name, undefined, tableOption(table, 'where'));
    const [text, number] = [value.toLowerCase(), value === '' ? NaN : Number(value)];
    return (cells: string[]) =>
      (cells[column].toLowerCase() === text || (cells[column] !== '' && Number(cells[column]) === number)) ===
      isEqual;
  });
  return (cells) => tests.every((test) => test(cells));
}

function refuseFiltered(table: HeadedGrid): never {
  const found = conditionsOf(table.options.where).map(
    ({ column }) => `${show(column)} has ${listOf(sampleOf(table, chooseColumn(table, column)).map(show))}`,
  );
  const problem = `No row of ${table.file} meets ${tableOption(table, 'where')}. The column ${found.join('; ')}.`;
  throw new InputError(problem, { code: 'no-values' });
}

/** Holds each row to the header's width, so that a lost or extra cell never shifts a value to another column. */
function createFitter(table: HeadedGrid): { fits(row: Row): boolean; fit(row: Row): Row } {
  const { file, header, delimiter, options, notices } = table;
  const width = header.cells.length;
  const namedWidth = header.cells.findLastIndex((name) => name !== '') + 1;
  const fits = ({ cells }: Row): boolean =>
    cells.length === width ||
    ((cells.length >= namedWidth || delimiter === undefined) &&
      cells.slice(width).every((cell) => cell === ''));
  let hasWarned = false;
  const fit = (row: Row): Row => {
    const { line, cells } = row;
    if (cells.length === width) return row;
    if (!fits(row) && options.names === undefined) {
      failLayout(
        table,
        { line, column: Math.min(cells.length, width) },
        `the row that starts ${show(cells[0])} has ${countOf(cells.length, 'cell')}, but the header has ${width}. ` +
          'Look for a note, a lost cell, or a delimiter inside a name or number. ' +
          'Under names that you give, a row may end early or late.',
      );
    }
    if (!fits(row) && !hasWarned) {
      hasWarned = true;
      notices.push({
        code: 'ragged-rows',
        message:
          `Line ${line} of ${file} has ${countOf(cells.length, 'cell')} for ${width} names. ` +
          'Such rows are read from the left.',
      });
    }
    return { line, cells: header.cells.map((_, column) => cells[column] ?? '') };
  };
  return { fits, fit };
}

/** A line between the values such as "# Station: Birch", unless the title has it too. */
function findOtherStation({ preamble }: HeadedGrid, row: Row): Row | undefined {
  const { cells } = row;
  if (!/^\W*(station|site|gauge|gage)\b/i.test(cells.join(' '))) return undefined;
  return preamble.some((line) => keyOf(line) === keyOf(cells.join())) ? undefined : row;
}

function describeOtherStation({ file }: Grid, { line, cells }: Row): Notice {
  const message =
    `Line ${line} of ${file}, ${show(cells.filter(Boolean).join(' '))}, ` +
    'may start another station, but the values after it are read on. If so, split the file there.';
  return { code: 'possible-stations', message };
}

/**
 * The rows of values. Other rows are held back: at the end of the file they are a footer, and between values they
 * are skipped if they have no digit. Any other is handed on, to be refused with its reason.
 */
export function* bodyRows(
  grid: Grid,
  table: HeadedGrid,
  { firstLine, written, isRecord, align }: Body,
): Generator<Row> {
  const { fits, fit } = createFitter(table);
  const isWanted = createFilter(table);
  const end = grid.provider?.valuesBefore;
  const notes: Row[] = [];
  let held: Row[] = [];
  let heading: Row | undefined;
  let [records, wanted, hasWarned] = [0, 0, false];
  for (const raw of grid.rows()) {
    const { line, cells } = raw;
    if (line < firstLine) continue;

    if (end?.test(cells[0])) break;
    // Files joined end to end repeat their header, and their title above it.
    if (cells[0] === written?.cells[0] && cells.every((cell, at) => cell === written.cells[at])) {
      for (const note of held.splice(0)) notes.push(note);
      continue;
    }
    const row = align(raw);
    const isValues = isRecord(row.cells);
    if (records > 0 && (!isValues || cells[0][0] === '#')) heading ??= findOtherStation(table, raw);
    if (
      cells[0][0] === '#' &&
      (!fits(raw) || !isRecord(cells) || cells.slice(1).every((cell) => cell === ''))
    )
      continue;
    if (!isValues || (held.length > 0 && records > 0 && !fits(row) && grid.options.names === undefined)) {
      held.push(row);
      continue;
    }
    if (held.length > 0) {
      for (const other of held) {
        if (other.cells.some((cell) => /\d/.test(cell)) && !isTotal(other.cells.find(Boolean)))
          yield fit(other);
        else notes.push(other);
      }
      held = [];
    }
    records++;
    if (heading && !hasWarned) grid.notices.push(describeOtherStation(grid, heading));
    hasWarned = heading !== undefined;
    const fitted = fit(row);
    if (!isWanted(fitted.cells)) continue;
    wanted++;
    yield fitted;
  }
  // With no row of values at all, the reader says what is wrong with the first.
  if (records === 0 && held.length > 0) yield* held.splice(0).map(fit);
  if (records > 0 && wanted === 0) refuseFiltered(table);
  const skipped = [...notes, ...held];
  if (skipped.length === 0) return;
  const [{ line, cells }] = skipped;
  grid.notices.push({
    code: 'skipped-lines',
    message:
      `Left out ${countOf(skipped.length, 'line')} of ${grid.file} ` +
      `that ${skipped.length === 1 ? 'is' : 'are'} not part of ` +
      `the table, from line ${line}: ${show(cells.filter(Boolean).join(' '))}.`,
  });
}
