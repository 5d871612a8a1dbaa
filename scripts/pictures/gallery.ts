// The pictures of docs/gallery.md, which are also the snapshots of test/plot/gallery.test.ts. They are drawn from stored
// numbers, so that they change when a figure does, and not when the sampler does.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  checkFit,
  classify,
  createRandom,
  fitMargins,
  jointExceedanceCurve,
  paperModels,
  readResult,
  returnLevels,
  simulate,
  trainClassifier,
  type SelectionResult,
} from '../../src';
import { drawParams } from '../../bench/priors';
import { indices } from '../../src/numeric/sample';
import * as plot from '../../src/plot';

const FOLDER = join(__dirname, '../../test/fixtures/irish-wind');
const INPUTS = join(FOLDER, 'figure-inputs.json');

export const galleryResult = (): SelectionResult =>
  readResult(readFileSync(join(FOLDER, 'result.json'), 'utf8'));

export function withTrend(result: SelectionResult): SelectionResult {
  const shared = { trend: 'proportional', shape: 'shared' } as const;
  const { margins, trend, shape } = fitMargins(result, shared);
  return { ...result, margins, trend, shape, settings: { ...result.settings, ...shared } };
}

/** By the classifier alone, since a study with the sampler takes many minutes. */
async function smallStudy({
  planarSites: sites,
  data,
  models,
}: SelectionResult): Promise<plot.StudyProbabilities> {
  const years = data.years.length;
  const classifier = await trainClassifier(sites, { years, trainingSize: 20_000, seed: 1 });
  const random = createRandom(1, 'gallery');
  const runs = paperModels().flatMap((model) => {
    return indices(30).map((run) => {
      const params = drawParams(model, sites, random);
      const maxima = simulate(model, params, sites, { years, seed: `${model.id} ${run}` });
      return { model: model.id, probabilities: classify(classifier, maxima).probabilities };
    });
  });
  return { models: models.map(({ id, label }) => ({ id, label })), runs };
}

async function computeInputs() {
  const result = galleryResult();
  return {
    checks: await checkFit(result, { draws: 2000 }),
    curve: await jointExceedanceCurve(result, { returnPeriod: 50, precision: 0.03, seed: 1 }),
    levels: returnLevels(result, { returnPeriod: 50 }),
    study: await smallStudy(result),
  };
}

export async function storeInputs(): Promise<void> {
  const round = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(5)) : value;
  writeFileSync(INPUTS, JSON.stringify(await computeInputs(), round));
}

export const galleryInputs = (): Awaited<ReturnType<typeof computeInputs>> =>
  JSON.parse(readFileSync(INPUTS, 'utf8'));

/** SVG text by the name of the function that draws it. */
export function galleryPictures(): Record<string, string> {
  const result = galleryResult();
  const { checks, curve, levels, study } = galleryInputs();
  return {
    plotStations: plot.plotStations(result),
    plotMargins: plot.plotMargins(result),
    plotQuantiles: plot.plotQuantiles(result, checks, { columns: 4 }),
    plotTrend: plot.plotTrend(withTrend(result)),
    plotProbabilities: plot.plotProbabilities(result),
    plotPosterior: plot.plotPosterior(result),
    plotExtremalCoefficients: plot.plotExtremalCoefficients(result, { columns: 2 }),
    plotAnisotropy: plot.plotAnisotropy(result),
    plotField: plot.plotField(result),
    plotLevelwise: plot.plotLevelwise(result, checks),
    plotPredictive: plot.plotPredictive(result, checks),
    plotStationMisfit: plot.plotStationMisfit(result, checks),
    plotJointExceedance: plot.plotJointExceedance(curve),
    plotReturnLevels: plot.plotReturnLevels(result, levels),
    plotStudy: plot.plotStudy(study, { columns: 2 }),
  };
}
