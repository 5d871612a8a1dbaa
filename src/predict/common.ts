import type { Layout } from '../correlation/sites';
import { indices } from '../numeric/sample';
import type { SelectionResult } from '../selection/result';
import type { StoredData } from '../stations/stations';
import { checkNumber } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';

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

/** Turns the data's values into those that the GEV fits describe, and back. */
export function signOf({ tail }: Pick<StoredData, 'tail'>): 1 | -1 {
  return tail === 'lower' ? -1 : 1;
}

/** A value with its interval, in the data's unit and sign. */
export interface Estimate {
  /** The best estimate. */
  estimate: number;
  /** The lower end of its interval. */
  lower: number;
  /** The upper end. */
  upper: number;
}

/** Restores the data's sign, which for minima swaps the ends. */
export function withSign(sign: number, { estimate, lower, upper }: Estimate): Estimate {
  return sign > 0
    ? { estimate, lower, upper }
    : { estimate: 0 - estimate, lower: 0 - upper, upper: 0 - lower };
}

/** The first few of a list, for messages. */
export function listSome(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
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

export function warnOfShortRecord(returnPeriod: number, years: number): string[] {
  if (returnPeriod <= 4 * years) return [];
  return [
    `A return period of ${returnPeriod} years lies far beyond a record of ${years}: the level rests on the GEV's form and on a climate without trend.`,
  ];
}

/** From this shape a GEV has no variance, and one such station rules a network's extremes. */
const HEAVY_SHAPE = 0.5;

/** For answers that take the stations' own GEV fits far into their tails. */
export function warnOfFits({ data, margins }: SelectionResult, columns: readonly number[]): string[] {
  const doubtful = columns.filter((site) => margins[site].constrained || margins[site].shape > HEAVY_SHAPE);
  if (doubtful.length === 0) return [];
  return [
    `At ${listSome(doubtful.map((site) => data.ids[site]))} the GEV fit is constrained or has a shape above ${HEAVY_SHAPE}, so its rarest simulated values are doubtful.`,
  ];
}
