import type { Site } from '../correlation/sites';
import type { Table } from '../validation/table';

/** Yearly extremes at a network of stations. Only `sites` and `maxima` are required. */
export interface StationData {
  /** Each station's `[x, y]`, or `[longitude, latitude]` in degrees if `coordinates` is `'lonlat'`. */
  sites: readonly Site[];
  /** A row a year, a column a station, in the data's own unit. With `tail: 'lower'` these are the minima. */
  maxima: Table;
  /** Distinct station ids. Default: `'1'`, `'2'`, ... */
  ids?: readonly string[];
  /** Station names for figures and messages. Default: the ids. */
  names?: readonly string[];
  /** The year of each row. Default: 1, 2, ... */
  years?: readonly number[];
  /** The unit of the values, for labels. */
  unit?: string;
  /** Which end is extreme. Default `'upper'`. */
  tail?: 'upper' | 'lower';
  /** Default `'planar'`. Longitude and latitude are projected to kilometres. */
  coordinates?: 'planar' | 'lonlat';
  /** The unit of planar coordinates, for labels. */
  distanceUnit?: string;
  /** Further facts by name, such as `elevation`, with one value a station. Trend surfaces can use them. */
  covariates?: Readonly<Record<string, readonly (number | null)[]>>;
}
