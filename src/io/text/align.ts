import { isNamed, STATION_NAME } from './names';
import { isMissingWord, looksNumeric } from './numbers';
import { type Row, SPACED_CELL } from './rows';

type Span = [start: number, end: number];

/** Puts cells that spaces divide under their columns, where a row has too few or too many of them. */
export interface Aligner {
  /** The row with one cell a column, or as it was if that cannot be done with certainty. */
  row(row: Row): Row;
  units(row: Row): string[] | undefined;
}

function spansOf(text = ''): Span[] {
  return [...text.matchAll(SPACED_CELL)].map(({ index, 0: cell }) => [index, index + cell.length]);
}

function areApart(spans: Span[]): boolean {
  return spans.every(([start], column) => column === 0 || start > spans[column - 1][1]);
}

/** What each column covers in all these lines, if they are laid out in fixed widths. */
function commonSpans(lines: Span[][]): Span[] | undefined {
  if (lines.length === 0) return undefined;
  const spans = lines.reduce((union, line) =>
    union.map(([start, end], column) => [Math.min(start, line[column][0]), Math.max(end, line[column][1])]),
  );
  return areApart(spans) ? spans : undefined;
}

const isValue = (cell: string): boolean => looksNumeric(cell) || isMissingWord(cell);

/** Each cell goes to the column that it lies under. Words that lie under none continue the text before them. */
function byPosition({ cells, text }: Row, columns: Span[]): string[] | undefined {
  const placed = columns.map(() => '');
  let last = -1;
  for (const [index, [start, end]] of spansOf(text).entries()) {
    const under = columns.flatMap(([from, to], column) => (start < to && end > from ? [column] : []));
    if (under.length > 1) return undefined;
    const column = under[0] ?? last;
    if (column < 0 || (column === last && isValue(placed[last]))) return undefined;
    placed[column] = column === last ? `${placed[column]} ${cells[index]}` : cells[index];
    last = column;
  }
  return placed;
}

/** Surplus cells are the time after a date, the words of a name, or a remark after the last number. */
function byContent(cells: string[], names: string[]): string[] | undefined {
  const surplus = cells.length - names.length;
  if (surplus < 0) return undefined;
  const join = (column: number): string[] =>
    cells.toSpliced(column, surplus + 1, cells.slice(column, column + surplus + 1).join(' '));
  const time = cells.findIndex((cell) => /^\d\d?:\d\d(:\d\d)?$/.test(cell));
  if (surplus === 1 && time > 0) return join(time - 1);
  const name = names.findIndex((name) => isNamed(name, STATION_NAME));
  if (name >= 0 && (name === names.length - 1 || !isValue(cells[name + surplus]))) return join(name);
  const kept = cells.slice(0, names.length);
  const isRemark = cells.slice(names.length).every((cell) => !/\d/.test(cell) && !isMissingWord(cell));
  return isRemark && kept.every((cell) => /\d/.test(cell) || isMissingWord(cell)) ? kept : undefined;
}

export function createAligner(header: Row, below: Row[]): Aligner {
  const width = header.cells.length;
  const full = below.filter(
    ({ cells, text }) => text !== undefined && cells.length === width && cells.some(looksNumeric),
  );
  const heading = [spansOf(header.text)].filter(({ length }) => length === width);
  const lines = full.map(({ text }) => spansOf(text));
  // Single spaces leave no room for a blank cell, so positions prove nothing there.
  const isPadded = [header, ...below.slice(0, 20)].some(({ text }) => /\S {2,}\S/.test(text ?? ''));
  const columns = isPadded ? (commonSpans([...heading, ...lines]) ?? commonSpans(lines)) : undefined;
  return {
    row(row) {
      if (row.text === undefined || row.cells.length === width) return row;
      const cells = (columns && byPosition(row, columns)) ?? byContent(row.cells, header.cells);
      return cells ? { ...row, cells } : row;
    },
    units(row) {
      if (row.text === undefined || row.cells.length === width) return row.cells;
      const spans = commonSpans(heading);
      return (columns && byPosition(row, columns)) ?? (spans && byPosition(row, spans));
    },
  };
}
