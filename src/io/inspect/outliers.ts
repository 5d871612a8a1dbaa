import { lMoments, shapeOfSkewness } from '../../margins/l-moments';
import { mean, median, sum } from '../../numeric/sample';
import { looksLikeMark } from '../text/marks';

/** A value far outside the rest of its station's. */
export interface Outlier {
  station: number;
  row: number;
}

const MIN_YEARS = 8;
/** The chance, under the deliberately heavy reference tail, that any cell of a clean table is flagged. */
const FALSE_ALARM = 0.05;

function gevQuantile(probability: number, shape: number): number {
  return ((-Math.log(probability)) ** -shape - 1) / shape;
}

function shapeOf(sorted: Float64Array): number {
  const [, second, third] = lMoments(sorted);
  return shapeOfSkewness(third / second);
}

/** Location and scale by least squares on the quantile plot, without its ends, so that outliers hide nothing. */
function fitMiddle(sorted: Float64Array, shape: number): { location: number; scale: number } {
  const trim = Math.ceil(sorted.length / 10);
  const values = sorted.subarray(trim, -trim);
  const quantiles = values.map((_, rank) => gevQuantile((rank + trim + 0.5) / sorted.length, shape));
  const centre = mean(quantiles);
  const covariance = sum(quantiles.map((quantile, rank) => (quantile - centre) * (values[rank] - values[0])));
  const scale = covariance / sum(quantiles.map((quantile) => (quantile - centre) ** 2));
  return { location: mean(values) - scale * centre, scale };
}

/**
 * Finds values that no plausible GEV explains. Extremes have long tails, so a rule in standard deviations would
 * flag real records. The reference has the network's median shape, made heavier to allow for its error; the
 * threshold is corrected for the number of cells. `sign` is -1 for minima.
 */
export function findOutliers(stations: Float64Array[], sign: 1 | -1): Outlier[] {
  const records = stations
    .map((values) => values.map((value) => sign * value))
    .map((values, station) => ({
      station,
      values,
      sorted: values.filter((value) => !Number.isNaN(value)).sort(),
    }))
    .filter(({ sorted }) => sorted.length >= MIN_YEARS && sorted[0] < sorted[sorted.length - 1]);
  if (records.length === 0) return [];
  const lengths = records.map(({ sorted }) => sorted.length);
  const estimate = median(records.map(({ sorted }) => shapeOf(sorted)));
  // L-moments underestimate a very heavy tail, such as that of unit Frechet data.
  const shape = Math.max(0.1, (estimate > 0.35 ? 2 * estimate : estimate) + 0.5 / Math.sqrt(median(lengths)));
  const ceiling = gevQuantile(1 - FALSE_ALARM / sum(lengths), shape);

  const fits = records.map(({ sorted }) => fitMiddle(sorted, shape));
  const typicalScale = median(fits.map(({ scale }) => scale));
  return records.flatMap(({ station, values, sorted }, index) => {
    // Ties or chance can make one station's scale far too small.
    const scale = Math.max(fits[index].scale, 0.7 * typicalScale) || sorted[sorted.length - 1] - sorted[0];
    const floor = -(7 + 40 / sorted.length);
    return [...values.keys()].flatMap((row) => {
      const score = (values[row] - fits[index].location) / scale;
      const isFar = score > ceiling || score < floor || (score > 12 && looksLikeMark(sign * values[row]));
      return isFar ? [{ station, row }] : [];
    });
  });
}
