/**
 * The simulations behind the constants in the intervals of return levels. Their layouts, shapes and seeds are not those
 * on which bench/coverage.ts and bench/climate.ts judge the intervals.
 *
 *   npx jiti bench/constants.ts [--repeats N] [root] [skew] [shape]
 */
import { createRandom, fitGev, gevQuantile } from '../src';
import { fromGumbel } from '../src/margins/gev';
import { networkPosterior, SHAPE_CORRELATION_POWER } from '../src/margins/network/posterior';
import { fitNetwork } from '../src/margins/network/search';
import { normalPoints } from '../src/numeric/even-points';
import { normalQuantile } from '../src/numeric/normal';
import { indices, mean, standardDeviation } from '../src/numeric/sample';
import { gumbelOf } from '../src/predict/common';
import { calibrate } from '../src/predict/levels/level-interval';
import { intervalOfDraws } from '../src/predict/levels/predictive';
import { signedRootOf } from '../src/predict/levels/profile';
import { interpolate } from '../src/predict/places/interpolation';
import { placeErrors, SKEW } from '../src/predict/places/place-interval';
import { recordsOf } from '../src/stations/network';
import { readStations } from '../src/stations/stations';
import { note, record, runStudies, scatter, simulateMaxima, type StudyOptions } from './margins';

const CRITICAL = normalQuantile(0.975);
const GUMBEL = gumbelOf(50);
const moments = (values: number[]): string =>
  `${mean(values).toFixed(2)}, ${standardDeviation(values).toFixed(2)}`;

/** The mean and standard deviation of the signed root at the true level, before and after `calibrate`: ideally 0 and 1. */
function root({ repeats = 500 }: StudyOptions): void {
  for (const years of [10, 20, 50]) {
    for (const shape of [-0.3, 0, 0.3]) {
      const margin = { location: 0, scale: 1, shape };
      const random = createRandom('root', years, String(shape));
      for (let repeat = 0; repeat < repeats; repeat++) {
        const series = Float64Array.from(indices(years), () => gevQuantile(random(), margin));
        const signedRoot = signedRootOf(series, fitGev(series));
        for (const period of [2, 100]) {
          const gumbel = gumbelOf(period);
          const plain = signedRoot(fromGumbel(gumbel, margin), gumbel);
          note(`${years} years`, `${period}-year, plain`, plain, moments);
          note(`${years} years`, `${period}-year, calibrated`, calibrate(plain, gumbel, years), moments);
        }
      }
    }
  }
}

const DEPENDENCE = { weak: 5, middling: 30, strong: 200 };

/** The coverage of a place's 50-year level among 14 stations, for each value of `SKEW`. */
function skew({ repeats = 100 }: StudyOptions): void {
  for (const years of [18, 50]) {
    for (const [name, range] of Object.entries(DEPENDENCE)) {
      for (const shape of [-0.15, 0.15]) {
        const margin = { location: 20, scale: 3, shape };
        for (const repeat of indices(repeats)) {
          const seed = `skew ${years} ${name} ${shape} ${repeat}`;
          const [place, ...sites] = scatter(15, seed);
          const margins = sites.map(() => margin);
          const stations = readStations({
            sites,
            maxima: simulateMaxima(sites, margins, range, years, seed),
          });
          const method = repeat % 2 === 0 ? 'trend' : 'kriging';
          const { interpolator, gauges, spots, places } = interpolate(
            stations,
            { sites: [place] },
            { method },
          );
          const variance = interpolator.levelVariance(GUMBEL)(spots[0]);
          const estimate = fromGumbel(GUMBEL, places[0].margin);
          for (const constant of [0, 4, SKEW, 9]) {
            const errors = [-CRITICAL, CRITICAL].map(placeErrors(gauges, GUMBEL, constant));
            const [lower, upper] = errors.map((error) => estimate + error(variance));
            record(`${years} years, ${name}`, `skew ${constant}`, fromGumbel(GUMBEL, margin), {
              lower,
              upper,
            });
          }
        }
      }
    }
  }
}

/** The coverage of a shared shape and of a 50-year level at 14 stations, for each value of `SHAPE_CORRELATION_POWER`. */
function shape({ repeats = 100 }: StudyOptions): void {
  const points = normalPoints(512, 3);
  for (const years of [18, 40]) {
    for (const [name, range] of Object.entries(DEPENDENCE)) {
      for (const shape of [-0.25, 0.1]) {
        const margin = { location: 20, scale: 3, shape };
        for (const repeat of indices(repeats)) {
          const seed = `shape ${years} ${name} ${shape} ${repeat}`;
          const sites = scatter(14, seed);
          const margins = sites.map(() => margin);
          const records = recordsOf(
            readStations({ sites, maxima: simulateMaxima(sites, margins, range, years, seed) }),
          );
          const fits = fitNetwork(records, 'shared').stations;
          for (const power of new Set([1, SHAPE_CORRELATION_POWER, 2, 3, 4].sort())) {
            const posterior = networkPosterior({ records, margins: fits, shapes: 'shared' }, power);
            const [lower, upper] = [-CRITICAL, CRITICAL].map(posterior.shapeOf(0).at);
            record(`shape: ${years} years, ${name}`, `power ${power}`, shape, { lower, upper });
            for (const site of indices(4)) {
              const levels = points.map(([first, second, third]) =>
                fromGumbel(GUMBEL, posterior.marginAt(site, [first, second, third])(undefined, 0)),
              );
              const interval = intervalOfDraws(fromGumbel(GUMBEL, fits[site]), levels, 0.95);
              record(
                `level: ${years} years, ${name}`,
                `power ${power}`,
                fromGumbel(GUMBEL, margin),
                interval,
              );
            }
          }
        }
      }
    }
  }
}

void runStudies({ root, skew, shape });
