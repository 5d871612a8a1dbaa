import type { Bank } from './bank';
import type { Part } from './search';

const TRAITS = [
  'spread',
  'roughness',
  'skewness',
  'flatness',
  'residual skewness',
  'residual flatness',
  'spread of sizes',
  'size',
] as const;
const PLACES = ['level', 'highest', 'lowest'] as const;
const TRENDS = ['mean', 'slope', 'curve', 'twist'];
/** The first traits, whose change from year to year says most, are described more fully. */
const DETAILED = 2;
const DETAILS = ['in high years', 'in low years', 'variance slope', 'third moment'];

/** A value a year of each trait. */
export type YearTraits = Record<(typeof TRAITS)[number] | (typeof PLACES)[number], Float64Array>;

export function emptyTraits(years: number): YearTraits {
  return Object.fromEntries(
    [...TRAITS, ...PLACES].map((name) => [name, new Float64Array(years)]),
  ) as YearTraits;
}

/** Replaces variances by the logs of their ratios to the mean, and writes the inverse ratios if asked. */
export function toLogRatios(variances: Float64Array, floor: number, inverses?: Float32Array): void {
  let mean = floor;
  for (let year = 0; year < variances.length; year++) mean += variances[year] / variances.length;
  for (let year = 0; year < variances.length; year++) {
    const ratio = (variances[year] + floor) / mean;
    if (inverses) inverses[year] = 1 / (ratio + 0.2);
    variances[year] = Math.log(ratio + 0.01);
  }
}

/** Describes each year's scores over the sites, and weights the years so that the most varied do not drown the rest. */
export function describeYears({ kernels, field, arrays }: Bank, traits: YearTraits): void {
  const { sites, years, row, scores, step } = field;
  const { levels, sizes, highest, lowest, absolutes, squares, cubes, yearWeights } = arrays;
  kernels.describeYears(
    scores.byteOffset,
    row,
    sites,
    levels.byteOffset,
    highest.byteOffset,
    lowest.byteOffset,
    absolutes.byteOffset,
    squares.byteOffset,
    cubes.byteOffset,
  );
  kernels.sumSizes(sizes.byteOffset, scores.byteOffset, row, sites);
  const floor = (step * step) / 16;
  for (let year = 0; year < years; year++) {
    const variance = (traits.spread[year] = squares[year]);
    const sd = Math.sqrt(variance + floor);
    const size = (traits.size[year] = sizes[year] / sites);
    const level = (traits.level[year] = levels[year]);
    traits.highest[year] = highest[year];
    traits.lowest[year] = lowest[year];
    traits.skewness[year] = cubes[year] / (sd * sd * sd);
    traits.flatness[year] = absolutes[year] / sd;
    traits['spread of sizes'][year] =
      Math.sqrt(Math.max(0, variance + level * level - size * size) + floor) / sd;
  }
  toLogRatios(traits.spread, floor, yearWeights);
}

/** Subtracts the mean, and returns it. */
function centre(values: Float64Array): number {
  let total = 0;
  for (let year = 0; year < values.length; year++) total += values[year];
  const mean = total / values.length;
  for (let year = 0; year < values.length; year++) values[year] -= mean;
  return mean;
}

function meanProduct(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let year = 0; year < first.length; year++) total += first[year] * second[year];
  return total / first.length;
}

/**
 * How the traits of a year change with its level and with each other. A t copula scales whole years, alike in both
 * tails; a max-stable process is smoothest in its highest years, and extremal-t unevenly so.
 *
 * With the standardised level x and b = x / sqrt(1 + x^2 / 4), each trait gives its mean over years, and its covariances
 * with b (slope), b^2 (curve), b (b^2 - 1.2) (twist) and each trait before it.
 */
export function yearProfiles(traits: YearTraits): Part {
  const { level } = traits;
  const series = TRAITS.map((name) => traits[name]);
  const places = PLACES.map((name) => traits[name]);
  const [slope, curve, twist, high, low, squares] = Array.from(
    { length: 6 },
    () => new Float64Array(level.length),
  );
  const square = (values: Float64Array): Float64Array => {
    for (let year = 0; year < values.length; year++) squares[year] = values[year] * values[year];
    return squares;
  };

  return {
    names: [
      ...PLACES.flatMap((place) =>
        ['mean', 'log variance', 'skewness', 'kurtosis'].map((name) => `${place} ${name}`),
      ).slice(1),
      ...TRAITS.flatMap((trait, index) =>
        [
          ...TRENDS,
          ...(index < DETAILED ? DETAILS : []),
          ...TRAITS.slice(0, index + 1).map((other) => `with ${other}`),
        ].map((name) => `${trait} ${name}`),
      ),
    ].map((name) => `yearly ${name}`),
    write(out) {
      let at = 0;
      for (const values of places) {
        const mean = centre(values);
        if (values !== level) out[at++] = mean; // the margins fix the mean level
        const variance = meanProduct(values, values) + 1e-4;
        out[at++] = Math.log(variance);
        out[at++] = meanProduct(square(values), values) / (variance * Math.sqrt(variance));
        out[at++] = meanProduct(squares, squares) / (variance * variance);
      }
      const sd = Math.sqrt(meanProduct(level, level) + 1e-4);
      for (let year = 0; year < level.length; year++) {
        const standard = level[year] / sd;
        const bounded = (slope[year] = standard / Math.sqrt(1 + (standard * standard) / 4));
        curve[year] = bounded * bounded;
        twist[year] = bounded * (bounded * bounded - 1.2);
        high[year] = Math.max(0, standard - 1);
        low[year] = Math.max(0, -standard - 1);
      }
      for (let index = 0; index < series.length; index++) {
        const values = series[index];
        out[at++] = centre(values);
        out[at++] = meanProduct(values, slope);
        out[at++] = meanProduct(values, curve);
        out[at++] = meanProduct(values, twist);
        if (index < DETAILED) {
          out[at++] = meanProduct(values, high);
          out[at++] = meanProduct(values, low);
          out[at++] = meanProduct(square(values), slope);
          out[at++] = meanProduct(squares, values);
        }
        for (let other = 0; other <= index; other++) out[at++] = meanProduct(values, series[other]);
      }
    },
  };
}
