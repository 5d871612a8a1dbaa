import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  crossValidateMargins,
  fitGev,
  fitTrendSurface,
  gevDensity,
  gevQuantile,
  gridPlaces,
  returnLevelsAt,
} from '../../src';
import { readSites } from '../../src/io';
import { columnOf, expectClose } from '../support/spatial';
import { average, irish, surfaceData, TRUE_COEFFICIENTS, TRUE_TERMS, trueMargin } from './helpers';

const METHODS = ['trend', 'kriging'] as const;
const coefficientsOf = ({ location, scale, shape }) => [...location, ...scale, shape];
const data = surfaceData(20, 40, 1);
const place = { sites: [[50, 50]], covariates: { elevation: [500] } };
const options = { returnPeriod: 50, ...TRUE_TERMS };
const hill = ([x, y]) => ({
  location: 20 + 12 * Math.exp(-((x - 50) ** 2 + (y - 50) ** 2) / 1200),
  scale: 3,
  shape: 0,
});

describe('fitTrendSurface', () => {
  it('recovers known coefficients, with gaps', () => {
    const long = surfaceData(20, 1000, 1);
    const maxima = long.maxima.map((row, year) =>
      row.map((value, site) => ((year + site) % 7 ? value : null)),
    );
    const surface = fitTrendSurface({ ...long, maxima }, TRUE_TERMS);
    coefficientsOf(surface).forEach(({ estimate, standardError }, index) => {
      expectClose(estimate, TRUE_COEFFICIENTS[index], 0, 3.5 * standardError);
      expect(standardError).toBeLessThan(0.25 * Math.abs(TRUE_COEFFICIENTS[index]));
    });
    expect(surface.warnings).toEqual([]);
  });

  it('reports the likelihood of its coefficients, which prefers the true terms', () => {
    const surface = fitTrendSurface(data, TRUE_TERMS);
    const [a, b, c, d, e, f, shape] = coefficientsOf(surface).map(({ estimate }) => estimate);
    const terms = data.sites.flatMap(([x, y], site) => {
      const margin = {
        location: a + b * x + c * y + d * data.covariates.elevation[site],
        scale: e + f * x,
        shape,
      };
      return columnOf(data.maxima, site).map((value) => Math.log(gevDensity(value, margin)));
    });
    expectClose(surface.logLik, terms.length * average(terms), 1e-10);
    expect(surface.clic).toBeLessThan(fitTrendSurface(data, { location: ['x'] }).clic);
  });

  it('gains nothing from copies of one station', () => {
    const values = columnOf(surfaceData(3, 1000, 2).maxima, 0);
    const copies = { sites: data.sites, maxima: values.map((value) => data.sites.map(() => value)) };
    const single = fitGev(values);
    const found = coefficientsOf(fitTrendSurface(copies, { location: [], scale: [] }));
    ['location', 'scale', 'shape'].forEach((name, index) => {
      expectClose(found[index].estimate, single[name], 1e-4);
      // Errors that took the 20 copies as independent would be 4.5 times too small.
      expectClose(found[index].standardError, single.standardErrors[name], 0.15);
    });
  });

  it('warns when the stations do not lie on the surface', () => {
    expect(fitTrendSurface(surfaceData(30, 40, 1, hill)).warnings.join()).toMatch(
      /depart from the trend surface/,
    );
  });

  it.each([
    [{ location: ['height'] }, {}, /unknown term "height". The terms are x, y, elevation/],
    [{ scale: ['x', 'x'] }, {}, /distinct terms/],
    [{ location: ['x', 'twice'] }, { twice: data.sites.map(([x]) => 2 * x) }, /follows from the others/],
    [{ location: ['flat'] }, { flat: data.sites.map(() => 0.1) }, /is constant/],
    [
      { location: ['gap'] },
      { gap: data.sites.map((_, site) => site || null) },
      /At station 1 there is no value of the covariate "gap"/,
    ],
  ])('refuses %j', (terms, covariates, message) => {
    expect(() =>
      fitTrendSurface({ ...data, covariates: { ...data.covariates, ...covariates } }, terms),
    ).toThrow(message);
  });

  it('refuses too few stations', () => {
    expect(() => fitTrendSurface(surfaceData(4, 20, 1))).toThrow(/at least 5 stations, got 4/);
  });
});

describe.each(METHODS)('returnLevelsAt by %s', (method) => {
  it('finds the true level from a long record', () => {
    const [{ estimate, lower, upper }] = returnLevelsAt(surfaceData(20, 1000, 3), place, {
      ...options,
      method,
      level: 0.999,
    }).places;
    const truth = gevQuantile(0.98, trueMargin([50, 50], 500));
    expect(lower).toBeLessThan(truth);
    expect(upper).toBeGreaterThan(truth);
    expect(upper - lower).toBeLessThan(0.25 * estimate);
  });

  it('follows changes of unit, origin and tail', () => {
    const [base] = returnLevelsAt(data, place, { ...options, method }).places;
    const property = fc.property(
      fc.integer({ min: -4, max: 4 }),
      fc.integer({ min: -500, max: 500 }),
      (power, shift) => {
        const move = (sites) => sites.map(([x, y]) => [1000 * x + 6e5, 1000 * y + 5e6]);
        const convert = (value) => 10 ** power * (shift - value);
        const changed = {
          ...data,
          sites: move(data.sites),
          maxima: data.maxima.map((row) => row.map(convert)),
          tail: 'lower' as const,
        };
        const [found] = returnLevelsAt(
          changed,
          { ...place, sites: move(place.sites) },
          { ...options, method },
        ).places;
        for (const [own, other] of [
          ['estimate', 'estimate'],
          ['lower', 'upper'],
          ['upper', 'lower'],
        ])
          expectClose(found[own], convert(base[other]), 0, 1e-3 * 10 ** power);
      },
    );
    fc.assert(property, { numRuns: 5, seed: 1 });
  });

  it('warns of extrapolation on the map and in a covariate, and is less sure there', () => {
    const targets = {
      ids: ['inside', 'station', 'away', 'peak'],
      sites: [[50, 50], data.sites[0], [250, 50], [51, 50]],
      covariates: { elevation: [500, data.covariates.elevation[0], 500, 3000] },
    };
    const { places, warnings } = returnLevelsAt(data, targets, { ...options, method });
    expect(places.map(({ extrapolated }) => extrapolated)).toEqual([false, false, true, true]);
    expect(warnings.join()).toMatch(
      /\(away\): outside the area.*\(peak\): outside the stations' range of elevation/,
    );
    expect(places[2].estimate - places[2].lower).toBeGreaterThan(places[0].estimate - places[0].lower);
  });
});

describe('places', () => {
  it('are kriged onto a hill that a plane misses, and cross-validation says so', () => {
    const hilly = surfaceData(40, 50, 1, hill);
    const [x, y] = hilly.sites.reduce((best, site) =>
      hill(site as any).location > hill(best as any).location ? site : best,
    );
    const near = { sites: [[x + 1, y]] };
    const truth = hill([x + 1, y]).location;
    const [trend, kriging] = METHODS.map(
      (method) => returnLevelsAt(hilly, near, { returnPeriod: 50, method }).places[0],
    );
    // A location from 50 years has a standard error of about 0.5.
    expectClose(kriging.margin.location, truth, 0, 3 * 0.5);
    expect(trend.margin.location).toBeLessThan(truth - 4);
    expect(crossValidateMargins(hilly, { returnPeriod: 50 }).best).toBe('kriging');
  });

  it('are cross-validated without the station itself', () => {
    const { stations, folds } = crossValidateMargins(data, options);
    const { elevation } = data.covariates;
    const rest = {
      sites: data.sites.slice(1),
      maxima: data.maxima.map((row) => row.slice(1)),
      covariates: { elevation: elevation.slice(1) },
    };
    const first = { sites: [data.sites[0]], covariates: { elevation: [elevation[0]] } };
    expect(folds).toBe(20);
    expectClose(stations[0].own, gevQuantile(0.98, fitGev(columnOf(data.maxima, 0))), 1e-12);
    for (const method of METHODS)
      expectClose(
        stations[0][method],
        returnLevelsAt(rest, first, { ...options, method }).places[0].estimate,
        1e-5,
      );
    expect(() => crossValidateMargins(surfaceData(5, 20, 1), { returnPeriod: 50 })).toThrow(
      /No station can be predicted/,
    );
  });

  it("come from a sites file, and are projected as the stations' were", () => {
    const result = irish();
    const table = readSites(`id,lon,lat\nDUB,${result.data.sites[6]}\n`);
    const planar = { sites: result.planarSites, maxima: result.data.maxima };
    const [expected] = returnLevelsAt(
      planar,
      { sites: [result.planarSites[6]] },
      { returnPeriod: 50 },
    ).places;
    expectClose(
      returnLevelsAt(result, table, { returnPeriod: 50 }).places[0].estimate,
      expected.estimate,
      1e-9,
    );
  });

  it('get a warning where stations left out exceed their predicted levels far too often', () => {
    expect(crossValidateMargins(irish(), { returnPeriod: 50 }).warnings.join()).toMatch(/By kriging, 22% of/);
    expect(crossValidateMargins(data, options).warnings).toEqual([]);
  });

  it('fill a grid, across the 180th meridian too', () => {
    const sites = [
      [179, -17],
      [-179, -16],
      [179.5, -18],
    ];
    const grid = gridPlaces(
      { sites, maxima: surfaceData(3, 10, 1).maxima, coordinates: 'lonlat' },
      { columns: 5, rows: 2 },
    );
    expect(grid.sites.map(([x]) => (x + 360) % 360).slice(0, 5)).toEqual([179, 179.5, 180, 180.5, 181]);
    expect([grid.ids[9], grid.sites[9]]).toEqual(['r2c5', [-179, -16]]);
    expect(() => gridPlaces(data, { columns: 100 })).toThrow(/at most 5000, got 10000/);
  });

  it.each([
    [{ sites: [[50, 50]] }, /The places have no value of the covariate "elevation"/],
    [
      {
        sites: [
          [1, 2],
          [3, 4],
        ],
        ids: ['a', 'b'],
        covariates: { elevation: [1, null] },
      },
      /At place b there is no value of the covariate "elevation"/,
    ],
    [{ ...place, covariates: { elevation: [1, 2] } }, /an array of 1 numbers/],
    [{ ...place, coordinates: 'lonlat' }, /must be "planar"/],
    [{ ...place, distanceUnit: 'm' }, /must be in km/],
    [{ ...place, sites: [[-5000, 50]] }, /scale is not a positive number at place 1/],
  ])('are refused as %j', (places: any, message) => {
    expect(() => returnLevelsAt({ ...data, distanceUnit: 'km' }, places, options)).toThrow(message);
  });
});
