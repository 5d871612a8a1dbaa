import { paperSettings, selectModel, simulate, brownResnick, smcAbc, type SelectionOptions } from '../src';
import { threadPool } from '../src/node';
import { timeDraw } from './draw';
import { learnedProblem, statisticsProblem } from './problem';
import { benchmarkData, type Row } from './stages';
import { benchmarkSites, formatTime, randomSites, time, timeOnce } from './timing';

/** Seconds by stage. The threads have started and warmed up on a small run, as they soon do in any real one. */
async function timeStages(workers: number, options: SelectionOptions): Promise<Record<string, number>> {
  const { sites, maxima } = benchmarkData();
  const data = { sites, maxima: maxima.map((row) => row.map(Math.log)) };
  const executor = threadPool({ workers });
  await selectModel(data, {
    ...options,
    trainingSize: 2000,
    particles: 100,
    maxRounds: 1,
    seed: 0,
    executor,
  });
  const starts = new Map<string, number>();
  const onProgress = ({ stage }: { stage: string }): void =>
    void (starts.has(stage) || starts.set(stage, performance.now()));
  const whole = await timeOnce(() => selectModel(data, { ...options, seed: 1, executor, onProgress }));
  const moments = [...starts.values(), performance.now()];
  await executor.close();
  const stages = [...starts.keys()].map((stage, index) => [
    stage,
    (moments[index + 1] - moments[index]) / 1000,
  ]);
  return { ...Object.fromEntries(stages), whole };
}

export async function workerRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [settings, options] of Object.entries({ paper: paperSettings, default: {} })) {
    const [one, two] = [await timeStages(1, options), await timeStages(2, options)];
    for (const stage in one) {
      const ratio = Number((one[stage] / two[stage]).toFixed(2));
      rows.push({
        settings,
        stage,
        'one worker': formatTime(one[stage]),
        two: formatTime(two[stage]),
        ratio,
      });
    }
  }
  return rows;
}

function sizeRow(sites: number[][], years: number): Row {
  const data = benchmarkData(sites, years);
  const [paper, extended] = (['paper', 'extended'] as const).map((set) => {
    const { observed, summarize } = statisticsProblem(data, set).problem;
    return formatTime(time(() => summarize!(observed)));
  });
  const { problem } = statisticsProblem(data, 'extended');
  const simulation = formatTime(timeDraw({ ...problem, summarize: () => [] }));
  const alone = formatTime(
    time((seed) => simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years, seed })),
  );
  return {
    size: `${sites.length} sites, ${years} years`,
    'Brown-Resnick': alone,
    'mean model': simulation,
    paper,
    extended,
  };
}

async function particleRows(): Promise<Row[]> {
  const problem = await learnedProblem(benchmarkData(), { statistics: 'paper' });
  const rows: Row[] = [];
  for (const particles of [500, 5000]) {
    let [simulations, stored] = [0, 0];
    const seconds = await timeOnce(async () => {
      const result = await smcAbc(problem, { particles, maxRounds: 3, sampler: 'importance', seed: 1 });
      [simulations, stored] = [result.simulations, JSON.stringify(result).length];
    });
    rows.push({
      size: `${particles} particles, 3 rounds`,
      time: formatTime(seconds),
      simulations,
      'result kB': Math.round(stored / 1000),
    });
  }
  return rows;
}

/** Ten times the years, the sites and the particles. */
export async function scaleRows(): Promise<Row[]> {
  console.table([sizeRow(benchmarkSites, 18), sizeRow(benchmarkSites, 180), sizeRow(randomSites(240), 18)]);
  return particleRows();
}
