import { leftToDefault, openCheckpoint } from '../execution/checkpoint';
import { medianDistance } from '../correlation/pairs';
import { checkKeys } from '../validation/checks';
import { stampOf } from '../validation/format';
import { doubts, noticesOf } from '../validation/notices';
import { sourceOf } from '../validation/source';
import type { Columns } from '../validation/table';
import { VERSION } from '../validation/version';
import { readCandidates } from './candidates';
import { borrowSummaries, checkAgreement } from './classifier/reuse';
import { openClassifier } from './classifier/stored';
import type { StationData } from '../stations/data';
import { fingerprintOf } from './fingerprint';
import { fitModels } from './fits';
import { observe } from './observed';
import { forecastMemory } from './memory';
import { createProblem, planStatistics } from './problem';
import { stageReporter } from './progress';
import { RESULT_FORMAT } from './open-result';
import { totalsByFamily } from './ranking';
import { storeModels, type SelectionResult } from './result';
import {
  readSelectionSettings,
  SELECTION_OPTIONS,
  storeSettings,
  type SelectionOptions,
  type Settings,
} from './settings';
import { samplePosterior } from './sampling/stage';
import { fitStationMargins } from '../stations/fit-margins';
import { readStations } from '../stations/stations';
import { noticesOfTies } from './statistics/rounding';
import { disagreementNotices, extrapolationNotices, learnAndTest, linearRegressions } from './summaries';

/**
 * Finds which dependence model explains yearly maxima at a network of stations, and with what parameters, by the
 * method of Lee, Hainy, McKeone, Drovandi and Pettitt (2018). It simulates data from each model's prior, learns from
 * them summaries that predict the model and its parameters, and runs sequential ABC on those summaries. By
 * default the summaries are neural networks on more statistics than the paper's; {@link paperSettings} restores those.
 *
 * One seed gives one result, on any executor and after any resumption from `checkpoint`. The result's `intervals` say
 * how far another seed could move each probability. If they omit the noise of training, a notice says so.
 *
 * @throws {@link InputError} before any long work, if the data or an option is unusable: under 3 stations or 5 values
 * a station, over 1,000 stations or years, coincident sites, a constant station, or a closure that cannot reach the
 * executor.
 * @example
 * ```ts
 * import { selectModel } from 'maxstable';
 * import { threadPool } from 'maxstable/node';
 *
 * declare const sites: number[][], maxima: number[][];
 * const result = await selectModel({ sites, maxima }, { seed: 1, executor: threadPool() });
 * console.log(result.probabilities, result.posterior['brown-resnick'], result.warnings);
 * ```
 */
export async function selectModel(
  data: StationData,
  options: SelectionOptions = {},
): Promise<SelectionResult> {
  checkKeys('options', options, SELECTION_OPTIONS);
  const stations = readStations(data);
  const { layout, upper } = stations;
  const candidates = readCandidates(options, medianDistance(layout));
  const models = candidates.map(({ model }) => model);
  const readWith = (kept = {}): Settings =>
    readSelectionSettings({ ...options, ...kept }, candidates.length, upper.values.length);
  const asked = readWith();
  const { classifier: given } = options;
  if (given) checkAgreement(given, stations, candidates);
  const execution = { executor: options.executor, signal: options.signal };
  if (options.executor) {
    for (const model of models) sourceOf(`The model "${model.id}"`, model);
    sourceOf('The learner', asked.learner);
  }
  // Before a checkpoint is written, so that a mended covariate is not refused as another run's.
  const fitted = fitStationMargins(stations, asked);
  const checkpoint = await openCheckpoint(
    options.checkpoint,
    fingerprintOf(stations, candidates, asked, given),
    options.seed,
    leftToDefault(options, SELECTION_OPTIONS),
  );
  const settings = readWith(checkpoint.keptDefaults);
  options.executor?.makeRoom?.(forecastMemory(upper, models.length, settings));

  const { gev, template, detrending, notices: ofMargins } = observe(stations, fitted, settings.margins);
  const frame = { layout, template, margins: settings.margins };
  let plan = { ...planStatistics(settings.statistics, frame, given?.anchors), detrending };
  const reporter = stageReporter(options.onProgress);

  reporter.begin('fitting');
  const fitOn = (stage: string, frechet: Columns): ReturnType<typeof fitModels> =>
    checkpoint.stage(stage, () => fitModels(models, layout, frechet, checkpoint.seed, execution));
  const reported = await fitOn('fits', settings.margins === 'ranks' ? gev : template);
  let anchored = reported;
  if (plan.statistics === 'paper' && !given) {
    if (settings.margins === 'ranks') anchored = await fitOn('anchors', template);
    const anchors = Object.entries(anchored.fits).map(([id, fit]) => [id, fit.params]);
    plan = { ...plan, anchors: Object.fromEntries(anchors) };
  }

  const spatial = createProblem(candidates, plan, given && openClassifier(given).statistics);
  const run = { checkpoint, execution, reporter };
  const learnedFirst = await checkpoint.stage('summaries', () =>
    given ? borrowSummaries(given, spatial, settings, run) : learnAndTest(spatial, settings, run),
  );
  const { summaries, posterior } = await samplePosterior(learnedFirst, {
    spatial,
    settings,
    run,
    mayTrain: !given,
  });
  const { learned, classifier } = summaries;

  const notices = [
    ...[stations, checkpoint].flatMap(noticesOf),
    ...(spatial.isRounded ? [] : noticesOfTies(upper)),
    ...ofMargins,
    ...[reported, anchored, learned, posterior].flatMap(noticesOf),
    ...extrapolationNotices(learned, spatial),
    ...disagreementNotices(posterior.probabilities, classifier),
  ];
  const stored = storeModels(candidates);
  const result: SelectionResult = {
    format: stampOf(RESULT_FORMAT) as SelectionResult['format'],
    version: VERSION,
    ...posterior,
    families: totalsByFamily(stored, posterior.probabilities),
    ...doubts(notices),
    fits: reported.fits,
    classifier,
    regressions: linearRegressions(learned),
    statistics: learned.columns.map((column) => learned.names[column]),
    ...fitted,
    models: stored,
    // A checkpoint of a release without adjustment goes on without it.
    settings: {
      ...storeSettings(settings),
      ...(!posterior.unadjustedPosterior && { adjustment: undefined }),
    },
    data: stations.data,
    projection: stations.projection,
    planarSites: Array.from(layout.x, (x, site) => [x, layout.y[site]]),
  };
  return JSON.parse(JSON.stringify(result)); // what is returned is exactly what can be stored
}
