// Holds the default method, at its default size, to what docs/accuracy.md claims. The seeds are not those of its benchmarks.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { indices, mean, standardDeviation, sum } from '../../src/numeric/sample';
import { buildLibrary } from '../support/build';
import { benchmarkSites as sites, drawPrior, expectClose } from '../support/spatial';

const years = 18;
const STATED_WIDTHS = { range: 0.51, smooth: 0.57, angle: 0.96, ratio: 0.47, dof: 0.44 };
let build, library, executor, classifier, trials;

beforeAll(async () => {
  build = await buildLibrary(['index', 'node/index']);
  library = build.load('index');
  executor = build.load('node/index').threadPool();
  classifier = await library.trainClassifier(sites, { years, seed: 'guard', executor });
  const models = library.paperModels();
  trials = indices(20_000).map((set) => {
    const model = models[set % models.length];
    const params = drawPrior(model, library.createRandom('guard', set));
    const maxima = library.simulate(model, params, sites, { years, seed: `guard ${set}` });
    const { probabilities } = library.classify(classifier, maxima);
    const totalOf = (wanted) =>
      sum(models.map(({ id, family }) => (family === wanted ? probabilities[id] : 0)));
    return {
      truth: model.id,
      probabilities,
      isModelRight: models.every(({ id }) => probabilities[id] <= probabilities[model.id]),
      isFamilyRight: models.every(({ family }) => totalOf(family) <= totalOf(model.family)),
    };
  });
});
afterAll(() => executor.close().then(build.remove));

const errorOf = (values) => standardDeviation(values) / Math.sqrt(values.length);

it('the classifier has its stated accuracy, to within three standard errors', () => {
  const rightModel = trials.map(({ isModelRight }) => Number(isModelRight));
  const rightFamily = trials.map(({ isFamilyRight }) => Number(isFamilyRight));
  const losses = trials.map(({ truth, probabilities }) => -Math.log(probabilities[truth]));
  expect(mean(rightModel)).toBeGreaterThan(0.627 - 3 * errorOf(rightModel));
  expect(mean(rightFamily)).toBeGreaterThan(0.89 - 3 * errorOf(rightFamily));
  expect(mean(losses)).toBeLessThan(0.765 + 3 * errorOf(losses));
});

it('in each tenth of the scale, its probabilities come true to within 0.02 and three standard errors', () => {
  const claims = trials.flatMap(({ truth, probabilities }) =>
    Object.entries<number>(probabilities).map(([id, stated]) => ({
      stated,
      gap: Number(id === truth) - stated,
    })),
  );
  for (const tenth of indices(10)) {
    const gaps = claims.filter(({ stated }) => Math.floor(10 * stated) === tenth).map(({ gap }) => gap);
    expectClose(mean(gaps), 0, 0, 0.02 + 3 * errorOf(gaps), `tenth ${tenth}`);
  }
});

it("a selection's credible intervals hold the truth, and its probabilities are as sharp as the classifier's", async () => {
  const options = { years, classifier, particles: 400, dataSets: 50, seed: 'guard', executor };
  const study = await library.simulationStudy(sites, options);
  const scores = Object.entries<any>(study.parameters);
  const error = (count) => Math.sqrt((0.95 * 0.05) / count);
  for (const [name, { coverage, count, relativeWidth }] of scores) {
    expect(coverage.value, name).toBeGreaterThan(0.95 - 3 * error(count));
    // A median of 50 widths has a standard error of about 0.04.
    expect(relativeWidth, name).toBeLessThan(STATED_WIDTHS[name] + 3 * 0.04);
  }
  const intervals = sum(scores.map(([, { count }]) => count));
  const covered = sum(scores.map(([, { coverage, count }]) => coverage.value * count));
  expectClose(covered / intervals, 0.95, 0, 3 * error(intervals));

  const gains = study.runs.map(
    ({ model, probabilities, classifierProbabilities }) =>
      probabilities[model] - classifierProbabilities[model],
  );
  expect(mean(gains)).toBeGreaterThan(-3 * errorOf(gains));
  expect(Math.min(...study.runs.map(({ effectiveSize }) => effectiveSize))).toBeGreaterThan(200);
});
