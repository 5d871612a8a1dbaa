import { resolveSeed } from '../../random/seed';
import { MARGIN_OPTIONS, type MarginOptions } from '../../stations/margin-types';
import { signOf } from '../../stations/tail';
import { checkInteger, checkKeys } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { doubts, option, type Doubts, type Notice } from '../../validation/notices';
import {
  describeClimate,
  readClimate,
  type ChosenClimate,
  type Climate,
  type ClimateChoice,
} from '../climate';
import { gumbelOf, readReturnPeriod } from '../common';
import { readQuestion, type ExceedanceOptions } from '../joint/question';
import { plausibleMargins } from '../levels/predictive';
import { SIMULATION_OPTIONS } from '../posterior-draws';
import { isResult, readResultSource, readSource, type Source, type StationSource } from '../source';
import { compareNetwork } from './network-change';
import { outcomeOf, readStation, summarizeChange, type Change, type StationEvent } from './station-change';

const EVENT_OPTIONS = ['thresholds', 'stations', 'level', 'precision', 'maxSimulations', 'draws'] as const;

/** Options of {@link compareClimates}. Give `thresholds`, `returnPeriod` or both. */
export interface CompareOptions
  extends MarginOptions, Pick<ExceedanceOptions, (typeof EVENT_OPTIONS | typeof SIMULATION_OPTIONS)[number]> {
  /** The first climate: a year, or `{ covariateValue }`. */
  from: number | ClimateChoice;
  /** The second. Default: the last year on record. */
  to?: number | ClimateChoice;
  /** Of the level whose move is given. Without `thresholds`, the event is to pass that level of the first climate. */
  returnPeriod?: number;
  /** How many of the stations must exceed in one year. Default: all of them. */
  atLeast?: number;
}

/** What has changed at one station. */
export interface StationChange extends Change {
  /** The station's id. */
  id: string;
  /** Its name. */
  name: string;
  /** The event is to pass this, in the data's unit. */
  threshold: number;
  /** The level that `levelChange` is about, in each climate. */
  returnLevel: { from: number; to: number };
}

/** The answer of {@link compareClimates}: what has changed for the event "at least so many stations". */
export interface ClimateComparison extends Change, Doubts {
  /** The first climate. */
  from: Climate;
  /** The second. */
  to: Climate;
  /** The number of stations that must exceed. */
  atLeast: number;
  /** The same comparison for each station by itself. */
  stations: StationChange[];
  /** `null` if only thresholds were given. */
  returnPeriod: number | null;
  /** Of the intervals. */
  level: number;
  /** The data's unit. */
  unit: string;
  /** The seed that repeats the answer. */
  seed: number | string;
  /** The years simulated; none for one station. */
  simulations: number;
}

function readEnd(source: Source, name: 'from' | 'to', end: CompareOptions['to']): ChosenClimate {
  if (name === 'to' && end === undefined) return readClimate(source, {});
  const expected = 'a year, or an object such as { covariateValue: 1.5 }';
  if (Number.isFinite(end)) return readClimate(source, { year: end as number });
  if (typeof end !== 'object' || end === null) refuse(name, expected, end);
  checkKeys(name, end, ['year', 'covariateValue']);
  if ((end.year ?? end.covariateValue) === undefined) refuse(name, expected, end);
  return readClimate(source, end, `${name}.`);
}

function noticesOfEnds({ probability, ratio }: Change, climates: Climate[]): Notice[] {
  const impossible = [probability.from, probability.to].flatMap(({ estimate }, end) =>
    estimate === 0 ? describeClimate(climates[end]) : [],
  );
  if (impossible.length === 0 || (impossible.length === 1 && ratio.estimate === null)) return [];
  return [
    {
      code: 'beyond-end-point',
      message:
        'The event lies beyond the end point of the fitted margins in ' +
        `the climate of ${impossible.join(' and of ')}, so the ratio ` +
        `${ratio.estimate === null ? 'has no estimate' : `is ${ratio.estimate}`}. ` +
        'An end point is very uncertain: go by the interval.',
    },
  ];
}

/**
 * How many times likelier an event has become between two climates, and how far the return level has moved: for each
 * station, and for "at least so many stations in one year". The margins follow their trend, and the dependence is taken
 * to stay as it is. It describes the change, and says nothing of its cause.
 *
 * Estimates are at the fitted margins. Intervals span the errors of the margins, the trend's among them, and the
 * posterior of models and parameters.
 *
 * @param source - The result of `selectModel`. For one station, station data will do.
 * @throws {@link InputError} if there is no trend, a year lacks its covariate, or a station is unknown.
 * @example
 * ```ts
 * import { compareClimates, type SelectionResult } from 'maxstable';
 *
 * declare const result: SelectionResult; // selected with a trend
 * const { ratio, levelChange, stations } = await compareClimates(result, { thresholds: 40, atLeast: 6, from: 1950, to: 2020 });
 * console.log(ratio, levelChange, stations[0].ratio);
 * ```
 */
export async function compareClimates(
  source: StationSource,
  options: CompareOptions,
): Promise<ClimateComparison> {
  const known = [
    'from',
    'to',
    'returnPeriod',
    'atLeast',
    ...EVENT_OPTIONS,
    ...MARGIN_OPTIONS,
    ...SIMULATION_OPTIONS,
  ];
  checkKeys('options', options, known);
  const network = isResult(source) ? readResultSource(source, options) : readSource(source, options);
  const [from, to] = [readEnd(network, 'from', options.from), readEnd(network, 'to', options.to)];
  const returnPeriod = options.returnPeriod === undefined ? null : readReturnPeriod(options.returnPeriod);
  const hasThresholds = options.thresholds !== undefined;
  const question = readQuestion(
    network,
    from,
    hasThresholds ? { ...options, returnPeriod: undefined } : options,
  );
  const { columns, level } = question;
  const atLeast = checkInteger('atLeast', options.atLeast ?? columns.length, { min: 1, max: columns.length });
  const seed = resolveSeed(options.seed);
  if (columns.length > 1 && !isResult(source)) {
    throw new InputError(
      'An event at several stations depends on their dependence, so it needs the result of selectModel. ' +
        `For station data, name one station in ${option('stations')}.`,
    );
  }

  const { data } = network;
  const sign = signOf(data);
  const events = question.stations.map(({ threshold }): StationEvent => ({
    threshold: hasThresholds ? sign * threshold : undefined,
    gumbel: returnPeriod === null ? undefined : gumbelOf(returnPeriod),
  }));
  const fitted = columns.map((site, index) =>
    readStation(events[index], from.margins[site], to.margins[site]),
  );
  const drawsAt = plausibleMargins(network);
  const changes = columns.map((site, index) => {
    const later = drawsAt(site, to.change);
    const plausible = drawsAt(site, from.change).map((margin, draw) =>
      outcomeOf(readStation(events[index], margin, later[draw])),
    );
    return summarizeChange(outcomeOf(fitted[index]), plausible, { level, sign });
  });

  const event = { events, changes: [from.change, to.change] as [number, number], atLeast };
  const joint =
    isResult(source) && columns.length > 1
      ? await compareNetwork(source, question, event, fitted, { ...options, seed })
      : undefined;
  const change = joint
    ? summarizeChange(joint.fitted, joint.plausible, { level, sign, isRatioKnown: joint.isRatioKnown })
    : changes[0];
  const climates = [from.climate!, to.climate!];
  return {
    from: climates[0],
    to: climates[1],
    atLeast,
    ...change,
    stations: columns.map((site, index) => ({
      id: data.ids[site],
      name: data.names[site],
      threshold: question.stations[index].threshold,
      ...changes[index],
      returnLevel: {
        from: sign * fitted[index].level,
        to: sign * (fitted[index].level + fitted[index].move),
      },
    })),
    returnPeriod,
    level,
    unit: data.unit,
    seed,
    simulations: joint?.simulations ?? 0,
    ...doubts([
      ...from.notices,
      ...to.notices,
      ...network.notices,
      ...(joint?.isRatioKnown === false ? [] : noticesOfEnds(change, climates)),
      ...(joint?.notices ?? []),
    ]),
  };
}
