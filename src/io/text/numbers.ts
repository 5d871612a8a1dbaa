import { show } from '../../validation/errors';
import { isFormatFill, statedMarks } from './marks';
import { describePlace, failAt, listOf, option, type Place } from './messages';
import type { Grid } from './rows';

type Mark = 'point' | 'comma';

const MISSING_WORDS = /^(|na|n\/a|#n\/a|<na>|nan|null|none|missing|\.|-+|[*/?]{2,}|[–—])$/i;
export const MISSING_NUMBERS = [-999, -9999, -999.9, -999.99, -9999.9, -99999];
/** A trace of rain, which counts as none. */
const TRACE = /^(t|tr|trace|ip)$/i;
/** A number with a sign that it is estimated, or from another instrument. */
const ANNOTATED = /^(.*\d) ?(?:[*#†]+|E)$/;
/** More kinds of text than this among the numbers are no marks. */
const MAX_WORDS = 6;
const INTEGER = /^-?\d{1,15}$/;
const PLAIN = {
  point: /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  comma: /^[-+]?(\d+(,\d*)?|,\d+)(e[-+]?\d+)?$/i,
};
const GROUPED = {
  point: /^[-+]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?$/,
};

/** The number that a cell holds if its decimal mark is the one given, or else NaN. */
function parseWith(mark: Mark, cell: string): number {
  if (PLAIN[mark].test(cell)) return Number(mark === 'point' ? cell : cell.replace(',', '.'));
  if (!GROUPED[mark].test(cell)) return NaN;
  return Number(mark === 'point' ? cell.replace(/[,' ]/g, '') : cell.replace(/[.' ]/g, '').replace(',', '.'));
}

/** Full-width digits and typographic minus signs, as ASCII. */
export function toAscii(cell: string): string {
  return cell
    .replace(/[\uff0b-\uff19]/g, (character) => character.normalize('NFKC'))
    .replace(/^[−–](?=.)/, '-');
}

export function isMissingWord(cell: string): boolean {
  return MISSING_WORDS.test(cell);
}

export function looksNumeric(cell: string): boolean {
  const text = toAscii(cell);
  return !Number.isNaN(parseWith('point', text)) || !Number.isNaN(parseWith('comma', text));
}

/** Removes the noise of binary arithmetic, as in 3 * 0.1. */
export function withoutNoise(value: number): number {
  return Number(value.toPrecision(14));
}

/**
 * Reads the numbers of one file, and holds them to one decimal mark. "1,234" could have either, so it is read as
 * 1.234 on trust, and `finish` refuses the file unless some other cell, such as "1,5", has borne that out.
 */
export class NumberReader {
  private readonly words: Set<string>;
  private readonly sentinels: number[];
  /** The first cell that could have only this mark. */
  private proven?: { mark: Mark; cell: string; place: Place };
  private readonly trusted: Partial<Record<Mark, { cell: string; place: Place }>> = {};
  private decimal?: Mark;
  private readonly declared: number[];
  private readonly strangers = new Map<string, Place>();
  private readonly examples = new Map<'trace' | 'annotated-value', string>();
  /** How often each number was taken for a mark, leaving aside those that the user listed. */
  readonly dropped = new Map<number, number>();

  constructor(private readonly grid: Grid & { preamble?: string[] }) {
    const { decimal, missing = [], keep = [] } = grid.options;
    const marks = missing.map((mark) => String(mark).trim().toLowerCase());
    this.words = new Set(marks);
    this.declared = marks.map((mark) => parseWith('point', mark));
    this.sentinels = [...MISSING_NUMBERS, ...statedMarks(grid.preamble ?? [])].filter(
      (mark) => !keep.includes(mark),
    );
    // A workbook's numbers arrive with points, however they are displayed.
    this.decimal = grid.delimiter === undefined ? undefined : (decimal ?? grid.provider?.decimal);
  }

  isMissing(cell: string): boolean {
    return isMissingWord(cell) || this.words.has(cell.toLowerCase());
  }

  /** A measurement, or null if it is marked as missing. */
  value(cell: string, line: number, column: number): number | null {
    if (cell === '' || (this.words.size > 0 && this.words.has(cell.toLowerCase()))) return null;
    const value = this.parse(cell, line, column);
    if (!Number.isFinite(value)) return this.valueOfText(cell, line, column);
    if (this.declared.includes(value)) return null;
    if (!this.sentinels.includes(value) && !isFormatFill(value)) return value + 0;
    this.dropped.set(value, (this.dropped.get(value) ?? 0) + 1);
    return null;
  }

  /** Text that is no number is refused by `finish`, so that one message can name every kind of it. */
  private valueOfText(cell: string, line: number, column: number): number | null {
    if (isMissingWord(cell)) return null;
    const bare = ANNOTATED.exec(cell)?.[1];
    if (TRACE.test(cell) || (bare && looksNumeric(bare))) {
      const kind = bare ? 'annotated-value' : 'trace';
      if (!this.examples.has(kind)) this.examples.set(kind, `${show(cell)} on line ${line}`);
      return bare ? this.value(bare, line, column) : 0;
    }
    if (!this.strangers.has(cell)) this.strangers.set(cell, { file: this.grid.file, line, column });
    if (this.strangers.size > MAX_WORDS) this.refuseStrangers();
    return null;
  }

  private refuseStrangers(): never {
    const [[cell, place], ...others] = this.strangers;
    const problem = `expected a number${this.decimal ? ` with a decimal ${this.decimal}` : ''}, got ${show(cell)}.`;
    if (cell.startsWith('<formula'))
      failAt(
        place,
        `${problem} Open the workbook in a spreadsheet and save it, so that its formulas are worked out.`,
      );
    const also = others.length > 0 ? ` There is also ${listOf(others.map(([word]) => show(word)))}.` : '';
    const words = [...(this.grid.options.missing ?? []), ...this.strangers.keys()];
    const example = others.length < MAX_WORDS ? `, as in ${option('missing', words)}` : '';
    return failAt(
      place,
      `${problem}${also} If that marks a missing value, list it in ${option('missing')}${example}.`,
    );
  }

  /** Settles the decimal mark from outside, as coordinates can. */
  assume(mark: Mark): void {
    this.decimal ??= mark;
  }

  /** The number in a cell, or NaN if there is none. */
  parse(cell: string, line: number, column: number): number {
    if (INTEGER.test(cell)) return Number(cell);
    const known = this.decimal ?? this.proven?.mark;
    if (known === 'point' && PLAIN.point.test(cell)) return Number(cell);
    const text = toAscii(cell);
    if (this.decimal) return parseWith(this.decimal, text);

    const point = parseWith('point', text);
    const comma = parseWith('comma', text);
    if (Object.is(point, comma)) return point;
    const place = { file: this.grid.file, line, column };
    if (!Number.isNaN(point) && !Number.isNaN(comma)) {
      const mark = text.includes('.') ? 'point' : 'comma';
      this.trusted[mark] ??= { cell, place };
      return mark === 'point' ? point : comma;
    }
    const mark = Number.isNaN(comma) ? 'point' : 'comma';
    this.proven ??= { mark, cell, place };
    if (mark !== this.proven.mark) {
      failAt(
        place,
        `${show(cell)} has a decimal ${mark}, but ${show(this.proven.cell)} (${describePlace(this.proven.place)}) ` +
          `has a decimal ${this.proven.mark}. Use one throughout.`,
      );
    }
    return mark === 'point' ? point : comma;
  }

  /** Call after the last cell. */
  finish(): void {
    const { file, notices } = this.grid;
    if (this.strangers.size > 0) this.refuseStrangers();
    for (const [code, example] of this.examples) {
      const rule =
        code === 'trace' ? 'a trace is read as 0' : 'numbers with a sign after them are read without it';
      notices.push({ code, message: `In ${file}, ${rule}, such as ${example}.` });
    }
    // Semicolons are the delimiter where points group thousands, so there a point needs proof too.
    const settled = this.proven?.mark ?? (this.grid.delimiter === ';' ? undefined : 'point');
    for (const mark of ['comma', 'point'] as const) {
      const doubt = this.trusted[mark];
      if (!doubt || mark === settled) continue;
      failAt(
        doubt.place,
        `the ${mark} in ${show(doubt.cell)} could mark decimals or thousands. ` +
          `Give ${option('decimal', 'point')} or ${option('decimal', 'comma')}.`,
      );
    }
  }
}
