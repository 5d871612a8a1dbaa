import { basename, join, resolve } from 'node:path';
import { benchmarkSites, randomSites } from '../timing';
import { ROOT } from './builds';

/** What measure.cjs runs. */
export type Workload = { kind: 'select' | 'simulate' } & Record<string, unknown>;

const MODELS = [
  'extremal-t-matern',
  'extremal-t-powexp',
  'brown-resnick',
  't-copula-matern',
  't-copula-powexp',
];
const PRESETS = { select: undefined, paper: 'paperSettings', quick: 'quickSettings', wide: 'wide' };
const YEARS = 18;

/** A small selection, and the same with each size in turn ten times as large. */
function tenfold(workers?: number): [string, Workload][] {
  const data = { sites: benchmarkSites, years: YEARS };
  const options = { trainingSize: 15_000, particles: 400, minAcceptance: 0.03 };
  const changes = {
    base: {},
    years: { data: { ...data, years: 10 * YEARS } },
    sites: { data: { ...data, sites: randomSites(10 * benchmarkSites.length) } },
    particles: { options: { ...options, particles: 10 * options.particles } },
    training: { options: { ...options, trainingSize: 10 * options.trainingSize } },
  };
  return Object.entries(changes).map(([name, change]) => [
    `memory:${name}`,
    { kind: 'select', data, options, workers, ...change },
  ]);
}

/** Every row, named `group:member`. Each folder holds a maxima.csv and a sites.csv. */
export function listWorkloads(folders: string[], workers?: number): Map<string, Workload> {
  const dataFolders = folders.length > 0 ? folders : [join(ROOT, 'examples/data/irish-wind')];
  const selections = Object.entries(PRESETS).flatMap(([group, settings]) =>
    dataFolders.map((folder): [string, Workload] => [
      `${group}:${basename(folder)}`,
      { kind: 'select', data: { folder: resolve(folder) }, settings, workers },
    ]),
  );
  const simulations = MODELS.map((model): [string, Workload] => [
    `simulate:${model}`,
    { kind: 'simulate', model, sites: benchmarkSites, years: YEARS, batches: 10 },
  ]);
  const grid: Workload = { kind: 'simulate', model: 'brown-resnick', grid: 68, years: 10, batches: 1 };
  return new Map([...selections, ...simulations, ['grid:68x68', grid], ...tenfold(workers)]);
}
