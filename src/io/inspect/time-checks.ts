import { ljungBox } from '../../margins/autocorrelation';
import { midrankColumn } from '../../margins/ranks';
import { mannKendall } from '../../margins/trend';
import { indices, mean } from '../../numeric/sample';
import { countOf, listOf, option } from '../text/messages';

/** For the network as a whole, and again for all its stations together (Bonferroni, valid under dependence). */
const LEVEL = 0.01;
const MIN_YEARS = 10;
/** The trend test's work grows with the square of the record, and no station's record is longer than this. */
const MAX_SPAN = 500;

/** Ranks scaled to mean 0, so that long tails do not upset the tests. */
function centredRanks(values: Float64Array): Float64Array {
  const count = values.filter((value) => !Number.isNaN(value)).length;
  return midrankColumn(values).map((rank) => rank / (count + 1) - 0.5);
}

/** Each year's mean rank. Stations share their weather, so they count as one series and not as many. */
function networkSeries(ranks: Float64Array[]): Float64Array {
  return ranks[0].map((_, row) => {
    const present = ranks.map((station) => station[row]).filter((rank) => !Number.isNaN(rank));
    return present.length > 0 ? mean(present) : NaN;
  });
}

function isTestable(series: Float64Array): boolean {
  const present = series.filter((value) => !Number.isNaN(value));
  return present.length >= MIN_YEARS && present.some((value) => Math.abs(value - present[0]) > 1e-9);
}

function autocorrelationP(series: Float64Array): number {
  const hasNeighbours = series.some((value, year) => !Number.isNaN(value + series[year + 1]));
  return hasNeighbours ? ljungBox(series, { lags: 1 }).pValue : 1;
}

function describeP(pValue: number): string {
  return pValue < 0.001 ? 'p < 0.001' : `p = ${pValue.toFixed(3)}`;
}

/** Warnings of a trend or of autocorrelation, in the network or at single stations. */
export function checkTime(
  stations: Float64Array[],
  ids: readonly string[],
  years: readonly number[],
): string[] {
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

  const warnings: string[] = [];
  const trend = isNetwork ? mannKendall(network) : { pValue: 1, z: 0 };
  const trending = failing(tested, (series) => mannKendall(series).pValue);
  const trends = [
    trend.pValue < LEVEL &&
      `${trend.z > 0 ? 'upwards' : 'downwards'} across the network (${describeP(trend.pValue)})`,
    trending.length > 0 && `at ${name(trending)}`,
  ].filter(Boolean);
  if (trends.length > 0) {
    warnings.push(
      `The Mann-Kendall test finds a trend ${trends.join(' and ')}. A shared trend passes for spatial ` +
        `dependence; remove it, or shorten the period with ${option('years')}.`,
    );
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
    warnings.push(
      `The Ljung-Box test finds autocorrelation from one year to the next ${places.join(' and ')}. ` +
        'The models take years as independent, so intervals may be too narrow.',
    );
  }
  return warnings;
}
