import { openCheckpoint } from '../../execution/checkpoint';
import type { ExecutionOptions } from '../../execution/executor';
import { medianDistance } from '../../correlation/pairs';
import type { Site } from '../../correlation/sites';
import { frechetColumns } from '../../margins/columns';
import type { Seed } from '../../random/seed';
import { checkKeys } from '../../validation/checks';
import { doubts, noticesOf } from '../../validation/notices';
import { sourceOf } from '../../validation/source';
import { toRows } from '../../validation/table';
import { VERSION } from '../../validation/version';
import { MODEL_OPTIONS, readCandidates, type Candidate, type ModelOptions } from '../candidates';
import { forecastMemory } from '../memory';
import { createProblem, planStatistics, type Anchors } from '../problem';
import { stageReporter, type SelectionProgress } from '../progress';
import { readRecords, RECORD_OPTIONS, type RecordOptions } from '../records';
import { hasLikelihood } from '../../families/look-up';
import { storeModels } from '../result';
import { readSelectionSettings } from '../settings';
import { noticesOfTies } from '../statistics/rounding';
import type { StatisticSet } from '../statistics/statistics';
import { learnAndTest } from '../summaries';
import { patternOf } from './pattern';
import { priorQuantiles } from './reuse';
import { CLASSIFIER_STAMP, type Classifier } from './stored';

/** The options of {@link trainClassifier}. One of `years` and `like` is required. */
export interface ClassifierOptions extends RecordOptions, ModelOptions, ExecutionOptions {
  /** Defaults to `'multiscale'`, with networks. `'paper'` is the 68, with scores at fixed parameters and stepwise regressions. */
  statistics?: StatisticSet;
  /** The simulated data sets to learn from. The default and the limit are those of {@link selectModel}. */
  trainingSize?: number;
  /** Defaults to a fresh seed, which the classifier keeps. */
  seed?: Seed;
  /** Called in the stages `'simulating'` and `'learning'`. */
  onProgress?: (progress: SelectionProgress) => void;
}

const KEYS = ['statistics', 'trainingSize', 'seed', 'onProgress', 'executor', 'signal'];

/** The priors' medians, but for the ratio: at 1, the score in the angle would be 0. A user's own model has no anchor, nor has one without a likelihood. */
export function fixedAnchors(candidates: readonly Candidate[]): Anchors {
  const stored = storeModels(candidates);
  const anchors = candidates
    .filter(({ model }, index) => !stored[index].custom && hasLikelihood(model))
    .map(({ model, prior }) => [
      model.id,
      Object.fromEntries(
        Object.keys(prior).map((name) => [name, prior[name].quantile(name === 'ratio' ? 0.6 : 0.5)]),
      ),
    ]);
  return Object.fromEntries(anchors);
}

/**
 * Learns once to tell the models apart at a network of stations, from data simulated under their priors. Then
 * {@link classify} answers at once for any data there, and `selectModel(data, { classifier })` skips its training.
 * One seed gives one classifier, on any executor. Save it with `JSON.stringify`.
 *
 * @throws {@link InputError} before any long work, for the same sites, data and options as {@link selectModel} refuses,
 * or if neither `years` nor `like` is given.
 * @example
 * ```ts
 * import { classify, trainClassifier } from 'maxstable';
 * import { threadPool } from 'maxstable/node';
 *
 * declare const sites: number[][], maxima: number[][];
 * const classifier = await trainClassifier(sites, { like: maxima, seed: 1, executor: threadPool() });
 * console.log(classify(classifier, maxima).probabilities);
 * ```
 */
export async function trainClassifier(
  sites: readonly Site[],
  options: ClassifierOptions,
): Promise<Classifier> {
  checkKeys('options', options, [...RECORD_OPTIONS, ...KEYS, ...MODEL_OPTIONS]);
  const { statistics, trainingSize, onProgress, executor, signal } = options;
  const stations = readRecords(sites, options);
  const { data, layout, upper } = stations;
  const candidates = readCandidates(options, medianDistance(layout));
  const settings = readSelectionSettings(
    { statistics, trainingSize, onProgress, executor, signal },
    candidates.length,
    upper.values.length,
  );
  if (executor) for (const { model } of candidates) sourceOf(`The model "${model.id}"`, model);
  executor?.makeRoom?.(forecastMemory(upper, candidates.length, settings));

  const pattern = patternOf(upper);
  const template = frechetColumns(pattern, 'ranks').frechet;
  const anchors = settings.statistics === 'paper' ? fixedAnchors(candidates) : {};
  const plan = planStatistics(settings.statistics, { layout, template, margins: 'ranks' }, anchors);
  const checkpoint = await openCheckpoint(undefined, {}, options.seed);
  const run = { checkpoint, execution: { executor, signal }, reporter: stageReporter(onProgress) };
  const spatial = createProblem(candidates, plan);
  const { learned, classifier: tested } = await learnAndTest(spatial, settings, run);
  const ties = spatial.isRounded ? [] : noticesOfTies(upper);

  const classifier: Classifier = {
    format: CLASSIFIER_STAMP,
    version: VERSION,
    seed: checkpoint.seed,
    sites: data.sites,
    coordinates: data.coordinates,
    planarSites: Array.from(layout.x, (x, site) => [x, layout.y[site]]),
    tail: data.tail,
    pattern: toRows(pattern),
    models: storeModels(candidates),
    priorQuantiles: candidates.map(({ prior }) => priorQuantiles(prior)),
    statistics: settings.statistics,
    anchors,
    trainingSize: settings.trainingSize,
    learned,
    averages: tested && { training: tested.training, test: tested.test },
    ...doubts([...noticesOf(stations), ...ties, ...noticesOf(learned)]),
  };
  return JSON.parse(JSON.stringify(classifier)); // what is returned is exactly what can be stored
}
