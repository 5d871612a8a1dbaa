import type { Site } from '../correlation/sites';
import { indices } from '../numeric/sample';
import { checkInteger } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import { LIMITS } from '../validation/limits';
import type { Table } from '../validation/table';
import { FEWEST_YEARS, readStations, type Stations } from '../stations/stations';

/** The records of a network of stations, for work on simulated data. One of `years` and `like` is required. */
export interface RecordOptions {
  /** The number of years, for data with no gaps and no ties. */
  years?: number;
  /** Data whose number of years, gaps and ties to take on. Its dependence is not used. */
  like?: Table;
  /** Default `'planar'`. Longitude and latitude are projected to kilometres. */
  coordinates?: 'planar' | 'lonlat';
  /** Which end of the data is extreme. Default `'upper'`. */
  tail?: 'upper' | 'lower';
}

export const RECORD_OPTIONS = ['years', 'like', 'coordinates', 'tail'] as const;

function readExample(sites: readonly Site[], { years, like }: RecordOptions): Table {
  if (!Array.isArray(sites)) refuse('sites', 'an array of [x, y] pairs', sites);
  if (like === undefined) {
    const count = checkInteger('years', years, { min: FEWEST_YEARS, max: LIMITS.selectionYears });
    return indices(count).map((year) => sites.map(() => year));
  }
  if (!Array.isArray(like)) refuse('like', 'an array of rows of maxima', like);
  if (years !== undefined && years !== like.length)
    throw new InputError(`years must be left out or be ${like.length}, the rows of like, got ${years}.`);
  return like;
}

/** Stations whose values have the gaps and ties asked for. */
export function readRecords(sites: readonly Site[], options: RecordOptions): Stations {
  const { coordinates, tail } = options;
  return readStations({ sites, maxima: readExample(sites, options), coordinates, tail });
}
