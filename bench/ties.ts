/**
 * How rounding moves the learned estimate of `smooth`, on Brown-Resnick data whose true value is 1.
 *
 *   npx jiti bench/ties.ts [training sets]
 */
import { brownResnick, createRandom, simulate } from '../src';
import { createSummarizer } from '../src/abc/summaries/summarizer';
import { medianDistance } from '../src/correlation/pairs';
import { openCheckpoint } from '../src/execution/checkpoint';
import { frechetColumns } from '../src/margins/columns';
import { indices, mean, standardDeviation } from '../src/numeric/sample';
import { readCandidates } from '../src/selection/candidates';
import { createProblem, createStatistics, planStatistics } from '../src/selection/problem';
import { stageReporter } from '../src/selection/progress';
import { readSelectionSettings } from '../src/selection/settings';
import { learnAndTest } from '../src/selection/summaries';
import { readStations } from '../src/stations/stations';
import { readTable } from '../src/validation/table';
import { benchmarkSites as sites } from './timing';

const TRUTH = { range: 3, smooth: 1, angle: 0.7, ratio: 4 };
/** On the Gumbel scale, this ties about a tenth of the pairs of years. */
const STEP = 0.4;
const DATA_SETS = 200;

function draw(seed: number, grids: 'none' | 'own' | 'one'): number[][] {
  const random = createRandom('grids', seed);
  const offsets = sites.map(() => random());
  const round = (value: number, site: number): number =>
    grids === 'none' ? value : Math.round(value / STEP + offsets[grids === 'one' ? 0 : site]);
  const maxima = simulate(brownResnick, TRUTH, sites, { years: 18, seed });
  return maxima.map((row) => row.map((value, site) => round(Math.log(value), site)));
}

/** The estimate of smooth by summaries that were learned for data like `like`. */
async function learnSmooth(like: number[][], mayShareGrid: boolean): Promise<(maxima: number[][]) => number> {
  const { layout, upper } = readStations({ sites, maxima: like });
  const candidates = readCandidates({ models: [brownResnick] }, medianDistance(layout));
  const plan = planStatistics('multiscale', {
    layout,
    template: frechetColumns(upper, 'ranks').frechet,
    margins: 'ranks',
  });
  const statistics = createStatistics([brownResnick], plan);
  if (!mayShareGrid) delete statistics.rounding?.commonStep;
  const settings = readSelectionSettings(
    { trainingSize: Number(process.argv[2] ?? 18_000) },
    1,
    upper.values.length,
  );
  const run = {
    checkpoint: await openCheckpoint(undefined, {}, 1),
    execution: {},
    reporter: stageReporter(),
  };
  const { learned } = await learnAndTest(createProblem(candidates, plan, statistics), settings, run);
  const entry = 1 + learned.targets!.findIndex(({ name }) => name === 'brown-resnick smooth');
  const summarize = createSummarizer(learned);
  return (maxima) => summarize(statistics.compute(readTable('maxima', maxima)))[entry];
}

async function main(): Promise<void> {
  const cases = [
    ['not rounded', 'none', false],
    ['simulated on own grids', 'one', false],
    ['simulated on own grids or one (the default)', 'one', true],
  ] as const;
  for (const [label, like, mayShareGrid] of cases) {
    const estimate = await learnSmooth(draw(DATA_SETS, like), mayShareGrid);
    for (const grids of like === 'none' ? (['none'] as const) : (['own', 'one'] as const)) {
      const values = indices(DATA_SETS).map((seed) => estimate(draw(seed, grids)));
      const error = standardDeviation(values) / Math.sqrt(DATA_SETS);
      console.log(`${label}; data on ${grids}: ${mean(values).toFixed(3)} ± ${error.toFixed(3)}`);
    }
  }
}

void main();
