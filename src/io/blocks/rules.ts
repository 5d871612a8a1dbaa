import { checkInteger, checkKeys, checkNumber } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { option } from '../../validation/notices';
import { monthName } from '../text/dates';
import { checkOptionalChoice } from '../text/file';
import type { PeakYear } from '../text/providers';

/** Options of {@link blockMaxima}. Months count from 1. */
export interface BlockOptions {
  /** The first month of a twelve-month block: 7 keeps a southern summer whole. Default: 1, or that of a list of peaks. */
  startMonth?: number;
  /** Only these months, both ends included: `{ from: 12, to: 2 }` is December to February. Default: all. */
  season?: { from: number; to: number };
  /** `'lower'` takes minima. Default `'upper'`. */
  tail?: 'upper' | 'lower';
  /** The share of a block's days (or months) that must be valid, or else it is missing. Default 0.9. */
  minCoverage?: number;
  /** Whether a block takes the year in which it starts or ends. Default: `'start'`, or the rule of a list of peaks. */
  yearLabel?: 'start' | 'end';
}

export const BLOCK_OPTIONS = ['startMonth', 'season', 'tail', 'minCoverage', 'yearLabel'] as const;

/** The options, checked and filled in. */
export interface BlockRules {
  /** A block's first month, from 0. */
  first: number;
  /** Its months. */
  length: number;
  /** What is added to the year in which it starts, to name it. */
  shift: number;
  tail: 'upper' | 'lower';
  minCoverage: number;
}

function readSpan({ startMonth, season }: BlockOptions): Pick<BlockRules, 'first' | 'length'> {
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

/** A list of peaks brings its own years, unless the options ask for others. */
export function readBlockRules(options: BlockOptions, peakYear?: PeakYear): BlockRules {
  checkOptionalChoice('tail', options.tail, ['upper', 'lower']);
  checkOptionalChoice('yearLabel', options.yearLabel, ['start', 'end']);
  const { tail = 'upper', minCoverage = 0.9, season } = options;
  checkNumber('minCoverage', minCoverage, { min: 0, max: 1 });
  const { first, length } = readSpan({
    season,
    startMonth: options.startMonth ?? (season ? undefined : peakYear?.startMonth),
  });
  const label = options.yearLabel ?? (peakYear?.startMonth === first + 1 ? peakYear.label : 'start');
  return { first, length, shift: Number(label === 'end' && first + length > 12), tail, minCoverage };
}

/** "October to September (the year in which a block ends)". */
export function describeSpan({
  first,
  length,
  shift,
}: Pick<BlockRules, 'first' | 'length' | 'shift'>): string {
  const months = `${monthName(first + 1)} to ${monthName(((first + length - 1) % 12) + 1)}`;
  return first + length > 12 ? `${months} (the year in which a block ${shift ? 'ends' : 'starts'})` : months;
}
