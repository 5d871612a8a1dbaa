import type { Layout } from '../correlation/sites';
import { indices } from '../numeric/sample';
import { checkNumber } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';
import { listSome, type Notice } from '../validation/notices';
import type { Source } from './source';

const LONGEST_RETURN_PERIOD = 1e9;

export function readReturnPeriod(returnPeriod: unknown): number {
  return checkNumber('returnPeriod', returnPeriod, { above: 1, max: LONGEST_RETURN_PERIOD });
}

export function readLevel(level: unknown = 0.95): number {
  return checkNumber('level', level, { above: 0, below: 1 });
}

/** The standard Gumbel value that is exceeded once in so many years. */
export function gumbelOf(returnPeriod: number): number {
  return -Math.log(-Math.log1p(-1 / returnPeriod));
}

/** The yearly chance of exceeding a standard Gumbel value. */
export function chanceOf(gumbel: number): number {
  return -Math.expm1(-Math.exp(-gumbel));
}

export function findStation(name: string, id: unknown, ids: readonly string[]): number {
  if (typeof id !== 'string') refuse(name, `a station's id, such as ${show(ids[0])}`, id);
  const station = ids.indexOf(id);
  if (station >= 0) return station;
  throw new InputError(
    `${name} names the unknown station ${show(id)}. The stations are ${listSome(ids, 30)}.`,
    { code: 'unknown-station', argument: name },
  );
}

/** The columns of the option `stations`; all by default. */
export function readSubset(stations: readonly string[] | undefined, ids: readonly string[]): number[] {
  if (stations === undefined) return indices(ids.length);
  if (!Array.isArray(stations) || stations.length === 0)
    refuse('stations', 'an array of at least one station id', stations);
  return stations.map((id, index) => {
    if (stations.indexOf(id) < index)
      throw new InputError(`stations must be distinct, got ${show(id)} twice.`, { argument: 'stations' });
    return findStation('stations', id, ids);
  });
}

export function selectSites({ x, y }: Layout, sites: readonly number[]): Layout {
  return {
    count: sites.length,
    x: Float64Array.from(sites, (site) => x[site]),
    y: Float64Array.from(sites, (site) => y[site]),
  };
}

export function noticesOfShortRecord(returnPeriod: number, years: number, hasTrend: boolean): Notice[] {
  if (returnPeriod <= 4 * years) return [];
  const message =
    `A return period of ${returnPeriod} years lies far beyond a record of ${years}: ` +
    `the level rests on the GEV's form${hasTrend ? '' : ' and on a climate without trend'}.`;
  return [{ code: 'short-record', message }];
}

/** From this shape a GEV has no variance, and one such station rules a network's extremes. */
const HEAVY_SHAPE = 0.5;

/** For answers that take the stations' GEV fits far into their tails. */
export function noticesOfTails({ data, fitted: { margins } }: Source, columns: readonly number[]): Notice[] {
  const doubtful = columns.filter((site) => margins[site].constrained || margins[site].shape > HEAVY_SHAPE);
  if (doubtful.length === 0) return [];
  const message =
    `At ${listSome(doubtful.map((site) => data.ids[site]))} the GEV fit is constrained ` +
    `or has a shape above ${HEAVY_SHAPE}, so its rarest simulated values are doubtful.`;
  return [{ code: 'doubtful-tail', message }];
}
