// With RARE_EVENT_YEARS set, this test prints its figures.
import { expect, test } from 'vitest';
import { jointExceedanceAt, simulate, wideModels } from '../../src';
import { benchmarkSites, expectClose, referenceCases } from '../support/spatial';
import { builtin } from './helpers';

const YEARS = Number(process.env.RARE_EVENT_YEARS ?? 2_000_000);
const BLOCK = 20_000;
const report = (...cells) => 'RARE_EVENT_YEARS' in process.env && console.log(cells.join('  '));

test('pair chances are within 5% of quadrature, down to 1e-6', async () => {
  let worst = 0;
  for (const { model, params, sites, both } of referenceCases('weak-tails')) {
    for (const [period, expected] of Object.entries<number>(both)) {
      const answer = await jointExceedanceAt(builtin(model), params, sites, {
        returnPeriod: Number(period),
        seed: 1,
      });
      worst = Math.max(worst, Math.abs(answer.probability / expected - 1));
    }
  }
  report('Largest relative error of a pair:', worst.toFixed(3));
  expect(worst).toBeLessThan(0.05);
});

test.each(wideModels() as any[])(
  '18 of 24 stations at 100 years agrees with counted years under $id',
  async (model) => {
    const all = { range: 10, smooth: 1, angle: 0, ratio: 1, nugget: 0.05, dof: 3, delta: 0.4, share: 0.4 };
    const params = Object.fromEntries(model.parameters.map((name) => [name, all[name]]));
    const threshold = -1 / Math.log(0.99);
    let hits = 0;
    for (let block = 0; block < YEARS / BLOCK; block++) {
      for (const row of simulate(model, params, benchmarkSites, { years: BLOCK, seed: block }))
        hits += Number(row.reduce((count, value) => count + Number(value > threshold), 0) >= 18);
    }
    const options = { returnPeriod: 100, atLeast: 18, precision: 0.02, seed: 1 };
    const { probability, monteCarloError, simulations } = await jointExceedanceAt(
      model,
      params,
      benchmarkSites,
      options,
    );
    const [counted, error] = [hits / YEARS, Math.sqrt(hits) / YEARS];
    report(
      model.id,
      ...[counted, error, probability, monteCarloError].map((value) => value.toExponential(2)),
      simulations,
    );
    expect(hits).toBeGreaterThan(100);
    expectClose(probability, counted, 0, 3.5 * Math.hypot(error, monteCarloError));
  },
);
