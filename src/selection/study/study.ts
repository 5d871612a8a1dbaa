import { leftToDefault, openCheckpoint } from '../../execution/checkpoint';
import { readSettings } from '../../abc/engine/options';
import { medianDistance } from '../../correlation/pairs';
import { hasLikelihood } from '../../families/look-up';
import type { Site } from '../../correlation/sites';
import { checkFunction, checkInteger, checkKeys } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { doubts, noticesOf } from '../../validation/notices';
import { VERSION } from '../../validation/version';
import { readCandidates } from '../candidates';
import { checkAgreement } from '../classifier/reuse';
import { trainClassifier } from '../classifier/train';
import { fingerprintOf } from '../fingerprint';
import type { SelectionProgress } from '../progress';
import { readRecords, RECORD_OPTIONS, type RecordOptions } from '../records';
import { storeModels, type SelectionResult } from '../result';
import { selectModel } from '../select';
import { readSelectionSettings, SELECTION_OPTIONS, storeSettings, type SelectionOptions } from '../settings';
import { findRounding } from '../statistics/rounding';
import { drawDataSet, type StudyDataSet, type StudyMargins } from './data-set';
import { studyNotices, type StudyResult } from './result';
import { scoreClic, scoreIntervals, scoreProbabilities, type StudyRun } from './scoring';
import { STUDY_STAMP } from './stored';

/** How far a simulation study has come. */
export interface StudyProgress {
  /** The data sets finished. */
  done: number;
  /** The data sets in all. */
  total: number;
  /** A rough forecast for the whole study; `null` until a data set has finished in this call. */
  secondsLeft: number | null;
  /** The report of the training, or of the selection under way. */
  selection?: SelectionProgress;
  /** The data set that has just finished, in the report that follows it. */
  run?: StudyRun;
}

/** The options of {@link simulationStudy}: those of {@link selectModel} apply to each data set. */
export interface StudyOptions extends RecordOptions, Omit<SelectionOptions, 'onProgress' | 'weights'> {
  /** The data sets in all, the models taking turns. Defaults to 30 a model, as in the paper. */
  dataSets?: number;
  /** Called after each data set, and up to ten times a second within it. */
  onProgress?: (progress: StudyProgress) => void;
}

const MOST_DATA_SETS = 100_000;

function studyMargins({ margins, like, tail }: StudyOptions): StudyMargins {
  if (margins !== 'frechet') return like === undefined ? 'gumbel' : 'own';
  if (like === undefined && tail !== 'lower') return 'frechet';
  throw new InputError(
    "margins 'frechet' leaves simulated data as it is, so it takes neither like nor tail 'lower'.",
  );
}

function toRun({ model, params }: StudyDataSet, result: SelectionResult): StudyRun {
  const { probabilities, classifier, fits, posterior, effectiveSize, simulations, stopReason } = result;
  return {
    model,
    params,
    probabilities,
    classifierProbabilities: classifier?.probabilities ?? probabilities,
    clic: Object.fromEntries(Object.entries(fits).map(([id, { clic }]) => [id, clic])),
    posterior: posterior[model],
    effectiveSize,
    simulations,
    stopReason,
    backedOff: result.notices.some(({ code }) => code === 'backed-off'),
  };
}

/**
 * The experiment of Lee et al. (2018) on any network: it simulates data sets from each model's prior, runs the whole
 * selection on each, and scores ABC, the classifier and CLIC against the truth. It shows what your stations and years
 * can tell apart. With the default summaries and few ties, one classifier serves all data sets; otherwise each learns its own.
 *
 * One seed gives one result on any executor. With `checkpoint`, the same call resumes after the last finished data set.
 *
 * @throws {@link InputError} before any long work, for what {@link selectModel} and {@link trainClassifier} refuse.
 * @example
 * ```ts
 * import { simulationStudy } from 'maxstable';
 * import { threadPool } from 'maxstable/node';
 *
 * declare const sites: number[][];
 * const study = await simulationStudy(sites, { years: 30, particles: 200, seed: 1, executor: threadPool() });
 * console.table(study.abc.misclassification);
 * ```
 */
export async function simulationStudy(sites: readonly Site[], options: StudyOptions): Promise<StudyResult> {
  const shared = SELECTION_OPTIONS.filter((name) => name !== 'weights');
  checkKeys('options', options, [...RECORD_OPTIONS, 'dataSets', ...shared]);
  const {
    years,
    like,
    coordinates,
    tail,
    dataSets,
    onProgress = () => {},
    checkpoint: store,
    ...given
  } = options;
  checkFunction('onProgress', onProgress);
  const records = { years, like, coordinates, tail };
  const stations = readRecords(sites, records);
  const candidates = readCandidates(given, medianDistance(stations.layout));
  const asked = readSelectionSettings(given, candidates.length, stations.upper.values.length);
  const margins = studyMargins(options);
  const fewest = candidates.length;
  const total = checkInteger('dataSets', dataSets ?? 30 * fewest, { min: fewest, max: MOST_DATA_SETS });
  const isRounded = findRounding(stations.upper) !== undefined;
  if (given.classifier && isRounded)
    throw new InputError(
      'like has many ties, so each simulated data set has its own, and no one classifier can serve. Leave classifier out.',
    );
  if (given.classifier) checkAgreement(given.classifier, stations, candidates);
  const fingerprint = { ...fingerprintOf(stations, candidates, asked, given.classifier), dataSets: total };
  const checkpoint = await openCheckpoint(
    store,
    fingerprint,
    given.seed,
    leftToDefault(given, SELECTION_OPTIONS),
  );
  const each = { ...given, ...checkpoint.keptDefaults };
  const settings = readSelectionSettings(each, candidates.length, stations.upper.values.length);
  const { seed } = checkpoint;

  const runs: StudyRun[] = [];
  let secondsLeft: number | null = null;
  const report = (selection: SelectionProgress): void =>
    onProgress({ done: runs.length, total, secondsLeft, selection });

  // The paper's statistics depend on each data set's own fits, and its margins on the values. Rounded data sets
  // each have their own ties.
  const canShare =
    !isRounded && settings.margins === 'ranks' && settings.statistics !== 'paper' && !each.learner;
  const { models, priors, trainingSize, executor, signal } = each;
  const training = {
    ...records,
    models,
    priors,
    statistics: settings.statistics,
    trainingSize,
    executor,
    signal,
    seed,
    onProgress: report,
  };
  const classifier =
    each.classifier ??
    (canShare ? await checkpoint.stage('classifier', () => trainClassifier(sites, training)) : undefined);

  let [computed, seconds] = [0, 0];
  async function run(index: number): Promise<StudyRun> {
    const started = performance.now();
    const dataSet = drawDataSet(stations, candidates, margins, seed, index);
    const own = { classifier, seed: `${seed}/data set ${index}`, onProgress: report };
    const result = await selectModel(dataSet.data, { ...each, ...own });
    seconds += (performance.now() - started) / 1000;
    secondsLeft = (seconds / ++computed) * (total - index - 1);
    return toRun(dataSet, result);
  }
  for (let index = 0; index < total; index++) {
    runs.push(await checkpoint.stage(`data set ${index}`, () => run(index)));
    onProgress({ done: runs.length, total, secondsLeft, run: runs[index] });
  }

  const stored = storeModels(candidates);
  const { level, sampler } = readSettings(settings.sampling);
  const fittable = candidates.filter(({ model }) => hasLikelihood(model)).map(({ model }) => model.id);
  const study: StudyResult = {
    format: STUDY_STAMP,
    version: VERSION,
    seed,
    sites: stations.data.sites,
    years: stations.upper.years,
    models: stored,
    settings: storeSettings(settings),
    sampler: sampler.name,
    runs,
    abc: scoreProbabilities(runs, stored, 'probabilities'),
    classifier: stored.length > 1 ? scoreProbabilities(runs, stored, 'classifierProbabilities') : null,
    clic: scoreClic(runs, stored),
    parameters: scoreIntervals(runs, candidates, level),
    level,
    ...doubts([
      ...[stations, checkpoint, classifier ?? {}].flatMap(noticesOf),
      ...studyNotices(runs, fittable),
    ]),
  };
  return JSON.parse(JSON.stringify(study)); // what is returned is exactly what can be stored
}
