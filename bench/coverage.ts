/**
 * Measures how often the 95% intervals of return levels hold the truth, on records of 18 and 50 years. Run it from the
 * project's folder:
 *
 *   npx ts-node bench/coverage.ts [--repeats N] [stations] [surfaces] [places] [network] [thresholds]
 *
 * A cell gives the percentage covered, then those in which the truth lay below and above the interval.
 */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import {
  brownResnick,
  createRandom,
  fitGev,
  fitTrendSurface,
  frechetToGev,
  gevQuantile,
  jointExceedanceCurve,
  networkReturnLevels,
  returnLevels,
  returnLevelsAt,
  simulate,
  type GevParams,
  type SelectionResult,
  type Site,
} from '../src';
import { indices, mean, quantile } from '../src/numeric/sample';

const YEARS = [18, 50];
const RETURN_PERIOD = 50;
const PROBABILITY = 1 - 1 / RETURN_PERIOD;

/** For each cell, -1, 0 or 1 as the truth lay below, in or above an interval. */
const outcomes = new Map<string, Map<string, number[]>>();

function record(
  row: string,
  column: string,
  truth: number,
  { lower, upper }: { lower: number; upper: number },
): void {
  const cells = outcomes.get(row) ?? new Map<string, number[]>();
  const cell = cells.get(column) ?? [];
  cell.push(Number(truth > upper) - Number(truth < lower));
  outcomes.set(row, cells.set(column, cell));
}

function describe(cell: number[]): string {
  const [below, inside, above] = [-1, 0, 1].map((side) =>
    (100 * mean(cell.map((outcome) => Number(outcome === side)))).toFixed(1),
  );
  return `${inside} (${below}, ${above})`;
}

function simulateMaxima(
  sites: Site[],
  margins: GevParams[],
  range: number,
  years: number,
  seed: string,
): number[][] {
  return simulate(brownResnick, { range, smooth: 1 }, sites, { years, seed }).map((row) =>
    row.map((value, site) => frechetToGev(value, margins[site])),
  );
}

function scatter(count: number, seed: string): Site[] {
  const random = createRandom(seed);
  return indices(count).map(() => [100 * random(), 100 * random()]);
}

const plane = ([x, y]: Site): GevParams => ({
  location: 20 + 0.05 * x - 0.03 * y,
  scale: 3 + 0.01 * x,
  shape: 0.1,
});

/** Independent records, ten at a time. */
function stations(years: number, repeats = 2000): void {
  const sites = scatter(10, 'sites');
  for (const shape of [-0.2, 0, 0.2]) {
    const margin = { location: 30, scale: 3, shape };
    for (const repeat of indices(Math.ceil(repeats / sites.length))) {
      const random = createRandom('stations', years, String(shape), repeat);
      const maxima = indices(years).map(() => sites.map(() => gevQuantile(random(), margin)));
      for (const returnPeriod of [10, 50, 100])
        for (const interval of returnLevels({ sites, maxima }, { returnPeriod }).stations)
          record(
            `${years} years, shape ${shape}`,
            `${returnPeriod}-year`,
            gevQuantile(1 - 1 / returnPeriod, margin),
            interval,
          );
    }
  }
}

/** The coefficients of a true plane at 24 dependent stations, within 1.96 standard errors. */
function surfaces(years: number, repeats = 1000): void {
  const sites = scatter(24, 'sites');
  const truths = { location: [20, 0.05, -0.03], scale: [3, 0.01, 0], shape: [0.1] };
  for (const repeat of indices(repeats)) {
    const maxima = simulateMaxima(sites, sites.map(plane), 60, years, `surfaces ${years} ${repeat}`);
    const surface = fitTrendSurface({ sites, maxima });
    for (const part of ['location', 'scale', 'shape'] as const)
      [surface[part]].flat().forEach(({ estimate, standardError }, term) => {
        const interval = { lower: estimate - 1.96 * standardError, upper: estimate + 1.96 * standardError };
        record(`${years} years`, part, truths[part][term], interval);
      });
  }
}

/** Ten new places among 24 stations. The rough truth adds waves and local noise to the plane's location and scale. */
function places(years: number, repeats = 300): void {
  const cases = [
    ['plane', 0, 60],
    ['rough', 1, 60],
    ['plane, weak dependence', 0, 5],
  ] as const;
  for (const [name, roughness, range] of cases) {
    for (const repeat of indices(repeats)) {
      const seed = `places ${years} ${repeat}`;
      const all = scatter(34, seed);
      const random = createRandom(seed, 'margins');
      const [east, north] = [7 * random(), 7 * random()];
      const margins = all.map(([x, y]) => {
        const { location, scale, shape } = plane([x, y]);
        const bump = roughness * (Math.sin(x / 15 + east) + Math.sin(y / 20 + north) + 0.4 * random.normal());
        return { location: location + 1.5 * bump, scale: scale * Math.exp(0.08 * bump), shape };
      });
      const sites = all.slice(0, 24);
      const maxima = simulateMaxima(sites, margins, range, years, seed);
      for (const method of ['trend', 'kriging'] as const)
        returnLevelsAt(
          { sites, maxima },
          { sites: all.slice(24) },
          { returnPeriod: RETURN_PERIOD, method },
        ).places.forEach((interval, place) =>
          record(`${years} years, ${name}`, method, gevQuantile(PROBABILITY, margins[24 + place]), interval),
        );
    }
  }
}

/** The twelve Irish sites. The dependence is taken as known, so this tests the part of an interval due to margins. */
function irishNetwork(shape = 0): {
  long: number[][];
  resultOf(years: number, seed: string): SelectionResult;
} {
  const template: SelectionResult = JSON.parse(readFileSync('test/fixtures/result-1.json', 'utf8'));
  const sites = template.planarSites;
  const range = 300;
  const particles = [{ model: brownResnick.id, params: { range, smooth: 1 }, weight: 1, distance: 0 }];
  const margins = sites.map((_, site) => ({ location: 28 + site / 3, scale: 3, shape }));
  function resultOf(years: number, seed: string): SelectionResult {
    const maxima = simulateMaxima(sites, margins, range, years, seed);
    const data = { ...template.data, maxima, years: indices(years) };
    const fits = sites.map((_, site) => fitGev(maxima.map((row) => row[site])));
    return { ...template, data, margins: fits, particles };
  }
  return { long: simulateMaxima(sites, margins, range, 400_000, 'truth'), resultOf };
}

/** The chance that so many of four stations exceed one value, which is about their 15-year level. */
async function thresholds(years: number, repeats = 200): Promise<void> {
  const { long, resultOf } = irishNetwork();
  const threshold = 36.5;
  const counts = long.map((row) => row.slice(0, 4).filter((value) => value > threshold).length);
  const truths = indices(4).map((below) => mean(counts.map((count) => Number(count > below))));
  for (const repeat of indices(repeats)) {
    const result = resultOf(years, `thresholds ${years} ${repeat}`);
    const options = {
      thresholds: threshold,
      stations: result.data.ids.slice(0, 4),
      maxSimulations: 50_000,
      seed: repeat,
    };
    const { points } = await jointExceedanceCurve(result, options);
    points.forEach((point, index) =>
      record(`${years} years`, `at least ${point.atLeast}`, truths[index], point),
    );
  }
}

async function networkOfShape(shape: number, years: number, repeats: number): Promise<void> {
  const { long, resultOf } = irishNetwork(shape);
  const truths = {
    maximum: quantile(
      long.map((row) => Math.max(...row)),
      PROBABILITY,
    ),
    mean: quantile(long.map(mean), PROBABILITY),
  };
  const errors = { maximum: [] as number[], mean: [] as number[] };
  for (const repeat of indices(repeats)) {
    const result = resultOf(years, `network ${years} ${repeat}`);
    const levels = await networkReturnLevels(result, {
      returnPeriod: RETURN_PERIOD,
      draws: 120,
      seed: repeat,
    });
    for (const name of ['maximum', 'mean'] as const) {
      record(`${years} years, shape ${shape}`, name, truths[name], levels[name]);
      errors[name].push(levels[name].estimate - truths[name]);
    }
  }
  for (const name of ['maximum', 'mean'] as const)
    console.log(
      `${years} years, shape ${shape}, ${name}: truth ${truths[name].toFixed(1)}, median error ${quantile(errors[name], 0.5).toFixed(1)}`,
    );
}

async function network(years: number, repeats = 200): Promise<void> {
  for (const shape of [0, 0.2]) await networkOfShape(shape, years, repeats);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { repeats: { type: 'string' } },
    allowPositionals: true,
  });
  for (const [name, study] of Object.entries({ stations, surfaces, places, network, thresholds })) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    console.log(name);
    outcomes.clear();
    for (const years of YEARS) await study(years, values.repeats ? Number(values.repeats) : undefined);
    const rows = [...outcomes].map(([row, cells]) => [
      row,
      Object.fromEntries([...cells].map(([column, cell]) => [column, describe(cell)])),
    ]);
    console.table(Object.fromEntries(rows));
  }
}

void main();
