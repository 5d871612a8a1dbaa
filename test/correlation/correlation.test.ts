import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  matern,
  poweredExponential,
  powerVariogram,
  projectSites,
  scaledDistance,
} from '../../src/correlation';
import { derivativesOf } from '../../src/correlation/correlation';
import { expectClose, referenceCases } from '../support/spatial';

const within = (min, max) => fc.double({ min, max, noNaN: true });

describe('correlation functions', () => {
  it('Matern matches 60-digit values', () => {
    for (const entry of referenceCases('special').filter(({ fn }) => fn === 'matern')) {
      const { h, smooth } = entry;
      const label = `h ${h}, smooth ${smooth}`;
      expectClose(matern.value(h, smooth), entry.value, 1e-12, 1e-305, label);
      expectClose(matern.complement(h, smooth), entry.oneMinus, 1e-10, 0, label);
      expectClose(matern.derivatives(h, smooth).distance, entry.dH, 1e-11, 1e-305, label);
      expectClose(matern.derivatives(h, smooth).smooth, entry.dSmooth, 1e-8, 1e-305, label);
    }
  });

  it('Matern has its closed forms at half-integer smoothness', () => {
    fc.assert(
      fc.property(within(1e-6, 50), (h) => {
        expectClose(matern.value(h, 0.5), Math.exp(-h), 1e-14);
        expectClose(matern.value(h, 2.5), (1 + h + (h * h) / 3) * Math.exp(-h), 1e-14);
      }),
      { seed: 1 },
    );
  });

  it('analytic derivatives match differences, at the largest smoothness too', () => {
    for (const correlation of [matern, poweredExponential]) {
      const bare = { id: 'bare', value: correlation.value, maxSmooth: correlation.maxSmooth };
      for (const [h, smooth] of [
        [0.3, 0.4],
        [1.7, 1.3],
        [0.6, 2],
      ]) {
        expectClose(
          derivativesOf(bare, h, smooth).distance,
          correlation.derivatives(h, smooth).distance,
          1e-8,
        );
        expectClose(derivativesOf(bare, h, smooth).smooth, correlation.derivatives(h, smooth).smooth, 1e-5);
      }
    }
    expectClose(powerVariogram.derivatives(4, 0.5).distance, 0.25, 1e-15);
  });

  it('is 1 at distance 0, and refuses what is out of range', () => {
    expect([matern.value(0, 1), poweredExponential.value(0, 1), powerVariogram.value(0, 1)]).toEqual([
      1, 1, 0,
    ]);
    expect(() => poweredExponential.value(1, 2.5)).toThrow(/smooth must be .* at most 2, got 2.5/);
    expect(() => matern.value(NaN, 1)).toThrow(/h must be .*got NaN/);
    expect(() => matern.derivatives(0, 1)).toThrow(/h must be above 0/);
  });
});

describe('anisotropy', () => {
  it('has axes range and range * ratio, turned anticlockwise', () => {
    const params = { range: 2, ratio: 3, angle: Math.PI / 6 };
    const [cosine, sine] = [Math.cos(params.angle), Math.sin(params.angle)];
    expectClose(
      scaledDistance(params, [
        [0, 0],
        [2 * cosine, 2 * sine],
      ]).value,
      1,
      1e-15,
    );
    expectClose(
      scaledDistance(params, [
        [0, 0],
        [-6 * sine, 6 * cosine],
      ]).value,
      1,
      1e-15,
    );
  });

  it('has derivatives that match differences', () => {
    const sites = [
      [0.3, 1],
      [2, -0.4],
    ];
    fc.assert(
      fc.property(
        fc.record({ range: within(0.5, 9), angle: within(-3, 3), ratio: within(0.3, 5) }),
        (params) => {
          for (const name of ['range', 'angle', 'ratio']) {
            const at = (step) => scaledDistance({ ...params, [name]: params[name] + step }, sites).value;
            expectClose(
              scaledDistance(params, sites).derivatives[name],
              (at(1e-6) - at(-1e-6)) / 2e-6,
              1e-6,
              1e-7,
            );
          }
        },
      ),
      { seed: 2 },
    );
  });
});

describe('projection', () => {
  const haversine = ([lon1, lat1], [lon2, lat2]) => {
    const sine = (degrees) => Math.sin((degrees * Math.PI) / 180);
    const chord =
      sine((lat2 - lat1) / 2) ** 2 + sine(90 - lat1) * sine(90 - lat2) * sine((lon2 - lon1) / 2) ** 2;
    return 2 * 6371.0088 * Math.asin(Math.sqrt(chord));
  };

  it.each([
    [
      'Ireland',
      [
        [-10.25, 51.93],
        [-7.33, 55.37],
        [-6.25, 53.43],
      ],
    ],
    [
      'the 180th meridian',
      [
        [178.4, -18.1],
        [-178.8, -18.2],
        [179.4, -16.5],
      ],
    ],
    [
      'the pole',
      [
        [0, 88],
        [120, 87],
        [-100, 89],
      ],
    ],
  ])('keeps great-circle distances around %s', (_, degrees: any) => {
    const { sites, warnings } = projectSites(degrees);
    expect(warnings).toEqual([]);
    for (const [a, b] of [
      [0, 1],
      [0, 2],
      [1, 2],
    ]) {
      expectClose(
        Math.hypot(sites[a][0] - sites[b][0], sites[a][1] - sites[b][1]),
        haversine(degrees[a], degrees[b]),
        1e-3,
      );
    }
  });

  it('puts east on x and north on y, and further points on the same plane', () => {
    const { sites } = projectSites(
      [
        [11, 0],
        [10, 1],
      ],
      { projection: { longitude: 10, latitude: 0 } },
    );
    expectClose(sites[0][0], 111.195, 1e-5);
    expectClose(sites[1][1], 111.195, 1e-5);
  });

  it('warns of a wide network and refuses an impossible latitude', () => {
    expect(
      projectSites([
        [-40, 0],
        [40, 0],
      ]).warnings[0],
    ).toMatch(/stretches distances by up to 9%/);
    expect(() => projectSites([[40, 100]])).toThrow(/latitude of sites\[0\] must be .* -90 to 90, got 100/);
  });
});
