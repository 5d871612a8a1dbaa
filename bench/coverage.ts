/**
 * Measures how often the 95% intervals of return levels hold the truth, on records of 18 and 50 years. Run it from the
 * project's folder:
 *
 *   npx jiti bench/coverage.ts [--repeats N] [--years N] [stations] [surfaces] [places] [network] [thresholds] [goodness]
 *   npx jiti bench/coverage.ts --data FOLDER surface
 *
 * A cell gives the percentage covered, then those in which the truth lay below and above the interval.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import {
  createRandom,
  crossValidateMargins,
  fitTrendSurface,
  gevCdf,
  gevQuantile,
  jointExceedanceCurve,
  kolmogorovSmirnov,
  networkReturnLevels,
  returnLevels,
  returnLevelsAt,
  type GevParams,
  type MarginOptions,
  type SelectionResult,
  type Site,
} from '../src';
import { indices, mean, quantile, quantileOfSorted } from '../src/numeric/sample';
import {
  knownResult,
  note,
  percent,
  readFolder,
  record,
  runStudies,
  SHAPES,
  scatter,
  simulateMaxima,
  type StudyOptions,
} from './margins';

const YEARS = [18, 50];
const RETURN_PERIOD = 50;
const PROBABILITY = 1 - 1 / RETURN_PERIOD;

const plane = ([x, y]: Site): GevParams => ({
  location: 20 + 0.05 * x - 0.03 * y,
  scale: 3 + 0.01 * x,
  shape: 0.1,
});

/** How often the estimated and the predictive 50-year level are passed. It should be in 2% of years. */
function notePassed(
  row: string,
  prefix: string,
  level: { estimate: number; predictive: number },
  chanceOf: (value: number) => number,
): void {
  for (const name of ['estimate', 'predictive'] as const)
    note(row, `${prefix}${name} passed`, chanceOf(level[name]), percent);
}

/** Independent records, ten at a time. */
function stations(years: number, repeats = 2000): void {
  const sites = scatter(10, 'sites');
  for (const shape of [-0.2, 0, 0.2]) {
    const margin = { location: 30, scale: 3, shape };
    for (const repeat of indices(Math.ceil(repeats / sites.length))) {
      const random = createRandom('stations', years, String(shape), repeat);
      const maxima = indices(years).map(() => sites.map(() => gevQuantile(random(), margin)));
      for (const returnPeriod of [10, 50, 100])
        for (const interval of returnLevels({ sites, maxima }, { returnPeriod }).stations) {
          const row = `${years} years, shape ${shape}`;
          record(row, `${returnPeriod}-year`, gevQuantile(1 - 1 / returnPeriod, margin), interval);
          if (returnPeriod === RETURN_PERIOD)
            notePassed(row, '', interval, (value) => 1 - gevCdf(value, margin));
        }
    }
  }
}

/** The coefficients of a true plane at 24 dependent stations, within 1.96 standard errors. */
function surfaces(years: number, repeats = 1000): void {
  const sites = scatter(24, 'sites');
  const truths = { location: [20, 0.05, -0.03], scale: [3, 0.01, 0], shape: [0.1] };
  for (const repeat of indices(repeats)) {
    const maxima = simulateMaxima(sites, sites.map(plane), 60, years, `surfaces ${years} ${repeat}`);
    const surface = fitTrendSurface({ sites, maxima });
    for (const part of ['location', 'scale', 'shape'] as const)
      [surface[part]].flat().forEach(({ estimate, standardError }, term) => {
        const interval = { lower: estimate - 1.96 * standardError, upper: estimate + 1.96 * standardError };
        record(`${years} years`, part, truths[part][term], interval);
      });
  }
}

/** Ten new places among 24 stations. The rough truth adds waves and local noise to the plane's location and scale. */
function places(years: number, repeats = 300): void {
  const cases = [
    ['plane', 0, 60],
    ['rough', 1, 60],
    ['plane, weak dependence', 0, 5],
  ] as const;
  for (const [name, roughness, range] of cases) {
    for (const repeat of indices(repeats)) {
      const seed = `places ${years} ${repeat}`;
      const all = scatter(34, seed);
      const random = createRandom(seed, 'margins');
      const [east, north] = [7 * random(), 7 * random()];
      const margins = all.map(([x, y]) => {
        const { location, scale, shape } = plane([x, y]);
        const bump = roughness * (Math.sin(x / 15 + east) + Math.sin(y / 20 + north) + 0.4 * random.normal());
        return { location: location + 1.5 * bump, scale: scale * Math.exp(0.08 * bump), shape };
      });
      const sites = all.slice(0, 24);
      const maxima = simulateMaxima(sites, margins, range, years, seed);
      for (const method of ['trend', 'kriging'] as const)
        returnLevelsAt(
          { sites, maxima },
          { sites: all.slice(24) },
          { returnPeriod: RETURN_PERIOD, method },
        ).places.forEach((interval, place) => {
          const [row, margin] = [`${years} years, ${name}`, margins[24 + place]];
          record(row, method, gevQuantile(PROBABILITY, margin), interval);
          notePassed(row, `${method}: `, interval, (value) => 1 - gevCdf(value, margin));
        });
    }
  }
}

/** The twelve Irish sites. The dependence is taken as known, so this tests the part of an interval due to margins. */
function irishNetwork(shape = 0): {
  long: number[][];
  resultOf(years: number, seed: string, options?: MarginOptions): SelectionResult;
} {
  const sites: Site[] = JSON.parse(readFileSync('test/fixtures/result-1.json', 'utf8')).planarSites;
  const range = 300;
  const margins = sites.map((_, site) => ({ location: 28 + site / 3, scale: 3, shape }));
  return {
    long: simulateMaxima(sites, margins, range, 200_000, 'truth'),
    resultOf: (years, seed, options) =>
      knownResult({ sites, maxima: simulateMaxima(sites, margins, range, years, seed) }, range, options),
  };
}

/** The chance that so many of the first `count` stations exceed one value, about their 15-year level. */
async function thresholdsAt(count: number, years: number, repeats: number): Promise<void> {
  const { long, resultOf } = irishNetwork();
  const threshold = 36.5;
  const counts = long.map((row) => row.slice(0, count).filter((value) => value > threshold).length);
  const numbers = { one: 1, half: count / 2, 'three quarters': 0.75 * count, all: count };
  const truths = indices(count).map((below) => mean(counts.map((own) => Number(own > below))));
  for (const repeat of indices(repeats)) {
    for (const shape of SHAPES) {
      const result = resultOf(years, `thresholds ${years} ${repeat}`, { shape });
      const { points } = await jointExceedanceCurve(result, {
        thresholds: threshold,
        stations: result.data.ids.slice(0, count),
        maxSimulations: 50_000,
        seed: repeat,
      });
      for (const [name, atLeast] of Object.entries(numbers))
        record(
          `${years} years, ${count} stations, ${shape} shape`,
          name,
          truths[atLeast - 1],
          points[atLeast - 1],
        );
    }
  }
}

async function thresholds(years: number, repeats = 200): Promise<void> {
  for (const count of [4, 12]) await thresholdsAt(count, years, repeats);
}

async function networkOfShape(shape: number, years: number, repeats: number): Promise<void> {
  const { long, resultOf } = irishNetwork(shape);
  const yearly = { maximum: long.map((row) => Math.max(...row)), mean: long.map(mean) };
  for (const name of ['maximum', 'mean'] as const) yearly[name].sort((left, right) => left - right);
  for (const repeat of indices(repeats)) {
    for (const sharing of SHAPES) {
      const result = resultOf(years, `network ${years} ${repeat}`, { shape: sharing });
      const levels = await networkReturnLevels(result, {
        returnPeriod: RETURN_PERIOD,
        draws: 120,
        seed: repeat,
      });
      for (const name of ['maximum', 'mean'] as const) {
        const [row, values] = [`${years} years, ${sharing} shape ${shape}, ${name}`, yearly[name]];
        const truth = quantileOfSorted(values, PROBABILITY);
        const error = levels[name].estimate - truth;
        record(row, 'covered', truth, levels[name]);
        note(row, 'median error', error, (errors) => quantile(errors, 0.5).toFixed(2));
        note(row, 'median size of error', Math.abs(error), (sizes) => quantile(sizes, 0.5).toFixed(2));
        notePassed(
          row,
          '',
          levels[name],
          (value) => 1 - (values.findLastIndex((own) => own <= value) + 1) / values.length,
        );
      }
    }
  }
}

async function network(years: number, repeats = 200): Promise<void> {
  for (const shape of [0, 0.2]) await networkOfShape(shape, years, repeats);
}

/** How often the Kolmogorov-Smirnov test rejects a true GEV at the 5% level. */
function goodness(years: number, repeats = 300): void {
  const margin = { location: 0, scale: 1, shape: years < 30 ? -0.2 : 0.1 };
  for (const repeat of indices(repeats)) {
    const random = createRandom('goodness', years, repeat);
    const exact = indices(years).map(() => gevQuantile(random(), margin));
    const rounded = exact.map((value) => Math.round(2 * value) / 2);
    for (const [name, values] of Object.entries({ exact, rounded })) {
      const { pValue } = kolmogorovSmirnov(values, { replicates: 39, seed: repeat });
      note(`${years} years, shape ${margin.shape}`, name, Number(pValue <= 0.05), percent);
    }
  }
}

/** A real data set's trend surface and cross-validation, beside `fitspatgev` of R's SpatialExtremes. */
async function surface({ data: folder }: StudyOptions): Promise<void> {
  const data = await readFolder(folder);
  const terms = { location: ['x', 'y', 'elevation'], scale: ['x', 'y'] };
  const own = fitTrendSurface(data, terms);
  console.table([...own.location, ...own.scale, own.shape]);
  const { trend, kriging } = crossValidateMargins(data, { ...terms, returnPeriod: RETURN_PERIOD });
  console.table({ trend, kriging });

  // fitspatgev reaches the maximum only on standardised terms, with a tight tolerance.
  const rows = data.sites.map(([x, y], site) => [
    x,
    y,
    data.covariates!.elevation[site],
    ...data.maxima.map((row) => row[site] ?? 'NA'),
  ]);
  const script = `table <- as.matrix(read.table(file("stdin"))); terms <- scale(table[, 1:3]); colnames(terms) <- c("east", "north", "height")
    fit <- SpatialExtremes::fitspatgev(t(table[, -(1:3)]), terms, y ~ east + north + height, y ~ east + north, y ~ 1, control = list(reltol = 1e-14, maxit = 20000))
    cat(format(c(fit$logLik, SpatialExtremes::TIC(fit), fit$fitted.values[["shapeCoeff1"]], tail(fit$std.err, 1)), digits = 9))`;
  const input = `${rows.map((row) => row.join(' ')).join('\n')}\n`;
  const [logLik, clic, shape, error] = execFileSync('Rscript', ['-e', script], { input, encoding: 'utf8' })
    .trim()
    .split(/\s+/)
    .map(Number);
  console.table({
    fitTrendSurface: {
      logLik: own.logLik,
      clic: own.clic,
      shape: own.shape.estimate,
      error: own.shape.standardError,
    },
    fitspatgev: { logLik, clic, shape, error },
  });
}

const overYears =
  (study: (years: number, repeats?: number) => void | Promise<void>) =>
  async ({ repeats, years }: StudyOptions): Promise<void> => {
    for (const length of years ? [years] : YEARS) await study(length, repeats);
  };

const studies = Object.entries({ stations, surfaces, places, network, thresholds, goodness });
void runStudies(
  { ...Object.fromEntries(studies.map(([name, study]) => [name, overYears(study)])), surface },
  ['surface'],
);
