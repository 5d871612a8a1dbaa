// The rates in docs/accuracy.md come from this test with CALIBRATION_SETS=200.
import { expect, test } from 'vitest';
import { brownResnick, paperModels } from '../../../src/models';
import { createRandom } from '../../../src/random';
import { rankStations, selectModel, testOverallFit, trainClassifier } from '../../../src/selection';
import { simulate } from '../../../src/simulate';
import { benchmarkSites, drawPrior, expectClose } from '../../support/spatial';
import { irishResult, resultWith } from './results';

const isFull = 'CALIBRATION_SETS' in process.env;
const sets = Number(process.env.CALIBRATION_SETS ?? 80);
const sites = benchmarkSites.slice(0, isFull ? 24 : 8);
const sampling = { particles: 100, initialDraws: isFull ? 4000 : 1000, maxRounds: 1 };

test('data from the models, once fitted, raises a false alarm about 5% of the time or less', async () => {
  const classifier = await trainClassifier(sites, {
    years: 18,
    trainingSize: isFull ? 15_000 : 2000,
    seed: 1,
  });
  const alarms = { station: 0, overall: 0 };
  for (let seed = 0; seed < sets; seed++) {
    const model = paperModels()[seed % 5];
    const params = drawPrior(model, createRandom(seed, 'truth'));
    const maxima = simulate(model, params, sites, { years: 18, seed });
    const result = await selectModel({ sites, maxima }, { classifier, ...sampling, seed });
    const options = { draws: isFull ? 1000 : 200 };
    alarms.station += Number((await rankStations(result, options))[0].flagged);
    alarms.overall += Number((await testOverallFit(result, options)).flagged);
  }
  if (isFull) console.log(`False alarms in ${sets} data sets:`, alarms);
  // A true rate of 15% would pass 7% of the time.
  const limit = 0.05 * sets + 2 * Math.sqrt(0.05 * 0.95 * sets);
  expect(alarms.station).toBeLessThanOrEqual(limit);
  expect(alarms.overall).toBeLessThanOrEqual(limit);
});

test('false alarms come at the nominal rate when the parameters are known', async () => {
  const sets = 300;
  const irish = irishResult();
  const params = { range: 400, smooth: 0.8, angle: 0, ratio: 1 };
  const pValues: number[][] = [[], []];
  for (let seed = 0; seed < sets; seed++) {
    const maxima = simulate(brownResnick, params, irish.planarSites, { years: 18, seed });
    const result = resultWith(maxima, [{ model: 'brown-resnick', params }], irish);
    pValues[0].push((await rankStations(result, { draws: 200, seed }))[0].pValue);
    pValues[1].push((await testOverallFit(result, { draws: 200, seed })).pValue);
  }
  for (const rate of [0.05, 0.2]) {
    for (const own of pValues) {
      const share = own.filter((pValue) => pValue <= rate).length / sets;
      expectClose(share, rate, 0, 3 * Math.sqrt((rate * (1 - rate)) / sets));
    }
  }
});
