/* The event "at least k stations" in two climates. The dependence is the same in both; only the margins move. */
import { mean } from '../../numeric/sample';
import { createRandom } from '../../random/generator';
import { assumptionNotices, lastingOf } from '../../selection/lasting';
import type { SelectionResult } from '../../selection/result';
import { option, type Notice } from '../../validation/notices';
import { noiseNotices, summarize, type Reading as Tallied } from '../joint/chances';
import { measureCases, type MeasurePlan } from '../joint/measure';
import type { Question } from '../joint/question';
import { drawMargins } from '../joint/uncertain-thresholds';
import {
  readPosterior,
  resampleByModel,
  thin,
  type SimulationOptions,
  type ThinnedDraw,
} from '../posterior-draws';
import type { Outcome } from './ratio';
import { readStation, type Reading, type StationEvent } from './station-change';

export interface NetworkChange {
  fitted: Outcome;
  plausible: Outcome[];
  /** False if a chance of 0 means only that the event was never seen. */
  isRatioKnown: boolean;
  simulations: number;
  notices: Notice[];
}

/** Sets of plausible margins, each with a value of the posterior. */
const CASES = 400;
const FEWEST_CASES_A_MODEL = 5;
/** Each of the four measurements may use this share of the years. */
const SHARE_OF_YEARS = 1 / 4;
/** If more of the cases than this never showed a possible event, the interval's ends are in doubt. */
const MOST_UNSEEN = 0.02;

const isUnseen = ({ value, resolution }: Tallied): boolean => value === 0 && resolution > 0;

export async function compareNetwork(
  result: SelectionResult,
  question: Question,
  { events, changes, atLeast }: { events: StationEvent[]; changes: [number, number]; atLeast: number },
  fittedReadings: Reading[],
  { seed, executor, signal, models: own }: SimulationOptions & { seed: number | string },
): Promise<NetworkChange> {
  const { source, columns, event, level, precision } = question;
  const posterior = readPosterior(result, own);
  const { models } = posterior;
  const maxSimulations = Math.ceil(SHARE_OF_YEARS * question.maxSimulations);
  const plan = { models, event, horizon: 1, level, seed, precision, maxSimulations, executor, signal };
  let simulations = 0;

  /** Both climates use the same streams, so that much of the noise cancels in the ratio. */
  async function measure(
    draws: readonly ThinnedDraw[],
    readingsOf: (draw: number) => Reading[],
    own: Partial<MeasurePlan> & { label: string },
  ): Promise<Tallied[][]> {
    const climates = [];
    for (const climate of [0, 1]) {
      const cases = draws.map((draw, index) => ({
        ...draw,
        gumbels: readingsOf(index).map(({ gumbels }) => gumbels[climate]),
      }));
      const measured = await measureCases(cases, [atLeast], { ...plan, ...own });
      simulations += measured.simulations;
      climates.push(measured.readings[0]);
    }
    return climates;
  }
  const moveOf = (readings: Reading[]): number => mean(readings.map(({ move }) => move));

  const draws = thin(posterior, question.draws, createRandom(seed, 'thin'));
  const summaries = (await measure(draws, () => fittedReadings, { label: 'fitted' })).map((readings) =>
    summarize(readings, level),
  );

  const random = createRandom(seed, 'margins');
  const cases = resampleByModel(draws, CASES, FEWEST_CASES_A_MODEL, random);
  const nextMargins = drawMargins(source, columns, random);
  const readings = cases.map(() => {
    const [from, to] = changes.map(nextMargins());
    return events.map((own, site) => readStation(own, from[site], to[site]));
  });
  // Each case is a ratio of its own, so it needs all of its years and not only a precise mean.
  const [from, to] = await measure(cases, (index) => readings[index], {
    label: 'uncertain',
    firstYears: maxSimulations,
  });
  const chanceIn = (tallied: Tallied): number => (isUnseen(tallied) ? tallied.resolution / 2 : tallied.value);

  const notices = summaries.flatMap((summary) =>
    noiseNotices([atLeast], [{ ...summary, isLowerRough: false }]),
  );
  if ([from, to].some((climate) => climate.filter(isUnseen).length > MOST_UNSEEN * cases.length)) {
    notices.push({
      code: 'rough-ratio',
      message:
        'Under some plausible margins the event is too rare for the years simulated, ' +
        `so the ratio's interval is rough. Raise ${option('maxSimulations')}.`,
    });
  }
  return {
    fitted: {
      from: summaries[0].probability,
      to: summaries[1].probability,
      move: moveOf(fittedReadings),
      weight: 1,
    },
    plausible: cases.map(({ weight }, index) => ({
      from: chanceIn(from[index]),
      to: chanceIn(to[index]),
      move: moveOf(readings[index]),
      weight,
    })),
    isRatioKnown: summaries.every(({ innerError }) => innerError < Infinity),
    simulations,
    notices: [...notices, ...assumptionNotices(lastingOf(result, models))],
  };
}
