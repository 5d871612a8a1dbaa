import { ljungBox } from '../../margins/autocorrelation';
import { centredRanks, describeP, isTestable, networkSeries } from '../../margins/network/mean-ranks';
import { mannKendall } from '../../margins/trend';
import { indices } from '../../numeric/sample';
import { countOf, listOf, type Notice, option } from '../text/messages';

/** For the network as a whole, and again for all its stations together (Bonferroni, valid under dependence). */
const LEVEL = 0.01;
/** The trend test's work grows with the square of the record, and no station's record is longer than this. */
const MAX_SPAN = 500;

function autocorrelationP(series: Float64Array): number {
  const hasNeighbours = series.some((value, year) => !Number.isNaN(value + series[year + 1]));
  return hasNeighbours ? ljungBox(series, { lags: 1 }).pValue : 1;
}

/** Warnings of a trend or of autocorrelation, in the network or at single stations. */
export function checkTime(
  stations: Float64Array[],
  ids: readonly string[],
  years: readonly number[],
): Notice[] {
  const rowOfYear = new Map(years.map((year, row) => [year, row]));
  const first = years.reduce((least, year) => Math.min(least, year));
  const span = years.reduce((most, year) => Math.max(most, year)) - first + 1;
  if (span > MAX_SPAN) return [];
  const rows = indices(span).map((offset) => rowOfYear.get(first + offset) ?? -1);
  const ranks = stations.map((values) => centredRanks(Float64Array.from(rows, (row) => values[row] ?? NaN)));
  const tested = indices(ids.length).filter((station) => isTestable(ranks[station]));
  if (tested.length === 0) return [];
  const network = networkSeries(tested.map((station) => ranks[station]));
  const isNetwork = tested.length > 1 && isTestable(network);
  const failing = (among: number[], test: (series: Float64Array) => number): number[] =>
    among.filter((station) => test(ranks[station]) < LEVEL / tested.length);
  const name = (found: number[]): string =>
    `${countOf(found.length, 'station')} (${listOf(found.map((at) => ids[at]))})`;

  const notices: Notice[] = [];
  const trend = isNetwork ? mannKendall(network) : { pValue: 1, z: 0 };
  const trending = failing(tested, (series) => mannKendall(series).pValue);
  const trends = [
    trend.pValue < LEVEL &&
      `${trend.z > 0 ? 'upwards' : 'downwards'} across the network (${describeP(trend.pValue)})`,
    trending.length > 0 && `at ${name(trending)}`,
  ].filter(Boolean);
  if (trends.length > 0) {
    notices.push({
      code: 'trend',
      message:
        `The Mann-Kendall test finds a trend ${trends.join(' and ')}. A shared trend passes for spatial ` +
        `dependence; fit it with ${option('trend')}, or shorten the period with ${option('years')}.`,
    });
  }

  // A trend is autocorrelation too, and is not reported twice.
  const networkP = isNetwork && trend.pValue >= LEVEL ? autocorrelationP(network) : 1;
  const steady = trend.pValue < LEVEL ? [] : tested.filter((station) => !trending.includes(station));
  const persistent = failing(steady, autocorrelationP);
  const places = [
    networkP < LEVEL && `across the network (${describeP(networkP)})`,
    persistent.length > 0 && `at ${name(persistent)}`,
  ].filter(Boolean);
  if (places.length > 0) {
    notices.push({
      code: 'autocorrelation',
      message:
        `The Ljung-Box test finds autocorrelation from one year to the next ${places.join(' and ')}. ` +
        'The models take years as independent, so intervals may be too narrow.',
    });
  }
  return notices;
}
