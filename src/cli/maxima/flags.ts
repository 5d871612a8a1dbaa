import type { BlockOptions } from '../../io/blocks/rules';
import type { NetcdfOptions } from '../../io/netcdf/options';
import type { SeriesOptions } from '../../io/series/station-series';
import { parseMonth } from '../../io/text/dates';
import { InputError, refuse } from '../../validation/errors';
import type { FileFlags } from '../input';

type SeriesFlags = Omit<SeriesOptions, keyof FileFlags | 'scale'>;

export interface MaximaFlags extends FileFlags, SeriesFlags, Pick<BlockOptions, 'tail' | 'yearLabel'> {
  out?: string;
  sitesOut?: string;
  startMonth?: string;
  season?: string;
  minCoverage: string;
  scale?: string;
  at?: string;
  box?: string;
  every?: number;
}

export function toBlockOptions({
  startMonth,
  season,
  tail,
  minCoverage,
  yearLabel,
}: MaximaFlags): BlockOptions {
  if (startMonth !== undefined && season !== undefined)
    throw new InputError('Give --start-month or --season, not both.');
  const share = minCoverage.trim() === '' ? NaN : Number(minCoverage);
  if (!(share >= 0 && share <= 1)) refuse('--min-coverage', 'a share from 0 to 1', minCoverage);
  if (season === undefined) {
    const month = startMonth === undefined ? undefined : parseMonth(startMonth);
    if (Number.isNaN(month)) refuse('--start-month', 'a month such as 7 or jul', startMonth);
    return { startMonth: month, tail, minCoverage: share, yearLabel };
  }
  const [from, to = from, extra] = season.split('-').map(parseMonth);
  if (Number.isNaN(from + to) || extra !== undefined)
    refuse('--season', 'months such as 6-8 or dec-feb', season);
  return { season: { from, to }, tail, minCoverage: share, yearLabel };
}

export function parseScale({ scale }: MaximaFlags): number | undefined {
  if (scale === undefined) return undefined;
  return Number(scale) > 0 && Number(scale) <= 1e12
    ? Number(scale)
    : refuse('--scale', 'a positive number such as 0.1', scale);
}

export function parseBox({ box }: MaximaFlags): NetcdfOptions['box'] {
  if (box === undefined) return undefined;
  const [west, south, east, north, extra] = box
    .split(',')
    .map((edge) => (edge.trim() === '' ? NaN : Number(edge)));
  if (!(south <= north) || !Number.isFinite(west + south + east + north) || extra !== undefined)
    refuse('--box', 'west,south,east,north, such as -11,51,-5,56', box);
  return [west, south, east, north];
}
