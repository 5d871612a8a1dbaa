import { indices } from '../../numeric/sample';
import { type Notice, option } from '../text/messages';
import type { PeakYear } from '../text/providers';
import { DAY_LENGTH, type GrowingSeries } from './collector';
import type { Frequency } from './station-series';

const monthOf = (date: string): number => 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7) || 1) - 1;

function hasSeveralADay({ dates }: GrowingSeries): boolean {
  return (
    dates.some((date) => date.length > DAY_LENGTH) &&
    new Set(dates.map((date) => date.slice(0, DAY_LENGTH))).size < dates.length
  );
}

/** Spreadsheets and pandas date a month by its first or last day. */
function isStampedMonthly({ dates }: GrowingSeries): boolean {
  const isStamp = (date: string): boolean => /^\d{4}-\d\d-(01|14|15|16|28|29|30|31)/.test(date);
  return dates.length >= 3 && dates.every(isStamp) && new Set(dates.map(monthOf)).size === dates.length;
}

/** How many years would hold two peaks, if years began in this month (from 0). */
function clashes(series: GrowingSeries[], first: number): number {
  const lost = ({ dates }: GrowingSeries): number =>
    dates.length - new Set(dates.map((date) => Math.floor((monthOf(date) - first) / 12))).size;
  return series.reduce((total, station) => total + lost(station), 0);
}

/** The month in which years must begin for each to have one peak. January and October are tried first. */
function findPeakYear(series: GrowingSeries[]): PeakYear & { clashes: number } {
  const [best] = [0, 9, 6, 8, 10, 3, ...indices(12)]
    .map((first) => ({ startMonth: first + 1, label: 'start' as const, clashes: clashes(series, first) }))
    .sort((one, other) => one.clashes - other.clashes);
  return best;
}

function isListOfPeaks(series: GrowingSeries[]): boolean {
  const counts = series.map(({ dates }) => dates.length);
  if (series.every(({ dates }) => dates.every((date) => date.length === 4))) return true;
  // No calendar year can hold three peaks, however the years are counted.
  const isSparse = ({ dates }: GrowingSeries): boolean =>
    dates.length <= 1000 && dates.length <= 2 * new Set(dates.map((date) => date.slice(0, 4))).size;
  if (!counts.some((count) => count >= 3) || !series.every(isSparse)) return false;
  return findPeakYear(series).clashes <= 0.1 * counts.reduce((total, count) => total + count);
}

function detectFrequency(series: GrowingSeries[]): Frequency {
  if (isListOfPeaks(series)) return 'peaks';
  if (series.some(hasSeveralADay)) return 'subdaily';
  return series.every(isStampedMonthly) ? 'monthly' : 'daily';
}

/** Decides how often the values come, unless that is given, and cuts each date to the precision that it needs. */
export function settleFrequency(
  file: string,
  series: GrowingSeries[],
  given?: Frequency,
  peakYear?: PeakYear,
): Notice[] {
  const frequency = given ?? (peakYear ? 'peaks' : detectFrequency(series));
  const length = { subdaily: Infinity, daily: DAY_LENGTH, monthly: 7, peaks: DAY_LENGTH }[frequency];
  const { startMonth, label } =
    peakYear ?? (frequency === 'peaks' ? findPeakYear(series) : { startMonth: 1, label: 'start' as const });
  for (const station of series) {
    if (station.dates.some((date) => date.length > length))
      station.dates = station.dates.map((date) => date.slice(0, length));
    if (frequency === 'subdaily' || frequency === 'peaks') station.frequency = frequency;
    if (frequency === 'peaks') station.peakYear = { startMonth, label };
  }
  if (given || peakYear || frequency === 'daily') return [];
  const otherwise = `If not, give ${option('frequency', 'daily')}.`;
  const message = {
    subdaily: `${file} has several values a day. Extremes are those of single values, not of daily totals or means.`,
    monthly: `${file} has one date a month, so its values are taken as monthly.`,
    peaks: `${file} has one date a year, so its values are taken as yearly extremes. ${otherwise}`,
  }[frequency];
  return [{ code: `assumed-${frequency}`, message }];
}
