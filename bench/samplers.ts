/**
 * Compares the two samplers at equal tolerance, over many seeds.
 *
 *   npx ts-node bench/samplers.ts [--seeds 20] [--particles 2000] [problem ...]
 *
 * Three runs of each sampler show where it stops by itself. Both then run to replenishment's tolerance under every
 * seed, the importance sampler with a third of replenishment's simulations. The error of probabilities is their root
 * mean square distance from the mean of all runs of both samplers.
 */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { smcAbc, type AbcProblem, type AbcResult, type Executor, type SmcOptions } from '../src/abc';
import { readStationData } from '../src/io';
import { threadPool } from '../src/node';
import { indices, mean, median, standardDeviation } from '../src/numeric/sample';
import { counts, normalMean, regression } from '../test/abc/toys';
import { learnedProblem } from './problem';

interface Case {
  problem: AbcProblem<unknown>;
  executor?: Executor;
}

/** The summaries are learned once, so that only the sampler differs between runs. */
async function irishWind(): Promise<Case> {
  const read = (name: string): Buffer => readFileSync(`examples/data/irish-wind/${name}.csv`);
  const { data } = await readStationData({ maxima: read('maxima'), sites: read('sites') });
  const executor = threadPool();
  return { problem: await learnedProblem(data, { executor }), executor };
}

/** To compare on another problem, add it here. */
const cases: Record<string, () => Case | Promise<Case>> = {
  counts: () => ({ problem: counts }),
  'normal-mean': () => ({ problem: normalMean }),
  regression: () => ({ problem: regression }),
  'irish-wind': irishWind,
};

const rootMeanSquare = (values: number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));

/** The error of means is their spread over seeds in posterior standard deviations, weighted by model probability. */
function errorsOf(
  runs: AbcResult[],
  all: AbcResult[],
): { probability: number; means: number; coverage: number } {
  const ids = Object.keys(runs[0].probabilities);
  const probabilityOf = (id: string): number => mean(all.map((run) => run.probabilities[id]));
  const meanVariance = (id: string): number => {
    const tables = runs.map((run) => run.posterior[id]).filter((table) => Object.keys(table).length > 0);
    if (tables.length < 2) return 0;
    return mean(
      Object.keys(tables[0]).map((name) => {
        const spread = standardDeviation(tables.map((table) => table[name].mean));
        return (spread / mean(tables.map((table) => table[name].sd))) ** 2;
      }),
    );
  };
  const covers = ids.flatMap((id) =>
    runs.map(({ intervals }) =>
      Number(intervals[id].lower <= probabilityOf(id) && probabilityOf(id) <= intervals[id].upper),
    ),
  );
  return {
    probability: rootMeanSquare(
      ids.flatMap((id) => runs.map((run) => run.probabilities[id] - probabilityOf(id))),
    ),
    means: Math.sqrt(ids.reduce((total, id) => total + probabilityOf(id) * meanVariance(id), 0)),
    coverage: mean(covers),
  };
}

/** The standard error that the stated 95% intervals imply. */
function statedError(runs: AbcResult[]): number {
  return rootMeanSquare(
    runs.flatMap(({ intervals }) =>
      Object.values(intervals).map(({ lower, upper }) => (upper - lower) / 3.92),
    ),
  );
}

async function compare(
  name: string,
  { problem, executor }: Case,
  seeds: number,
  particles: number,
): Promise<void> {
  async function runSeeds(options: SmcOptions, count = seeds): Promise<AbcResult[]> {
    const runs = [];
    for (const seed of indices(count))
      runs.push(
        await smcAbc(problem, { particles, executor, ...options, seed: `${options.sampler} ${seed}` }),
      );
    return runs;
  }

  const natural = async (sampler: SmcOptions['sampler']): Promise<AbcResult[]> => runSeeds({ sampler }, 3);
  const [ownReplenishment, ownImportance] = [await natural('replenishment'), await natural('importance')];
  // The largest, so that few runs need one more round to reach it.
  const minTolerance = Math.max(...ownReplenishment.map(({ tolerance }) => tolerance));
  const equal = { minTolerance, minAcceptance: 0 };
  const replenishment = await runSeeds({ ...equal, sampler: 'replenishment' });
  const maxSimulations = Math.round(median(replenishment.map(({ simulations }) => simulations)) / 3);
  const importance = await runSeeds({ ...equal, sampler: 'importance', maxSimulations });

  const row = (runs: AbcResult[]): object => {
    const { probability, means, coverage } = errorsOf(runs, [...replenishment, ...importance]);
    return {
      'at tolerance': runs.filter(({ tolerance }) => tolerance <= minTolerance).length,
      simulations: median(runs.map(({ simulations }) => simulations)),
      'effective size': Math.round(median(runs.map(({ effectiveSize }) => effectiveSize))),
      'probability error': Number(probability.toFixed(4)),
      'stated error': Number(statedError(runs).toFixed(4)),
      coverage: Number(coverage.toFixed(2)),
      'error of means': Number(means.toFixed(4)),
    };
  };
  const ending = (runs: AbcResult[]): string =>
    runs.map(({ tolerance, simulations }) => `${tolerance.toPrecision(3)} (${simulations})`).join(', ');
  console.log(`\n${name}: ${seeds} seeds at tolerance ${minTolerance.toPrecision(3)}`);
  console.table({ replenishment: row(replenishment), importance: row(importance) });
  console.log(
    `Tolerance (simulations) by default: replenishment ${ending(ownReplenishment)}; importance ${ending(ownImportance)}`,
  );
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { seeds: { type: 'string', default: '20' }, particles: { type: 'string', default: '2000' } },
    allowPositionals: true,
  });
  for (const name of positionals.length > 0 ? positionals : Object.keys(cases)) {
    if (!cases[name])
      throw new Error(`There is no problem ${name}. Choose from ${Object.keys(cases).join(', ')}.`);
    await compare(name, await cases[name](), Number(values.seeds), Number(values.particles));
  }
}

void main();
