import { indices } from '../../numeric/sample';
import { checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { daysInMonth } from '../text/dates';
import { checkOptionalChoice } from '../text/file';
import { checkSize, FILE_LIMITS } from '../text/limits';
import type { MaximaTable } from '../tables/maxima';
import { countOf, listOf, option } from '../text/messages';
import { isCommonPlaceholder } from '../text/numbers';
import { type Calendar, commonUnit, mergeSeries } from './series-merge';
import type { StationSeries } from './station-series';

/** Options of {@link blockMaxima}. Months count from 1. A block takes the year in which it starts. */
export interface BlockOptions {
  /** The first month of a twelve-month block: 7 keeps a southern summer whole. Default 1. */
  startMonth?: number;
  /** Only these months, both ends included: `{ from: 12, to: 2 }` is December to February. Default: all. */
  season?: { from: number; to: number };
  /** `'lower'` takes minima. Default `'upper'`. */
  tail?: 'upper' | 'lower';
  /** The share of a block's days (or months) that must be valid, or else it is missing. Default 0.9. */
  minCoverage?: number;
}

/** A block that has values, but too few to count. */
export interface IncompleteBlock {
  /** The station. */
  id: string;
  /** The year in which the block starts. */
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

/** The months of each year that make a block. */
interface Span {
  /** From 0. */
  first: number;
  length: number;
}

interface Block {
  extreme: number;
  valid: number;
  expected: number;
}

function readSpan({ startMonth, season }: BlockOptions): Span {
  const months = { min: 1, max: 12 };
  if (season === undefined)
    return { first: checkInteger('startMonth', startMonth ?? 1, months) - 1, length: 12 };
  if (startMonth !== undefined)
    throw new InputError(`Give ${option('startMonth')} or ${option('season')}, not both.`);
  checkKeys('season', season, ['from', 'to']);
  const from = checkInteger('season.from', season.from, months);
  const to = checkInteger('season.to', season.to, months);
  return { first: from - 1, length: ((to - from + 12) % 12) + 1 };
}

function daysInBlock(year: number, { first, length }: Span): number {
  let days = 0;
  for (let month = first; month < first + length; month++)
    days += daysInMonth(year + Math.floor(month / 12), (month % 12) + 1);
  return days;
}

/** The station's blocks that have any value, by year. */
function reduceToBlocks({ months, isMonthly }: Calendar, span: Span, isLower: boolean): Map<number, Block> {
  const blocks = new Map<number, Block>();
  for (const [month, days] of months) {
    const year = Math.floor((month - span.first) / 12);
    if (month - span.first - 12 * year >= span.length) continue;
    const block = blocks.get(year) ?? {
      extreme: isLower ? Infinity : -Infinity,
      valid: 0,
      expected: isMonthly ? span.length : daysInBlock(year, span),
    };
    blocks.set(year, block);
    for (const value of days) {
      if (Number.isNaN(value)) continue;
      block.valid++;
      if (isLower ? value < block.extreme : value > block.extreme) block.extreme = value;
    }
  }
  return blocks;
}

function describeIncomplete(incomplete: IncompleteBlock[], minCoverage: number): string {
  const blocks = incomplete.map(
    ({ id, year, valid, expected }) => `${id} in ${year} (${valid} of ${expected})`,
  );
  return (
    `Made ${countOf(blocks.length, 'block')} missing, with under ${Number((100 * minCoverage).toFixed(2))}% of ` +
    `the days or months valid: ${listOf(blocks)}. The share is set by ${option('minCoverage')}.`
  );
}

/** A mark such as 9999.9 that the reader took for a value would become the extreme of every block it is in. */
function describePlaceholders(id: string, blocks: Map<number, Block>): string[] {
  const extremes = [...blocks.values()].map(({ extreme }) => extreme);
  const mark = extremes.find(isCommonPlaceholder);
  if (mark === undefined) return [];
  const others = extremes.filter((extreme) => extreme !== mark);
  if (others.some((extreme) => Math.abs(extreme - mark) < 0.2 * Math.abs(mark))) return [];
  return [
    `Station ${id} has the extreme ${mark}. If that marks a missing value, list it in ${option('missing')}.`,
  ];
}

/**
 * Each station's largest (or smallest) value in each year or season. A block with too few valid days becomes
 * missing, since its extreme may have gone unrecorded; a date that is absent counts as not valid. Series with
 * one id are joined.
 *
 * @throws {@link InputError} if a date is not in ISO form, a station has two different values for one date, the
 * units differ, or no value falls in any block.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { blockMaxima, formatMaxima, readSeries } from 'maxstable/io';
 *
 * const { series } = readSeries(readFileSync('USC00305816.dly'), { column: 'TMAX' });
 * const summers = blockMaxima(series, { season: { from: 6, to: 8 } });
 * console.log(formatMaxima(summers), summers.incomplete);
 * ```
 */
export function blockMaxima(series: readonly StationSeries[], options: BlockOptions = {}): BlockMaxima {
  if (!Array.isArray(series)) refuse('series', 'an array of { id, dates, values }', series);
  checkKeys('options', options, ['startMonth', 'season', 'tail', 'minCoverage']);
  checkOptionalChoice('tail', options.tail, ['upper', 'lower']);
  const { tail = 'upper', minCoverage = 0.9 } = options;
  checkNumber('minCoverage', minCoverage, { min: 0, max: 1 });
  const span = readSpan(options);

  const stations = Array.from(mergeSeries(series), (calendar) => ({
    id: calendar.id,
    blocks: reduceToBlocks(calendar, span, tail === 'lower'),
  }));
  const present = [...new Set(stations.flatMap(({ blocks }) => [...blocks.keys()]))];
  if (present.length === 0) throw new InputError('The series have no valid value in the chosen months.');
  const firstYear = Math.min(...present);
  const years = indices(Math.max(...present) - firstYear + 1).map((offset) => firstYear + offset);
  checkSize('The table', years.length * stations.length, FILE_LIMITS.cells, 'cells (stations times years)');

  const isComplete = ({ valid, expected }: Block): boolean => valid / expected >= minCoverage;
  const tabulate = <Cell>(cellOf: (block?: Block) => Cell): Cell[][] =>
    years.map((year) => stations.map(({ blocks }) => cellOf(blocks.get(year))));
  const incomplete = stations.flatMap(({ id, blocks }) =>
    years.flatMap((year) => {
      const block = blocks.get(year);
      return block && !isComplete(block) ? [{ id, year, valid: block.valid, expected: block.expected }] : [];
    }),
  );
  const warnings = stations.flatMap(({ id, blocks }) => describePlaceholders(id, blocks));
  if (incomplete.length > 0) warnings.push(describeIncomplete(incomplete, minCoverage));
  const unit = commonUnit(series, warnings);
  return {
    ids: stations.map(({ id }) => id),
    years,
    maxima: tabulate((block) => (block && isComplete(block) ? block.extreme + 0 : null)),
    tail,
    ...(unit !== undefined && { unit }),
    validCounts: tabulate((block) => block?.valid ?? 0),
    incomplete,
    warnings,
  };
}
