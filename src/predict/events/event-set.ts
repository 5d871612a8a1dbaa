import { mapInOrder } from '../../execution/executor';
import type { Layout } from '../../correlation/sites';
import { createRandom } from '../../random/generator';
import { resolveSeed } from '../../random/seed';
import { assumptionNotices, lastingOf } from '../../selection/lasting';
import type { SelectionResult } from '../../selection/result';
import { signOf } from '../../stations/tail';
import { checkChoice, checkInteger, checkKeys } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { doubts, option, type Notice } from '../../validation/notices';
import { CLIMATE_OPTIONS, type Climate, type ClimateOptions } from '../climate';
import { noticesOfTails, readSubset, selectSites } from '../common';
import {
  readPosterior,
  SIMULATION_OPTIONS,
  type Draw,
  type Posterior,
  type SimulationOptions,
} from '../posterior-draws';
import { eventJob, type EventTask } from './event-job';
import {
  interpolate,
  INTERPOLATION_OPTIONS,
  type InterpolationOptions,
  type PlaceMargin,
} from '../places/interpolation';
import type { Places } from '../places/places';
import { inClimate, type SteadyStations } from '../places/steady-stations';
import { readResultSource } from '../source';

/** Options of {@link eventSet}. `method`, `location` and `scale` go with `places`. */
export interface EventSetOptions extends SimulationOptions, InterpolationOptions, ClimateOptions {
  /** How many years to simulate. With a trend, all are of the one chosen climate. */
  years: number;
  /** Where to simulate, such as {@link gridPlaces}. Default: at the stations, with their own GEV fits. */
  places?: Places;
  /** Without `places`, the ids of the stations wanted. Default: all. */
  stations?: readonly string[];
  /** The id of the one model to draw from. Default: all, by their posterior probabilities. */
  model?: string;
}

/** One simulated year. */
export interface SimulatedYear {
  /** Counts from 1. */
  year: number;
  /** The id of the model that it came from. */
  model: string;
  /** That model's parameters. */
  params: Readonly<Record<string, number>>;
  /** One a place, in the data's unit and sign. */
  values: number[];
}

/** Simulated years, made as they are read. Reading again gives the same years. */
export interface EventSet extends AsyncIterable<SimulatedYear> {
  /** In the order of each year's `values`. */
  places: PlaceMargin[];
  /** How many years there are. */
  years: number;
  /** The data's unit. */
  unit: string;
  /** The climate that the answer is for; `null` without a trend. */
  climate: Climate | null;
  /** The seed that repeats them. */
  seed: number | string;
  /** Reasons to doubt the margins, such as extrapolation. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

const VALUES_A_TASK = 16_384;
const LONGEST_RUN = 200;
/** Its multiples fill the unit interval evenly, however many are taken. */
const GOLDEN = 0.6180339887498949;

function readTargets(
  stations: SteadyStations,
  options: EventSetOptions,
): { layout: Layout; places: PlaceMargin[]; notices: Notice[] } {
  const { data, margins } = stations;
  if (options.places !== undefined) {
    if (options.stations !== undefined)
      throw new InputError(`Give either places or ${option('stations')}, and not both.`);
    const { points, places, notices } = interpolate(stations, options.places, options);
    return { layout: points.layout, places, notices };
  }
  const stray = INTERPOLATION_OPTIONS.find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`${stray} needs places: stations keep their own GEV fits.`);
  const columns = readSubset(options.stations, data.ids);
  const places = columns.map((site) => {
    const { location, scale, shape } = margins[site];
    return {
      id: data.ids[site],
      site: [...data.sites[site]],
      margin: { location, scale, shape },
      extrapolated: false,
    };
  });
  return {
    layout: selectSites(stations.layout, columns),
    places,
    notices: noticesOfTails(stations.source, columns),
  };
}

function drawsOf({ models, draws }: Posterior, id?: string): Draw[] {
  if (id === undefined) return draws;
  checkChoice('model', id, [...new Set(draws.map(({ model }) => models[model].id))]);
  return draws.filter(({ model }) => models[model].id === id);
}

/** The value of the posterior for each run. Ordered by model, an even sequence gives each its share early on. */
function pickerOf(draws: Draw[], seed: number | string): (run: number) => Draw {
  const ordered = draws.toSorted((first, second) => first.model - second.model);
  let total = 0;
  const cumulative = ordered.map(({ weight }) => (total += weight));
  const offset = createRandom(seed, 'picks')();
  return (run) => {
    const target = total * ((offset + run * GOLDEN) % 1);
    let [low, high] = [0, ordered.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > target) high = middle;
      else low = middle + 1;
    }
    return ordered[low];
  };
}

/**
 * Simulates years of extremes in the data's unit, at the stations or at other places. They are made as they are read,
 * so memory does not grow with their number, and a longer set begins with the shorter one.
 *
 * Models and parameters are drawn from the posterior, anew for each run of a quarter as many years as there are
 * places (at most 200). Margins are held at their estimates. Extremes of one year need not fall on one day.
 *
 * @throws {@link InputError} at once, if a station or model is unknown or a place lacks a covariate among the terms.
 * @example
 * ```ts
 * import { eventSet, gridPlaces, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult;
 * const events = eventSet(result, { years: 10_000, places: gridPlaces(result, { columns: 10 }), seed: 1 });
 * for await (const { year, values } of events) console.log(year, Math.max(...values));
 * ```
 */
export function eventSet(result: SelectionResult, options: EventSetOptions): EventSet {
  checkKeys('options', options, [
    'years',
    'places',
    'stations',
    'model',
    ...INTERPOLATION_OPTIONS,
    ...CLIMATE_OPTIONS,
    ...SIMULATION_OPTIONS,
  ]);
  const stations = inClimate(readResultSource(result, options), options);
  const years = checkInteger('years', options.years, { min: 1 });
  const { executor, signal } = options;
  const seed = resolveSeed(options.seed);
  const posterior = readPosterior(result, options.models);
  const { models } = posterior;
  const pick = pickerOf(drawsOf(posterior, options.model), seed);
  const { layout, places, notices } = readTargets(stations, options);

  // A run shares one factorisation, which costs about as much as these years.
  const sites = layout.count;
  const runLength = Math.min(LONGEST_RUN, Math.ceil(sites / 4));
  const runs = Math.ceil(years / runLength);
  const runsATask = Math.min(256, Math.ceil(VALUES_A_TASK / (runLength * sites)));
  const margins = places.map(({ margin }) => ({ ...margin }));
  const job = eventJob(models, { layout, margins, sign: signOf(result.data), runLength, seed });

  function* tasks(): Generator<EventTask> {
    for (let first = 0; first < runs; first += runsATask)
      yield {
        first,
        draws: Array.from({ length: Math.min(runsATask, runs - first) }, (_, run) => pick(first + run)),
      };
  }

  async function* simulateYears(): AsyncGenerator<SimulatedYear> {
    let year = 0;
    for await (const tables of mapInOrder(job, tasks(), { executor, signal })) {
      for (const rows of tables) {
        const { model, params } = pick(year / runLength);
        for (let row = 0; row < runLength && year < years; row++) {
          const values = Array.from(rows.subarray(row * sites, (row + 1) * sites));
          yield { year: ++year, model: models[model].id, params, values };
        }
      }
    }
  }
  return {
    places,
    years,
    unit: result.data.unit,
    climate: stations.climate,
    seed,
    ...doubts([
      ...stations.notices,
      ...notices,
      ...(sites > 1 ? assumptionNotices(lastingOf(result, models)) : []),
    ]),
    [Symbol.asyncIterator]: simulateYears,
  };
}
