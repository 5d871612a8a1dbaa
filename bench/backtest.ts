/**
 * Does predicted joint risk come true? Each network of neighbouring stations is fitted on some random years of a long
 * record. Of its other years, those are counted in which so many stations were among their own highest, and the count
 * is set beside the posterior's prediction. Stations with a gap are left out.
 *
 *   npx ts-node bench/backtest.ts maxima.csv sites.csv [--splits 3] [--first-split 1] [--networks 10] [--stations 24]
 *     [--years 25] [--top 3,8] [--at-least 1,6,12,18,22] [--models wide,five] [--overlap]
 *     [--training-size 14000] [--particles 300] [--out out]
 *
 * Each network learns its summaries once, from its first split; the sampler of every split simulates that split's own
 * ties, so the summaries need not have been learned for them.
 *
 * Simulated years are treated as the held-out ones: rounded alike, given the same ties, and ranked with ties broken at
 * random. Totals are over the networks, and averaged over the splits.
 */
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import {
  createRandom,
  selectModel,
  trainClassifier,
  type Classifier,
  type Random,
  type SelectionResult,
  type StationData,
} from '../src';
import { formatTable } from '../src/cli/format/table';
import { distanceBetween, readLayout, type Layout } from '../src/correlation/sites';
import { readStationData } from '../src/io';
import { indices, mean, sum } from '../src/numeric/sample';
import { patternOf } from '../src/selection/classifier/pattern';
import { modelsOf } from '../src/selection/result';
import { findRounding, roundColumns } from '../src/selection/statistics/rounding';
import { sampleParams } from '../src/selection/views/particles';
import { drawColumns, emptyColumns } from '../src/simulate/draw';
import { readStations } from '../src/stations/stations';
import { column, readTable, toRows, type Columns } from '../src/validation/table';
import { caseFile, MODEL_SETS, SIZE_FLAGS } from './experiment';

const { values: flags, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: {
    splits: { type: 'string', default: '3' },
    'first-split': { type: 'string', default: '1' },
    networks: { type: 'string', default: '10' },
    stations: { type: 'string', default: '24' },
    years: { type: 'string', default: '25' },
    top: { type: 'string', default: '3,8' },
    'at-least': { type: 'string', default: '1,6,12,18,22' },
    models: { type: 'string', default: 'wide,five' },
    overlap: { type: 'boolean' },
    ...SIZE_FLAGS,
  },
});
const TOPS = flags.top.split(',').map(Number);
const COUNTS = flags['at-least'].split(',').map(Number);
/** Simulated records for a model of probability 1, and for any model. */
const RECORDS = { most: 200, fewest: 10 };
const TIE_BREAKS = 20;

/** A number of years for each top and, within it, each count of stations. */
type Totals = number[];

interface Outcome {
  observed: Totals;
  byModel: { id: string; probability: number; predicted: Totals }[];
}

function shuffled<Item>(items: Item[], random: Random): Item[] {
  const keys = items.map(() => random());
  return indices(items.length)
    .sort((first, second) => keys[first] - keys[second])
    .map((index) => items[index]);
}

/** The years from the highest value down, ties at random. */
function descending(values: Float64Array, random: Random): number[] {
  return shuffled(indices(values.length), random).sort((first, second) => values[second] - values[first]);
}

function countYears(record: Columns, random: Random): Totals {
  const orders = indices(record.sites).map((site) => descending(column(record, site), random));
  return TOPS.flatMap((top) => {
    const stations = new Array<number>(record.years).fill(0);
    for (const order of orders) for (const year of order.slice(0, top)) stations[year]++;
    return COUNTS.map((atLeast) => stations.filter((count) => count >= atLeast).length);
  });
}

function combine(rows: Totals[], reduce: (values: number[]) => number): Totals {
  return rows[0].map((_, cell) => reduce(rows.map((row) => row[cell])));
}

function predict(result: SelectionResult, heldOut: Columns, random: Random): Outcome['byModel'] {
  const layout = readLayout(result.planarSites);
  const rounding = findRounding(heldOut);
  const record = emptyColumns(heldOut.years, heldOut.sites);
  const levels = indices(heldOut.sites).map((site) => column(heldOut, site).slice().sort().reverse());
  const models = modelsOf(result).filter(({ id }) => result.probabilities[id] > 0);
  return models.map((model) => {
    const probability = result.probabilities[model.id];
    const records = Math.max(RECORDS.fewest, Math.round(probability * RECORDS.most));
    const totals = sampleParams(result, model.id, records).map((params) => {
      drawColumns(model, params, layout, random, record);
      if (rounding) roundColumns(record, rounding, random);
      levels.forEach((own, site) => {
        const values = column(record, site);
        descending(values, random).forEach((year, place) => (values[year] = own[place]));
      });
      return countYears(record, random);
    });
    return { id: model.id, probability, predicted: combine(totals, mean) };
  });
}

/** A station at random with its nearest neighbours, from those that no earlier network took unless they may overlap. */
function chooseSites(layout: Layout, complete: number[], network: number): number[] {
  const size = Number(flags.stations);
  let free = shuffled(complete, createRandom('centres'));
  const around = (centre: number): number[] =>
    free
      .toSorted(
        (first, second) => distanceBetween(layout, centre, first) - distanceBetween(layout, centre, second),
      )
      .slice(0, size);
  if (flags.overlap) return around(free[network % free.length]);
  if (free.length < (network + 1) * size)
    throw new Error(
      `${free.length} stations are too few for ${flags.networks} separate networks. Add --overlap.`,
    );
  for (let earlier = 0; earlier < network; earlier++) {
    const taken = around(free[0]);
    free = free.filter((site) => !taken.includes(site));
  }
  return around(free[0]);
}

/** A network's years in two random parts. */
function drawNetwork(
  record: StationData,
  network: number,
  random: Random,
): { fitted: StationData; heldOut: Columns } {
  const { layout, upper, data } = readStations(record);
  const complete = indices(layout.count).filter((site) => !column(upper, site).some(Number.isNaN));
  const [size, fittedYears] = [Number(flags.stations), Number(flags.years)];
  if (complete.length < size || upper.years - fittedYears <= Math.max(...TOPS))
    throw new Error(
      `The record is too small: ${complete.length} stations without a gap, ${upper.years} years.`,
    );
  const sites = chooseSites(layout, complete, network);
  const rows = shuffled(indices(upper.years), random).map((year) =>
    sites.map((site) => column(upper, site)[year]),
  );
  return {
    fitted: {
      sites: sites.map((site) => data.sites[site]),
      coordinates: data.coordinates,
      maxima: rows.slice(0, fittedYears),
    },
    heldOut: readTable('maxima', rows.slice(fittedYears)),
  };
}

const classifiers = new Map<string, Classifier>();

/** The network's one classifier, set to the ties of this data. */
async function classifierFor(set: string, network: number, data: StationData): Promise<Classifier> {
  const key = `${set} ${network}`;
  const classifier =
    classifiers.get(key) ??
    (await trainClassifier(data.sites, {
      like: data.maxima,
      coordinates: data.coordinates,
      models: MODEL_SETS[set](),
      trainingSize: Number(flags['training-size']),
      seed: key,
    }));
  classifiers.set(key, classifier);
  return { ...classifier, pattern: toRows(patternOf(readTable('maxima', data.maxima))) };
}

async function runNetwork(
  record: StationData,
  set: string,
  split: number,
  network: number,
): Promise<Outcome> {
  const random = createRandom('backtest', split, network);
  const { fitted, heldOut } = drawNetwork(record, network, random);
  const observed = combine(
    indices(TIE_BREAKS).map(() => countYears(heldOut, random)),
    mean,
  );
  const result = await selectModel(fitted, {
    models: MODEL_SETS[set](),
    classifier: await classifierFor(set, network, fitted),
    particles: Number(flags.particles),
    seed: `${split}/${network}`,
  });
  return { observed, byModel: predict(result, heldOut, random) };
}

/** Within 15%, plus 1.2 times the root of a count under 50. */
function isClose(predicted: number, observed: number): boolean {
  return Math.abs(predicted - observed) <= 0.15 * observed + (observed < 50 ? 1.2 * Math.sqrt(observed) : 0);
}

function print(outcomes: Map<string, Outcome[]>): void {
  const perSplit = (values: number[]): number => sum(values) / Number(flags.splits);
  const averaged = ({ byModel }: Outcome): Totals =>
    combine(
      byModel.map(({ probability, predicted }) => predicted.map((years) => probability * years)),
      sum,
    );
  const observed = combine(
    [...outcomes.values()][0].map((outcome) => outcome.observed),
    perSplit,
  );
  const rows = [...outcomes].map(([set, own]) => [
    `Predicted by ${set}`,
    ...combine(own.map(averaged), perSplit).map(
      (years, cell) => `${years.toFixed(1)}${isClose(years, observed[cell]) ? ' ' : '*'}`,
    ),
  ]);
  TOPS.forEach((top, index) => {
    const part = ([name, ...cells]: string[]): string[] => [
      name,
      ...cells.slice(index * COUNTS.length, (index + 1) * COUNTS.length),
    ];
    const all = [['Observed', ...observed.map((years) => `${years.toFixed(1)} `)], ...rows];
    console.log(
      `${formatTable([[`Top ${top}: stations, at least`, ...COUNTS.map((count) => `${count} `)], ...all.map(part)])}\n`,
    );
  });
  console.log('* is off by over 15%, plus 1.2 times the root of a count under 50.');
}

async function main(): Promise<void> {
  if (paths.length !== 2) throw new Error('Give the paths of a table of maxima and of its sites.');
  const [maxima, sites] = paths.map((name) => ({ name, content: readFileSync(name) }));
  const { data } = await readStationData({ maxima, sites });
  const design = [
    flags.stations,
    flags.years,
    flags.top,
    flags['at-least'],
    flags.overlap ? 'overlap' : 'apart',
  ];
  const sizes = [flags['training-size'], flags.particles];
  const name = ['backtest', basename(dirname(resolve(paths[0]))), ...design, ...sizes].join('-');
  const once = caseFile<Outcome>(flags.out, name);
  const outcomes = new Map(flags.models.split(',').map((set): [string, Outcome[]] => [set, []]));
  const splits = indices(Number(flags.splits)).map((index) => index + Number(flags['first-split']));
  for (const [set, own] of outcomes) {
    for (const network of indices(Number(flags.networks))) {
      for (const split of splits)
        own.push(await once(`${set} ${split} ${network}`, () => runNetwork(data, set, split, network)));
    }
  }
  print(outcomes);
}

void main();
