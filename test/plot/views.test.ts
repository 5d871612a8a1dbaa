import { describe, expect, it } from 'vitest';
import { createRandom, logNormal, madogram, paperModels, scaledDistance, simulate, uniform } from '../../src';
import * as plot from '../../src/plot';
import { readParams } from '../../src/correlation/parameters';
import { coefficientCurve } from '../../src/dependence/coefficient-curve';
import { meanEllipse } from '../../src/selection/views/ellipse';
import { densityCurves } from '../../src/selection/views/densities';
import { gumbelQuantiles } from '../../src/selection/views/gumbel-quantiles';
import { columnOf, expectClose, paramsFor } from '../support/spatial';
import { irishResult } from './cases';

const result = irishResult();

describe('what the figures compute', () => {
  it.each(paperModels().map((model) => [model.id, model] as const))(
    'the curve of %s is the madogram of its data',
    (_, model) => {
      const params = paramsFor(model, { range: 1, angle: 0, ratio: 1 });
      const rows = simulate(
        model,
        params,
        [
          [0, 0],
          [0.7, 0],
        ],
        { years: 40_000, seed: 1 },
      );
      const coefficient = coefficientCurve(model, readParams(model, params))(0.7);
      const expected = (coefficient - 1) / (2 * (coefficient + 1));
      expectClose(madogram(columnOf(rows, 0), columnOf(rows, 1)), expected, 0, (4 * 0.1) / 200);
    },
  );

  it.each([
    ['a uniform prior', uniform(0, 2), (value) => value],
    ['a log-normal prior', logNormal(3, 2), Math.log10],
  ])('a sample of %s has its density, up to the bounds', (_, prior, toAxis) => {
    const values = Array.from({ length: 2000 }, (_, index) => ({
      value: prior.quantile((index + 0.5) / 2000),
      weight: 1 / 2000,
    }));
    const curves = densityCurves(values, prior);
    const area = (points) =>
      points
        .slice(1)
        .reduce(
          (total, [x, y], index) =>
            total + ((y + points[index][1]) / 2) * (toAxis(x) - toAxis(points[index][0])),
          0,
        );
    const peak = (points) => Math.max(...columnOf(points, 1));
    expectClose(area(curves.posterior), 1, 0.002);
    expectClose(area(curves.prior), 1, 0.015);
    expectClose(peak(curves.posterior), peak(curves.prior), 0.03);
    if (prior.scale === 'linear') expect(curves.posterior.at(-1)).toEqual([2, expect.closeTo(0.5, 3)]);
  });

  it('the ellipse is a contour of the scaled distance', () => {
    const random = createRandom(1);
    for (let trial = 0; trial < 20; trial++) {
      const params = { range: 1, angle: 1.5 * random(), ratio: Math.exp(random.normal()) };
      const { elongation, direction } = meanEllipse([params]);
      const reach = (angle) =>
        1 /
        scaledDistance(params, [
          [0, 0],
          [Math.cos(angle), Math.sin(angle)],
        ]).value;
      expectClose(reach(direction) / reach(direction + Math.PI / 2), elongation, 1e-9);
    }
  });

  it('exact GEV quantiles of minima lie on the diagonal', () => {
    const values = [1, 2, 3, 4].map((rank) => -(10 + (2 * ((-Math.log(rank / 5)) ** -0.2 - 1)) / 0.2));
    const data = { tail: 'lower', maxima: [[null], ...values.map((value) => [value])] };
    const points = gumbelQuantiles({ data, margins: [{ location: 10, scale: 2, shape: 0.2 }] } as any, 0);
    expect(points).toHaveLength(4);
    for (const [expected, observed] of points) expectClose(observed, expected, 1e-9);
  });
});

it('particles read back from CSV exactly', () => {
  const [header, ...rows] = plot
    .formatParticles(result)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const read = rows.map(([model, weight, distance, ...params]) => ({
    model,
    weight: Number(weight),
    distance: Number(distance),
    params: Object.fromEntries(
      params.flatMap((text, index) => (text ? [[header[index + 3], Number(text)]] : [])),
    ),
  }));
  expect(read).toEqual(result.particles);
});
