import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brownResnick, createRandom, fitMargins, frechetToGev, simulate } from '../../src';
import { readStations } from '../../src/stations/stations';
import { builtinModels } from '../../src/models/catalogue';

export const fixturePath = join(__dirname, '../fixtures/result-1.json');
export const irish = (): any => JSON.parse(readFileSync(fixturePath, 'utf8'));

/** The Irish result with these particles, each [model id, params, weight]. */
export function withParticles(...particles): any {
  return {
    ...irish(),
    particles: particles.map(([model, params, weight = 1]) => ({ model, params, weight, distance: 0 })),
  };
}

export const builtin = (id): any => builtinModels().find((model) => model.id === id);

/** The Irish data with these particles, and their models as the ones compared, at equal prior odds. */
export function withModels(...particles): any {
  const ids = [...new Set(particles.map(([id]) => id))];
  const models = ids.map((id) => ({
    id,
    label: builtin(id).label,
    family: builtin(id).family,
    custom: false,
    probability: 1 / ids.length,
    prior: Object.fromEntries(
      Object.entries<any>(builtin(id).prior(150)).map(([name, prior]) => [name, prior.description]),
    ),
  }));
  const byModel = (value) => Object.fromEntries(ids.map((id) => [id, value]));
  return {
    ...withParticles(...particles),
    models,
    probabilities: byModel(1 / ids.length),
    intervals: byModel({ lower: 0, upper: 1 }),
    posterior: byModel({}),
    fits: {},
    classifier: null,
  };
}

/** The same result for minima that mirror its maxima. */
export function mirrored(result): any {
  const maxima = result.data.maxima.map((row) => row.map((value) => -value));
  return { ...result, data: { ...result.data, maxima, tail: 'lower' } };
}

export const BROWN = { range: 250, smooth: 1, angle: 0.4, ratio: 1.5 };
export const STUDENT = { range: 400, smooth: 1, angle: 0.4, ratio: 1.5, dof: 3 };

/** A case of each estimator but those of the paper's models. */
export const WEAK_TAILS: [string, any][] = [
  ['gaussian-copula-powexp-nugget', { ...BROWN, nugget: 0.2 }],
  ['inverted-brown-resnick-nugget', { ...BROWN, nugget: 0.1 }],
  ['inverted-extremal-t-cauchy', STUDENT],
  ['huser-wadsworth-powexp', { ...BROWN, delta: 0.3 }],
  ['huser-wadsworth-matern-nugget', { ...BROWN, range: 60, delta: 0.6, nugget: 0.3 }],
  ['max-mixture-powexp-nugget', { ...BROWN, share: 0.4, nugget: 0.1 }],
  ['t-copula-powexp-nugget', { ...STUDENT, nugget: 0.3 }],
];

export const trueMargin = ([x, y], elevation) => ({
  location: 20 + 0.05 * x - 0.03 * y + 0.004 * elevation,
  scale: 3 + 0.01 * x,
  shape: 0.1,
});
export const TRUE_TERMS = { location: ['x', 'y', 'elevation'], scale: ['x'] };
export const TRUE_COEFFICIENTS = [20, 0.05, -0.03, 0.004, 3, 0.01, 0.1];

/** Dependent stations on a square of side 100, whose margins follow a known surface. */
export function surfaceData(stations, years, seed, marginAt = trueMargin) {
  const random = createRandom('layout', stations);
  const sites = Array.from({ length: stations }, () => [100 * random(), 100 * random()]);
  const elevation = sites.map(() => 1000 * random());
  const maxima = simulate(brownResnick, { range: 60, smooth: 1 }, sites, { years, seed }).map((row) =>
    row.map((value, site) => frechetToGev(value, marginAt(sites[site] as any, elevation[site]))),
  );
  return { sites, maxima, covariates: { elevation } };
}

export const average = (values): number => values.reduce((total, value) => total + value, 0) / values.length;

export async function collect(events): Promise<any[]> {
  const years = [];
  for await (const year of events) years.push(year);
  return years;
}

/** The GEV of every station in 2020, and its rise a year. */
export const WARM = { location: 35, scale: 1.5, shape: -0.2, slope: 0.08 };
export const WARM_DEPENDENCE = { range: 1, smooth: 1, angle: 0, ratio: 1 };

/** Stations on a zigzag whose records end in 2020. */
export function warmingData(stations, years, seed, slope = WARM.slope) {
  const sites = Array.from({ length: stations }, (_, site) => [site, site % 2]);
  const maxima = simulate(brownResnick, WARM_DEPENDENCE, sites, { years, seed }).map((row, year) =>
    row.map((value) => frechetToGev(value, WARM) + slope * (year + 1 - years)),
  );
  return { sites, maxima, years: maxima.map((_, year) => 2021 - years + year) };
}

/** A result for such data whose dependence is known. */
export function warmingResult(data, options): any {
  const { margins, trend, shape } = fitMargins(data, options);
  const result = withParticles(['brown-resnick', WARM_DEPENDENCE]);
  return {
    ...result,
    data: readStations(data).data,
    planarSites: data.sites,
    projection: null,
    margins,
    trend,
    shape,
  };
}
