import {
  brownResnick,
  extremalT,
  fitPairwise,
  matern,
  pairwiseLogLik,
  paperModels,
  poweredExponential,
  simulate,
  simulateTrainingSet,
  stepwiseLearner,
  stepwiseMultinomial,
  type LearningData,
  type TrainingSet,
} from '../src';
import { indices, mean, sum } from '../src/numeric/sample';
import { benchmarkParams, timeDraw } from './draw';
import { learnedProblem, statisticsProblem } from './problem';
import { benchmarkSites, formatTime, randomSites, runPeer, time, timeInTurns, timeOnce } from './timing';

export type Row = Record<string, string | number>;

const YEARS = 18;
const FITTED_SETS = 5;
/** The most that our likelihood takes. */
const LARGEST_DOF = 10_000;

export function compared(work: string, ours: number, peer?: number): Row {
  return {
    work,
    ours: formatTime(ours),
    ...(peer && { peer: formatTime(peer), ratio: Number((peer / ours).toFixed(1)) }),
  };
}

export function benchmarkData(
  sites = benchmarkSites,
  years = YEARS,
): { sites: number[][]; maxima: number[][] } {
  return { sites, maxima: simulate(brownResnick, { range: 3, smooth: 1 }, sites, { years, seed: 1 }) };
}

function peerTimer(withPeer: boolean, task: string, sites: number[][]): (() => number) | undefined {
  return withPeer ? () => runPeer(task, sites)[0] : undefined;
}

export function simulateRows(withPeer: boolean): Row[] {
  return [benchmarkSites, randomSites(100)].flatMap((sites) =>
    paperModels().map((model) => {
      const work = (seed: number): unknown =>
        simulate(model, benchmarkParams(model.parameters, seed) as never, sites, { years: YEARS, seed });
      return compared(
        `${model.id}, ${sites.length} sites`,
        ...timeInTurns(() => time(work), peerTimer(withPeer, model.id, sites)),
      );
    }),
  );
}

/** The peer only simulates Brown-Resnick. From 30,000 training sets on, the networks have their full width. */
export async function drawRows(withPeer: boolean): Promise<Row[]> {
  const data = benchmarkData();
  const problems = {
    "the paper's statistics and regressions": await learnedProblem(data, { statistics: 'paper' }),
    'the default statistics and networks': await learnedProblem(data, { trainingSize: 30_000 }),
  };
  return Object.entries(problems).map(([work, problem]) =>
    compared(work, ...timeInTurns(() => timeDraw(problem), peerTimer(withPeer, 'brown-resnick', data.sites))),
  );
}

/** Both estimates are scored by one function: where the peer's search runs away, its own likelihood overflows. */
export function fitRows(withPeer: boolean): Row[] {
  const sites = benchmarkSites;
  return [matern, poweredExponential].map((correlation) => {
    const model = extremalT(correlation);
    const trials = indices(FITTED_SETS).map((seed) => {
      const data = simulate(model, { range: 3, smooth: 1, dof: 2.3 }, sites, { years: YEARS, seed });
      const fit = (): number => fitPairwise(model, sites, data, { fixed: { angle: 0, ratio: 1 } }).logLik;
      if (!withPeer) return { ours: time(fit), peer: 0, gain: '' };
      const coordinates = [0, 1].map((axis) => sites.map((site) => site[axis]));
      const [peer, range, smooth, dof] = runPeer(`fit-${model.id}`, [...coordinates, ...data]);
      const gain =
        smooth > correlation.maxSmooth || dof > LARGEST_DOF
          ? 'ran away'
          : (fit() - pairwiseLogLik(model, { range, smooth, dof }, sites, data)).toFixed(2);
      return { ours: time(fit), peer, gain };
    });
    const row = compared(
      `fitPairwise, ${model.id}`,
      mean(trials.map(({ ours }) => ours)),
      mean(trials.map(({ peer }) => peer)) || undefined,
    );
    return withPeer
      ? { ...row, "log-likelihood above the peer's": trials.map(({ gain }) => gain).join(', ') }
      : row;
  });
}

function rowsOf({ statistics, observed }: TrainingSet, first: number, count: number): number[][] {
  const width = observed.length;
  return indices(count).map((row) =>
    Array.from(statistics.subarray((first + row) * width, (first + row + 1) * width)),
  );
}

/** On the paper's training set. Our times are for whole selections, and the peer's for one fit or one selection. */
export async function regressionRows(withPeer: boolean): Promise<Row[]> {
  const { problem, names } = statisticsProblem(benchmarkData(), 'paper');
  const training = await simulateTrainingSet(problem, { seed: 1, size: 10_000 });
  const { models, rowsPerModel } = training;
  const x = rowsOf(training, 0, models.length * rowsPerModel);
  const labels = x.map((_, row) => Math.floor(row / rowsPerModel));
  const multinomial = await timeOnce(() => stepwiseMultinomial(x, labels, { names }));

  const regressions = models.map(({ scales, values }, model) => {
    const rows = rowsOf(training, model * rowsPerModel, rowsPerModel);
    const data: LearningData = {
      rows: rowsPerModel,
      columns: names.length,
      values: Float64Array.from(rows.flat()),
      names,
      seed: '',
    };
    const responses = scales.map((scale, parameter) =>
      Float64Array.from(rows, (_, row) =>
        (scale === 'log' ? Math.log : Number)(values[row * scales.length + parameter]),
      ),
    );
    return { rows, data, responses };
  });
  const linear = await timeOnce(() =>
    regressions.map(({ data, responses }) => stepwiseLearner.regress(data, responses)),
  );

  const peer = (task: string, y: ArrayLike<number>, rows: number[][]): number | undefined =>
    withPeer
      ? runPeer(
          task,
          rows.map((row, index) => [y[index], ...row]),
        )[0]
      : undefined;
  const count = sum(regressions.map(({ responses }) => responses.length));
  return [
    compared(
      `multinomial selection, ${x.length} x ${names.length}`,
      multinomial,
      peer('multinom', labels, x),
    ),
    compared(
      `${count} linear selections`,
      linear,
      peer('step', regressions[0].responses[0], regressions[0].rows),
    ),
  ];
}
