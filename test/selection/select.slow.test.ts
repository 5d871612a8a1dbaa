import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildLibrary } from '../support/build';
import { benchmarkSites as sites, expectClose } from '../support/spatial';

let build, library, executor;
beforeAll(async () => {
  build = await buildLibrary(['index', 'node/index']);
  library = build.load('index');
  executor = build.load('node/index').threadPool();
});
afterAll(() => executor.close().then(build.remove));

const moderate = { trainingSize: 30_000, particles: 600, seed: 1 };
// At a ratio near 1 the angle would mean nothing, and could not be recovered.
const truth = { range: 3, smooth: 1, angle: 0.7, ratio: 4 };
/** On the prior's scale. Fixed, so that a vague posterior cannot excuse its own error; default.slow.test.ts holds the coverage. */
const MOST_ERROR = { range: Math.log(2), smooth: 0.3, angle: 0.2, ratio: Math.log(2) };
const gumbel = (seed) =>
  library.simulate(library.brownResnick, truth, sites, { years: 18, seed }).map((row) => row.map(Math.log));

it("with paperSettings, the classifier's test matrix is within 0.04 of the paper's", async () => {
  // Lee et al. (2018), appendix: average posterior model probabilities on test data, and Brown-Resnick's medians.
  const published = [
    [0.35, 0.34, 0.16, 0.09, 0.06],
    [0.33, 0.38, 0.17, 0.06, 0.06],
    [0.16, 0.15, 0.55, 0.07, 0.06],
    [0.09, 0.06, 0.06, 0.41, 0.37],
    [0.06, 0.06, 0.06, 0.37, 0.45],
  ];
  const medians = { range: 8.98, smooth: 0.51, angle: 0.34 * Math.PI, ratio: 3.55 };
  const maxima = library
    .simulate(library.brownResnick, medians, sites, { years: 18, seed: 1 })
    .map((row) => row.map(Math.log));
  const options = { ...library.paperSettings, seed: 1, particles: 100, maxRounds: 1, executor };
  const { classifier, statistics } = await library.selectModel({ sites, maxima }, options);
  console.log(classifier.test.map((row) => row.map((value) => value.toFixed(2)).join(' ')).join('\n'));
  expect(statistics).toHaveLength(68);
  published.forEach((row, i) =>
    row.forEach((value, j) => expectClose(classifier.test[i][j], value, 0, 0.04)),
  );
});

it.each([
  ['exact', (value) => value],
  ['rounded to 10% ties', (value) => Math.round(value / 0.55)],
])('recovers known parameters from %s data', async (name, round) => {
  const maxima = gumbel(2).map((row) => row.map(round));
  const ties = sites.flatMap((_, site) =>
    maxima.flatMap((row, year) => maxima.slice(0, year).map((other) => other[site] === row[site])),
  );
  expectClose(ties.filter(Boolean).length / ties.length, name === 'exact' ? 0 : 0.1, 0.2);
  const options = { ...moderate, models: [library.brownResnick], executor };
  const { posterior } = await library.selectModel({ sites, maxima }, options);
  console.table(posterior['brown-resnick']);
  const prior = library.brownResnick.prior(2);
  for (const [parameter, value] of Object.entries(truth)) {
    const { median, lower, upper } = posterior['brown-resnick'][parameter];
    const scale = prior[parameter].scale === 'log' ? Math.log : Number;
    const width = scale(upper) - scale(lower);
    expectClose(scale(median), scale(value), 0, MOST_ERROR[parameter], parameter);
    const priorWidth = scale(prior[parameter].quantile(0.975)) - scale(prior[parameter].quantile(0.025));
    expect(width, parameter).toBeLessThan(0.6 * priorWidth);
  }
});

it('metres and kilometres give the same probabilities within Monte Carlo error', async () => {
  const run = (unit) =>
    library.selectModel(
      { sites: sites.map(([x, y]) => [unit * x, unit * y]), maxima: gumbel(3) },
      { ...moderate, executor },
    );
  const [kilometres, metres] = [await run(1), await run(1000)];
  console.log(kilometres.probabilities, metres.probabilities);
  const error = ({ intervals }, id) => (intervals[id].upper - intervals[id].lower) / 3.92;
  for (const id in kilometres.probabilities) {
    expectClose(
      metres.probabilities[id],
      kilometres.probabilities[id],
      0,
      3.5 * Math.hypot(error(metres, id), error(kilometres, id)),
      id,
    );
  }
  expectClose(
    metres.posterior['brown-resnick'].range.median,
    1000 * kilometres.posterior['brown-resnick'].range.median,
    0.2,
  );
});
