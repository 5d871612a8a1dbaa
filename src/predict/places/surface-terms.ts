import { mean, standardDeviation } from '../../numeric/sample';
import type { Stations } from '../../stations/stations';
import { InputError, refuse, show } from '../../validation/errors';
import { column } from '../../validation/table';
import { listSome } from '../../validation/notices';
import { factorOfRows } from '../../numeric/dense';
import type { Points } from './places';
import { momentsOf, type StationMoments } from './regional';

/** What the margins vary with. */
export interface TermOptions {
  /**
   * The terms of the GEV location, beside an intercept: `'x'`, `'y'` and names of the data's covariates. For
   * longitude and latitude, x and y are kilometres east and north of the network's centre. Default `['x', 'y']`.
   */
  location?: readonly string[];
  /** The terms of the GEV scale. Default `['x', 'y']`. */
  scale?: readonly string[];
}

export const TERM_OPTIONS = ['location', 'scale'] as const;

/** A term, with what standardises it over the stations. */
export interface Term {
  name: string;
  centre: number;
  spread: number;
}

type Part = 'location' | 'scale' | 'all';
export type Terms = Record<Part, Term[]>;

/** A point on the plane with its rows of the designs: 1, then the standardised terms. */
export interface Spot extends Record<Part, number[]> {
  x: number;
  y: number;
}

/** A spot with a record. */
export interface Gauge extends Spot {
  /** With the extreme end upwards, and `NaN` for missing. */
  series: Float64Array;
  moments: StationMoments;
}

function valuesOf(name: string, { ids, layout, covariates }: Points, noun: string): number[] {
  if (name === 'x' || name === 'y') return Array.from(layout[name]);
  const values = Object.hasOwn(covariates, name) ? Array.from(covariates[name]) : [];
  const lacking = ids.filter((_, index) => !Number.isFinite(values[index]));
  if (lacking.length === 0) return values as number[];
  const who = values.length === 0 ? `The ${noun}s have` : `At ${noun} ${listSome(lacking)} there is`;
  throw new InputError(
    `${who} no value of the covariate ${show(name)}. Give it for every ${noun}, or drop the term.`,
  );
}

function readNames(
  option: string,
  names: readonly string[] = ['x', 'y'],
  known: string[],
): readonly string[] {
  if (!Array.isArray(names) || new Set(names).size < names.length)
    refuse(option, 'an array of distinct terms', names);
  for (const name of names)
    if (!known.includes(name))
      throw new InputError(
        `${option} names the unknown term ${show(name)}. The terms are ${known.join(', ')}.`,
        { argument: option },
      );
  return names;
}

export function spotsOf(points: Points, terms: Terms, noun = 'place'): Spot[] {
  const values = new Map(terms.all.map((term) => [term, valuesOf(term.name, points, noun)]));
  return points.ids.map((_, index) => {
    const row = (part: Part): number[] => [
      1,
      ...terms[part].map((term) => (values.get(term)![index] - term.centre) / term.spread),
    ];
    const { x, y } = points.layout;
    return { x: x[index], y: y[index], location: row('location'), scale: row('scale'), all: row('all') };
  });
}

/** Refuses stations that cannot determine the coefficients and leave something over to judge them by. */
export function checkDesign(gauges: readonly Gauge[], terms: Terms): void {
  const names = terms.all.map(({ name }) => name).join(', ');
  const fewest = terms.all.length + 3;
  if (gauges.length < fewest)
    throw new InputError(
      `The terms ${names} need at least ${fewest} stations, got ${gauges.length}. Drop a term.`,
    );
  if (!factorOfRows(gauges.map(({ all }) => all)))
    throw new InputError(`Among the terms ${names}, one is constant or follows from the others. Drop it.`);
}

export function readGauges(
  { data, layout, upper }: Stations,
  options: TermOptions,
): { terms: Terms; gauges: Gauge[] } {
  const points = { ...data, ids: [...data.ids], layout, notices: [] };
  const known = [...new Set(['x', 'y', ...Object.keys(data.covariates)])];
  const location = readNames('location', options.location, known);
  const scale = readNames('scale', options.scale, known);
  const all = [...new Set([...location, ...scale])].map((name): Term => {
    const values = valuesOf(name, points, 'station');
    return { name, centre: mean(values), spread: standardDeviation(values) };
  });
  const pick = (names: readonly string[]): Term[] =>
    names.flatMap((name) => all.filter((term) => term.name === name));
  const terms = { location: pick(location), scale: pick(scale), all };
  const gauges = spotsOf(points, terms, 'station').map((spot, site) => {
    const series = column(upper, site);
    return { ...spot, series, moments: momentsOf(series) };
  });
  checkDesign(gauges, terms);
  return { terms, gauges };
}
