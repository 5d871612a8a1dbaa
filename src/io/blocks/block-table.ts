import { indices } from '../../numeric/sample';
import { signOf } from '../../stations/tail';
import { InputError } from '../../validation/errors';
import { type Notice, option } from '../../validation/notices';
import type { MaximaTable } from '../tables/maxima';
import { type CalendarName, daysInMonth } from '../text/calendar';
import { monthName } from '../text/dates';
import { checkSize, FILE_LIMITS } from '../text/limits';
import { countOf, listOf } from '../text/messages';
import type { BlockRules } from './rules';

/** A block that has values, but too few to count. */
export interface IncompleteBlock {
  /** The station. */
  id: string;
  /** The block's year. */
  year: number;
  /** Its valid days, or months. */
  valid: number;
  /** All its days, or months. */
  expected: number;
}

/** What {@link blockMaxima} gives. */
export interface BlockMaxima extends MaximaTable {
  /** Every year from the first block with a value to the last. */
  years: number[];
  /** The valid days (or months) behind each cell of `maxima`. */
  validCounts: number[][];
  /** The blocks that were made missing. */
  incomplete: IncompleteBlock[];
}

/** What a station's coverage is counted in. One peak makes its year complete. */
export interface BlockStation {
  id: string;
  step: 'day' | 'month' | 'peak';
  calendar?: CalendarName;
}

/** Enters the extreme of some of a station's values in a month, and how many days (or months) they cover. */
export type AddToMonth = (station: number, extreme: number, covered: number) => void;

/** One year's blocks, station by station. */
interface Blocks {
  /** NaN until there is a value. */
  extremes: Float64Array;
  /** The month of each extreme, counted from the block's first. */
  extremeMonths: Uint8Array;
  /** For each station and month, the valid days (or months) times `PARTS`. */
  valid: Uint16Array;
}

/** Minutes: fine enough for any record, and 31 days of them fit in 16 bits. */
const PARTS = 1440;
const SHOWN = 8;
const WHOLE = { valid: 1, expected: 1, gap: -1 };
/** With fewer blocks than this, a station's extremes may fall two months from any that was seen. */
const FEW_BLOCKS = 5;
/** A month is one of extremes if it holds this share of them, with the months beside it counting half. */
const LIKELY_SHARE = 0.1;

/** Gathers the extremes of many stations month by month, in any order, and holds only what the result needs. */
export class BlockTable {
  private readonly years = new Map<number, Blocks>();
  private readonly sign: number;

  constructor(
    private readonly stationCount: number,
    private readonly rules: BlockRules,
  ) {
    this.sign = signOf(rules);
  }

  /** The place of a month (12 year + month - 1) within its block, or -1 if it is out of season. */
  offsetOf(month: number): number {
    const offset = (((month - this.rules.first) % 12) + 12) % 12;
    return offset < this.rules.length ? offset : -1;
  }

  /** The year in which a month's block starts. */
  yearOf(month: number): number {
    return Math.floor((month - this.rules.first) / 12);
  }

  /** The way to enter values of one month. Those out of season are passed over. */
  month(month: number): AddToMonth {
    const offset = this.offsetOf(month);
    const { sign } = this;
    const { length } = this.rules;
    let blocks: Blocks | undefined;
    return (station, extreme, covered) => {
      if (offset < 0) return;
      const { extremes, extremeMonths, valid } = (blocks ??= this.blocksOf(this.yearOf(month)));
      if (!(sign * extreme <= sign * extremes[station])) {
        extremes[station] = extreme;
        extremeMonths[station] = offset;
      }
      const at = station * length + offset;
      valid[at] = Math.min(31 * PARTS, valid[at] + Math.round(covered * PARTS));
    };
  }

  private blocksOf(year: number): Blocks {
    let blocks = this.years.get(year);
    if (blocks) return blocks;
    const count = this.stationCount;
    const span = Math.max(year, ...this.years.keys()) - Math.min(year, ...this.years.keys()) + 1;
    checkSize('The table', span * count, FILE_LIMITS.cells, 'cells (stations times years)');
    blocks = {
      extremes: new Float64Array(count).fill(NaN),
      extremeMonths: new Uint8Array(count),
      valid: new Uint16Array(count * this.rules.length),
    };
    this.years.set(year, blocks);
    return blocks;
  }

  hasValues(station: number): boolean {
    for (const { extremes } of this.years.values()) if (!Number.isNaN(extremes[station])) return true;
    return false;
  }

  /** The days of each month of a block, or 1 for each if coverage is counted in months. */
  private lengthsIn(year: number, { step, calendar }: BlockStation): number[] {
    const { first, length } = this.rules;
    const daysIn = (month: number): number =>
      daysInMonth(year + Math.floor(month / 12), (month % 12) + 1, calendar);
    return indices(length).map((offset) => (step === 'day' ? daysIn(first + offset) : 1));
  }

  private isMonthOfExtremes(station: number, offset: number): boolean {
    const distances = [...this.years.values()]
      .filter(({ extremes }) => !Number.isNaN(extremes[station]))
      .map(({ extremeMonths }) => Math.abs(extremeMonths[station] - offset))
      .map((distance) => Math.min(distance, 12 - distance));
    if (distances.length < FEW_BLOCKS) return distances.some((distance) => distance <= 2);
    const weight = distances.reduce((total, distance) => total + Math.max(0, 1 - distance / 2), 0);
    return weight >= LIKELY_SHARE * distances.length;
  }

  /** A block's coverage, and its first month of extremes that has under half of its days. */
  private cover(
    blocks: Blocks,
    index: number,
    lengths: number[],
  ): { valid: number; expected: number; gap: number } {
    let valid = 0;
    let expected = 0;
    const thin: number[] = [];
    for (let offset = 0; offset < this.rules.length; offset++) {
      const whole = lengths[offset];
      const part = Math.min(whole, blocks.valid[index * this.rules.length + offset] / PARTS);
      if (part < whole / 2) thin.push(offset);
      valid += part;
      expected += whole;
    }
    valid = Math.round(100 * valid) / 100;
    const gap =
      valid / expected < this.rules.minCoverage
        ? -1
        : (thin.find((offset) => this.isMonthOfExtremes(index, offset)) ?? -1);
    return { valid, expected, gap };
  }

  /** The table of these stations; `indexOf` gives the index under which each was added, and `convert` finishes each extreme. */
  finish(
    stations: readonly BlockStation[],
    indexOf: (column: number) => number = (column) => column,
    convert: (extreme: number) => number = (extreme) => extreme,
  ): Omit<BlockMaxima, 'warnings'> {
    if (this.years.size === 0)
      throw new InputError('The series have no valid value in the chosen months.', { code: 'no-values' });
    const { first, shift, tail, minCoverage } = this.rules;
    const firstYear = Math.min(...this.years.keys());
    const starts = indices(Math.max(...this.years.keys()) - firstYear + 1).map(
      (offset) => firstYear + offset,
    );
    // A row that never holds null stays an array of plain numbers, a third of the size.
    const maxima = starts.map(() => new Array<number | null>(stations.length).fill(NaN));
    const validCounts = starts.map(() => new Array<number>(stations.length).fill(0));
    const incomplete: IncompleteBlock[] = [];
    const gaps: Gap[] = [];
    let lengths: number[][] = [];
    for (const [column, station] of stations.entries()) {
      const index = indexOf(column);
      const previous = stations[column - 1];
      if (station.step !== previous?.step || station.calendar !== previous.calendar)
        lengths = starts.map((start) => this.lengthsIn(start, station));
      for (let row = 0; row < starts.length; row++) {
        const start = starts[row];
        const blocks = this.years.get(start);
        if (!blocks || Number.isNaN(blocks.extremes[index])) {
          maxima[row][column] = null;
          continue;
        }
        const { valid, expected, gap } =
          station.step === 'peak' ? WHOLE : this.cover(blocks, index, lengths[row]);
        const { id } = station;
        const year = start + shift;
        validCounts[row][column] = valid;
        if (valid / expected >= minCoverage) maxima[row][column] = convert(blocks.extremes[index]) + 0;
        else maxima[row][column] = null;
        if (maxima[row][column] === null) incomplete.push({ id, year, valid, expected });
        if (gap >= 0) gaps.push({ id, year, month: ((first + gap) % 12) + 1 });
      }
    }
    const notices = [...describeIncomplete(incomplete, minCoverage), ...describeGaps(gaps)];
    const years = starts.map((start) => start + shift);
    return { ids: stations.map(({ id }) => id), years, maxima, tail, validCounts, incomplete, notices };
  }
}

/** A block that counts, though it lacks most of a month in which extremes fall. */
interface Gap {
  id: string;
  year: number;
  month: number;
}

function firstOf<Item extends { id: string }>(
  items: Item[],
  describe: (item: Item) => string,
): { list: string; station?: string } {
  const list =
    listOf(items.slice(0, SHOWN).map(describe)) +
    (items.length > SHOWN ? ` and ${items.length - SHOWN} more` : '');
  return { list, ...(items.every(({ id }) => id === items[0].id) && { station: items[0].id }) };
}

function describeIncomplete(incomplete: IncompleteBlock[], minCoverage: number): Notice[] {
  if (incomplete.length === 0) return [];
  const { list, ...about } = firstOf(
    incomplete,
    ({ id, year, valid, expected }) => `${id} in ${year} (${valid} of ${expected})`,
  );
  const message =
    `Made ${countOf(incomplete.length, 'block')} missing, with under ${Number((100 * minCoverage).toFixed(2))}% of ` +
    `the days or months valid: ${list}. The share is set by ${option('minCoverage')}.`;
  return [{ code: 'incomplete-blocks', message, ...about }];
}

function describeGaps(gaps: Gap[]): Notice[] {
  if (gaps.length === 0) return [];
  const { list, ...about } = firstOf(gaps, ({ id, year, month }) => `${id} in ${year} (${monthName(month)})`);
  const message =
    `Kept ${countOf(gaps.length, 'block')} without all or most of a month in which the station's extremes fall, so the ` +
    `true extreme may be lost: ${list}. To make such blocks missing, give ${option('minCoverage', 0.96)}.`;
  return [{ code: 'absent-month', message, ...about }];
}
