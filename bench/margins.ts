/* What the studies of margins share: simulated networks, a tally of intervals, and a way to run studies by name. */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import {
  brownResnick,
  createRandom,
  fitMargins,
  frechetToGev,
  readResult,
  simulate,
  type GevParams,
  type MarginOptions,
  type SelectionResult,
  type Site,
  type StationData,
} from '../src';
import { readStationData } from '../src/io';
import { indices, mean } from '../src/numeric/sample';
import { readStations } from '../src/stations/stations';

export const SHAPES = ['own', 'shared'] as const;

export const BENCHMARK_SITES: number[][] = JSON.parse(
  readFileSync('test/fixtures/reference/benchmark-sites.json', 'utf8'),
);

export function scatter(count: number, seed: string): Site[] {
  const random = createRandom(seed);
  return indices(count).map(() => [100 * random(), 100 * random()]);
}

/** Brown-Resnick with smooth 1. */
export function simulateMaxima(
  sites: readonly Site[],
  margins: GevParams[],
  range: number,
  years: number,
  seed: string,
): number[][] {
  return simulate(brownResnick, { range, smooth: 1 }, sites, { years, seed }).map((row) =>
    row.map((value, site) => frechetToGev(value, margins[site])),
  );
}

let template: SelectionResult | undefined;

/** A result whose dependence is known to be Brown-Resnick with smooth 1, so that only its margins are in doubt. */
export function knownResult(data: StationData, range: number, options: MarginOptions = {}): SelectionResult {
  template ??= readResult(readFileSync('test/fixtures/result-1.json', 'utf8'));
  const { margins, trend, shape } = fitMargins(data, options);
  const stored = readStations(data).data;
  const params = { range, smooth: 1, angle: 0, ratio: 1 };
  const particles = [{ model: brownResnick.id, params, weight: 1, distance: 0 }];
  return {
    ...template,
    data: stored,
    projection: null,
    planarSites: stored.sites,
    margins,
    trend,
    shape,
    particles,
  };
}

/** A folder with maxima.csv and sites.csv. */
export async function readFolder(folder: string | undefined): Promise<StationData> {
  if (!folder) throw new Error('This study needs --data FOLDER, with maxima.csv and sites.csv.');
  const [maxima, sites] = ['maxima', 'sites'].map((name) => readFileSync(`${folder}/${name}.csv`, 'utf8'));
  return (await readStationData({ maxima, sites })).data;
}

type Cell = { values: number[]; describe(values: number[]): string };
const table = new Map<string, Map<string, Cell>>();

/** Adds a value to a cell of the table that is printed when the study ends. */
export function note(row: string, column: string, value: number, describe: Cell['describe']): void {
  const cells = table.get(row) ?? new Map<string, Cell>();
  const cell = cells.get(column) ?? { values: [], describe };
  cell.values.push(value);
  table.set(row, cells.set(column, cell));
}

export const percent = (values: number[]): string => `${(100 * mean(values)).toFixed(2)}%`;

/** The cell gives the percentage covered, then those in which the truth lay below and above the interval. */
export function record(
  row: string,
  column: string,
  truth: number,
  { lower, upper }: { lower: number; upper: number },
): void {
  note(row, column, Number(truth > upper) - Number(truth < lower), (outcomes) => {
    const [below, inside, above] = [-1, 0, 1].map((side) =>
      (100 * mean(outcomes.map((outcome) => Number(outcome === side)))).toFixed(1),
    );
    return `${inside} (${below}, ${above})`;
  });
}

export interface StudyOptions {
  repeats?: number;
  years?: number;
  data?: string;
}

/** Runs the studies that the command line names, or else those that are not `optional`. */
export async function runStudies(
  studies: Record<string, (options: StudyOptions) => void | Promise<void>>,
  optional: string[] = [],
): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { repeats: { type: 'string' }, years: { type: 'string' }, data: { type: 'string' } },
    allowPositionals: true,
  });
  const names =
    positionals.length > 0 ? positionals : Object.keys(studies).filter((name) => !optional.includes(name));
  for (const name of names) {
    if (!studies[name]) throw new Error(`The studies are ${Object.keys(studies).join(', ')}.`);
    console.log(name);
    table.clear();
    const [repeats, years] = [values.repeats, values.years].map((text) => (text ? Number(text) : undefined));
    await studies[name]({ repeats, years, data: values.data });
    const rows = [...table].map(([row, cells]) => [
      row,
      Object.fromEntries([...cells].map(([column, { values, describe }]) => [column, describe(values)])),
    ]);
    if (rows.length > 0) console.table(Object.fromEntries(rows));
  }
}
