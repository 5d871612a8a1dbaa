import { projectSites, type Projection } from '../correlation/projection';
import { readLayout, type Layout } from '../correlation/sites';
import { presentValues } from '../margins/series';
import { indices } from '../numeric/sample';
import { checkChoice, checkKeys, checkNumber } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';
import { LIMITS } from '../validation/limits';
import { noticesOf, type Notice } from '../validation/notices';
import { column, readSeries, readTable, toRows, type Columns } from '../validation/table';
import type { StationData } from './data';
import { upwards } from './tail';

/** {@link StationData} as a result keeps it: defaults filled in, and `null` for a missing value. */
export interface StoredData extends Required<StationData> {
  /** As they were given. */
  sites: number[][];
  /** As they were given. */
  maxima: (number | null)[][];
}

/** Checked station data. */
export interface Stations {
  data: StoredData;
  /** In kilometres if the sites were longitude and latitude. */
  layout: Layout;
  projection: Projection | null;
  /** The values with the extreme end upwards: minima are negated. */
  upper: Columns;
  notices: Notice[];
}

const FEWEST_SITES = 3;
export const FEWEST_YEARS = 5;
const KEYS = [
  'sites',
  'maxima',
  'ids',
  'names',
  'years',
  'unit',
  'tail',
  'coordinates',
  'distanceUnit',
  'covariates',
];

function readList<Item>(
  name: string,
  list: readonly Item[],
  length: number,
  type: string,
  isDistinct: boolean,
): Item[] {
  if (!Array.isArray(list) || list.length !== length) refuse(name, `an array of ${length} ${type}s`, list);
  const seen = new Set<Item>();
  list.forEach((item, index) => {
    if (typeof item !== type) refuse(`${name}[${index}]`, `a ${type}`, item);
    if (type === 'number') checkNumber(`${name}[${index}]`, item);
    if (isDistinct && seen.has(item))
      throw new InputError(`${name} must be distinct, got ${show(item)} twice.`);
    seen.add(item);
  });
  return [...list];
}

function readText(name: string, text: unknown): string {
  return typeof text === 'string' ? text : refuse(name, 'a string', text);
}

/** Adding 0 turns -0, which JSON does not keep, into 0. */
function toStored(value: number): number | null {
  return Number.isNaN(value) ? null : value + 0;
}

function readCovariates(covariates: StationData['covariates'] = {}, sites: number): StoredData['covariates'] {
  if (typeof covariates !== 'object' || covariates === null)
    refuse('covariates', 'an object of arrays', covariates);
  return Object.fromEntries(
    Object.entries(covariates).map(([name, values]) => {
      if (values?.length !== sites) refuse(`covariates.${name}`, `an array of ${sites} numbers`, values);
      return [name, Array.from(readSeries(`covariates.${name}`, values), toStored)];
    }),
  );
}

export function readStations(input: StationData): Stations {
  checkKeys('data', input, KEYS);
  if (!Array.isArray(input.sites)) refuse('sites', 'an array of [x, y] pairs', input.sites);
  const count = input.sites.length;
  const ids = readList(
    'ids',
    input.ids ?? indices(count).map((site) => String(site + 1)),
    count,
    'string',
    true,
  );
  const tail = checkChoice('tail', input.tail ?? 'upper', ['upper', 'lower'] as const);
  const coordinates = checkChoice('coordinates', input.coordinates ?? 'planar', [
    'planar',
    'lonlat',
  ] as const);

  const expectations = { minSites: FEWEST_SITES, maxSites: LIMITS.selectionSites, labels: input.ids };
  const given = readLayout(input.sites, expectations);
  const projected = coordinates === 'lonlat' ? projectSites(input.sites) : undefined;
  const columns = readTable('maxima', input.maxima, { sites: count, minYears: FEWEST_YEARS });
  if (columns.years > LIMITS.selectionYears)
    refuse('The number of years', `at most ${LIMITS.selectionYears}`, columns.years);
  ids.forEach((id, site) =>
    presentValues(
      input.ids ? `Station ${id}` : `Column ${site} of maxima`,
      column(columns, site),
      FEWEST_YEARS,
    ),
  );

  return {
    data: {
      sites: indices(count).map((site) => [given.x[site] + 0, given.y[site] + 0]),
      maxima: toRows(columns).map((row) => row.map(toStored)),
      ids,
      names: readList('names', input.names ?? ids, count, 'string', false),
      years: readList(
        'years',
        input.years ?? indices(columns.years).map((year) => year + 1),
        columns.years,
        'number',
        true,
      ),
      unit: readText('unit', input.unit ?? ''),
      tail,
      coordinates,
      distanceUnit: projected ? 'km' : readText('distanceUnit', input.distanceUnit ?? ''),
      covariates: readCovariates(input.covariates, count),
    },
    layout: projected ? readLayout(projected.sites, expectations) : given,
    projection: projected?.projection ?? null,
    upper: upwards(columns, { tail }),
    notices: noticesOf(projected ?? {}),
  };
}
