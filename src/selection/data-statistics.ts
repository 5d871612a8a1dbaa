import { medianDistance } from '../correlation/pairs';
import type { ExecutionOptions } from '../execution/executor';
import { hasLikelihood } from '../families/look-up';
import { frechetColumns, MARGINS, type Margins } from '../margins/columns';
import type { StationData } from '../stations/data';
import { readStations } from '../stations/stations';
import { checkChoice, checkKeys } from '../validation/checks';
import { doubts, noticesOf, type Notice } from '../validation/notices';
import { readCandidates, type ModelOptions } from './candidates';
import { fitModels } from './fits';
import { createStatistics, planStatistics, type Anchors } from './problem';
import { STATISTIC_SETS, type StatisticSet } from './statistics/statistics';

/** The fits' starting points are random, and one data set should give one answer. */
const FIT_SEED = 1;

/** The options of {@link dataStatistics}. */
export interface StatisticsOptions extends Pick<ModelOptions, 'models'>, ExecutionOptions {
  /** Defaults to `'paper'`. */
  statistics?: StatisticSet;
  /** How the data reaches unit Frechet. Defaults to the paper's `'gev'` for its statistics, and otherwise to `'ranks'`. */
  margins?: Margins;
  /** By model id, the parameters at which the paper's scores are taken. Defaults to the data's own pairwise fits, where they are near 0. */
  anchors?: Record<string, Record<string, number>>;
}

/** The statistics of one data set. */
export interface DataStatistics {
  /** Each statistic by its name, in their order. */
  values: Record<string, number>;
  /** The parameters at which the scores were taken. Pass them on to compare another data set. */
  anchors: Record<string, Record<string, number>>;
  /** Reasons to doubt the margins or the fits. */
  warnings: string[];
  /** The same with codes. */
  notices: Notice[];
}

/**
 * The statistics that a selection learns from. By default they are the 68 of Lee et al. (2018): 44 indicators of
 * dependence, and the composite scores of the five models. A small network has fewer.
 *
 * @throws {@link InputError} for the data that {@link selectModel} refuses, a bad option, or an anchor of no model given.
 * @example
 * ```ts
 * import { dataStatistics, type StationData } from 'maxstable';
 *
 * declare const observed: StationData, other: StationData;
 * const { values, anchors } = await dataStatistics(observed);
 * console.log(values['madogram mean 1'], (await dataStatistics(other, { anchors })).values);
 * ```
 */
export async function dataStatistics(
  data: StationData,
  options: StatisticsOptions = {},
): Promise<DataStatistics> {
  checkKeys('options', options, ['statistics', 'margins', 'anchors', 'models', 'executor', 'signal']);
  const set = checkChoice('statistics', options.statistics ?? 'paper', STATISTIC_SETS);
  const margins = checkChoice('margins', options.margins ?? (set === 'paper' ? 'gev' : 'ranks'), MARGINS);
  const stations = readStations(data);
  const { layout, upper } = stations;
  const models = readCandidates({ models: options.models }, medianDistance(layout)).map(({ model }) => model);
  const observed = frechetColumns(upper, margins, stations.data.ids);
  const notices = [stations, observed].flatMap(noticesOf);

  let anchors: Anchors = {};
  if (options.anchors !== undefined) {
    checkKeys(
      'anchors',
      options.anchors,
      set === 'paper' ? models.filter(hasLikelihood).map(({ id }) => id) : [],
    );
    anchors = options.anchors;
  } else if (set === 'paper') {
    const fitted = await fitModels(models, layout, observed.frechet, FIT_SEED, {
      executor: options.executor,
      signal: options.signal,
    });
    anchors = Object.fromEntries(Object.entries(fitted.fits).map(([id, { params }]) => [id, params]));
    notices.push(...noticesOf(fitted));
  }
  const plan = planStatistics(set, { layout, template: observed.frechet, margins }, anchors);
  const { names, compute } = createStatistics(models, plan, 'exact');
  const values = compute(observed.frechet);
  return {
    values: Object.fromEntries(names.map((name, index) => [name, values[index]])),
    anchors,
    ...doubts(notices),
  };
}
