import { projectSites } from '../../correlation/projection';
import { readLayout, type Layout, type Site } from '../../correlation/sites';
import { indices } from '../../numeric/sample';
import type { Stations } from '../../stations/stations';
import { checkInteger, checkKeys, isList } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import { noticesOf, type Notice } from '../../validation/notices';
import { LIMITS } from '../../validation/limits';
import { stationsOf, type StationSource } from '../source';

/** Places without a station. The table that `readSites` returns is one. */
export interface Places {
  /** In the stations' own coordinates: `[x, y]`, or `[longitude, latitude]`. At most 5,000. */
  sites: readonly Site[];
  /** Distinct ids. Default: `'1'`, `'2'`, ... */
  ids?: readonly string[];
  /** By name, one value a place. Every covariate among the terms is required at every place. */
  covariates?: Readonly<Record<string, readonly (number | null)[]>>;
  /** If given, it must be that of the stations. */
  coordinates?: 'planar' | 'lonlat';
  /** If both the places and the stations give one, it must be the same. */
  distanceUnit?: string;
}

/** Checked places, or the stations themselves. */
export interface Points {
  ids: string[];
  /** As they were given. */
  sites: number[][];
  /** On the stations' plane. */
  layout: Layout;
  covariates: NonNullable<Places['covariates']>;
  notices: Notice[];
}

function checkFrame({ coordinates, distanceUnit }: Places, { data }: Stations): void {
  if (coordinates !== undefined && coordinates !== data.coordinates) {
    throw new InputError(
      `The places' coordinates must be ${show(data.coordinates)}, as the stations' are, got ${show(coordinates)}.`,
    );
  }
  if (distanceUnit && data.distanceUnit && distanceUnit !== data.distanceUnit) {
    throw new InputError(
      `The places' coordinates must be in ${data.distanceUnit}, as the stations' are, got ${show(distanceUnit)}.`,
    );
  }
}

export function readPlaces(places: Places, stations: Stations): Points {
  checkKeys('places', places, [
    'sites',
    'ids',
    'names',
    'covariates',
    'coordinates',
    'distanceUnit',
    'warnings',
    'notices',
  ]);
  checkFrame(places, stations);
  const { sites, covariates = {} } = places;
  const given = readLayout(sites);
  const { count } = given;
  const ids = places.ids ?? indices(count).map((place) => String(place + 1));
  const isIds = Array.isArray(ids) && ids.every((id) => typeof id === 'string') && ids.length === count;
  if (!isIds || new Set(ids).size < count) refuse('places.ids', `an array of ${count} distinct strings`, ids);
  if (typeof covariates !== 'object' || covariates === null)
    refuse('places.covariates', 'an object of arrays', covariates);
  for (const [name, values] of Object.entries(covariates))
    if (!isList(values) || values.length !== count)
      refuse(`places.covariates.${name}`, `an array of ${count} numbers`, values);

  const { projection } = stations;
  const projected = projection && projectSites(sites, { projection });
  return {
    ids: [...ids],
    sites: sites.map(([x, y]) => [x, y]),
    layout: projected ? readLayout(projected.sites) : given,
    covariates,
    notices: noticesOf(projected ?? {}),
  };
}

/** Options of {@link gridPlaces}. */
export interface GridOptions {
  /** Points from west to east; at least 2. */
  columns: number;
  /** Points from south to north; at least 2. Default: as many as `columns`. */
  rows?: number;
}

/**
 * A regular grid over the stations' bounding box, in their coordinates, row by row from the south-west corner. Ids
 * are `'r1c1'`, `'r1c2'`, ... It has no covariates.
 *
 * @param source - The result of `selectModel`, or station data.
 * @throws {@link InputError} for over 5,000 points, or if the box has no area.
 * @example
 * ```ts
 * import { gridPlaces, returnLevelsAt, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const { places } = returnLevelsAt(data, gridPlaces(data, { columns: 20, rows: 30 }), { returnPeriod: 50 });
 * ```
 */
export function gridPlaces(source: StationSource, options: GridOptions): Places {
  checkKeys('options', options, ['columns', 'rows']);
  const columns = checkInteger('columns', options.columns, { min: 2 });
  const rows = checkInteger('rows', options.rows ?? columns, { min: 2 });
  if (columns * rows > LIMITS.sites)
    refuse('The number of grid points', `at most ${LIMITS.sites}`, columns * rows);
  const { data, projection } = stationsOf(source);
  // Longitudes are taken within half a turn of the centre, so that a network may straddle the 180th meridian.
  const near = (x: number, centre: number): number =>
    projection ? x - 360 * Math.round((x - centre) / 360) : x;
  const spread = (values: number[], count: number): number[] => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    if (least === most) throw new InputError('The stations lie on one line, so no grid spans them.');
    return indices(count).map((step) => least + ((most - least) * step) / (count - 1));
  };
  const xs = spread(
    data.sites.map(([x]) => near(x, projection?.longitude ?? 0)),
    columns,
  );
  const ys = spread(
    data.sites.map(([, y]) => y),
    rows,
  );
  return {
    ids: ys.flatMap((_, row) => xs.map((_, column) => `r${row + 1}c${column + 1}`)),
    sites: ys.flatMap((y) => xs.map((x) => [near(x, 0), y])),
    coordinates: data.coordinates,
  };
}
