import { isList } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import { daysInMonth } from '../text/dates';
import { listOf, option } from '../text/messages';
import type { StationSeries } from './station-series';
import { standardUnit } from '../text/units';

/** One station's valid values from all its series, by month (12 year + month - 1) and then by day. */
export interface Calendar {
  id: string;
  isMonthly?: boolean;
  /** NaN where there is no value. A monthly series uses only the first place. */
  months: Map<number, number[]>;
}

const ISO_DATE = /^\d{4}-\d\d(-\d\d)?$/;

function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = 10 * value + text.charCodeAt(at) - 48;
  return value;
}

function checkShape(name: string, series: StationSeries): void {
  if (typeof series?.id !== 'string' || series.id === '') refuse(`${name}.id`, "a station's id", series?.id);
  if (!Array.isArray(series.dates)) refuse(`${name}.dates`, 'an array of dates', series.dates);
  if (!isList(series.values) || series.values.length !== series.dates.length)
    refuse(`${name}.values`, `an array of ${series.dates.length} numbers, one a date`, series.values);
  if (series.unit !== undefined && typeof series.unit !== 'string')
    refuse(`${name}.unit`, 'a string', series.unit);
}

function enter(calendar: Calendar, name: string, { dates, values }: StationSeries): void {
  for (let index = 0; index < dates.length; index++) {
    const date = dates[index];
    const value = values[index];
    const isIso = typeof date === 'string' && ISO_DATE.test(date);
    const isMonthly = isIso && date.length === 7;
    const year = isIso ? digitsAt(date, 0, 4) : NaN;
    const month = isIso ? digitsAt(date, 5, 2) : NaN;
    const day = isIso && !isMonthly ? digitsAt(date, 8, 2) : 1;
    if (!(month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month))))
      refuse(`${name}.dates[${index}]`, 'a day such as "2024-01-31" or a month such as "2024-01"', date);
    if (value === null || Number.isNaN(value)) continue;
    if (!Number.isFinite(value))
      refuse(`${name}.values[${index}]`, 'a finite number (or NaN or null if missing)', value);
    if ((calendar.isMonthly ??= isMonthly) !== isMonthly)
      throw new InputError(`Station ${show(calendar.id)} has both daily and monthly values. Use one kind.`);

    const key = 12 * year + month - 1;
    let days = calendar.months.get(key);
    if (!days) calendar.months.set(key, (days = new Array<number>(isMonthly ? 1 : 31).fill(NaN)));
    if (days[day - 1] !== value && !Number.isNaN(days[day - 1])) {
      throw new InputError(
        `Station ${show(calendar.id)} has two values for ${date}: ${days[day - 1]} and ${value}. ` +
          'Series with one id are joined, and must agree where they overlap.',
      );
    }
    days[day - 1] = value;
  }
}

/** Checks the series, and gives each station's calendar in turn, so that only one is held at a time. */
export function* mergeSeries(series: readonly StationSeries[]): Generator<Calendar> {
  const members = new Map<string, number[]>();
  series.forEach((one, index) => {
    checkShape(`series[${index}]`, one);
    const key = one.id.toLowerCase();
    members.set(key, [...(members.get(key) ?? []), index]);
  });
  for (const indices of members.values()) {
    const calendar = { id: series[indices[0]].id, months: new Map() };
    for (const index of indices) enter(calendar, `series[${index}]`, series[index]);
    yield calendar;
  }
}

/** The unit that all the series share, if they all have one. */
export function commonUnit(series: readonly StationSeries[], warnings: string[]): string | undefined {
  const [first, ...rest] = series.flatMap(({ id, unit }) => (unit ? [{ id, unit }] : []));
  const other = rest.find(({ unit }) => standardUnit(unit) !== standardUnit(first.unit));
  if (other) {
    throw new InputError(
      `Station ${show(first.id)} is in ${first.unit} but station ${show(other.id)} is in ${other.unit}. ` +
        `Convert one; or, if these are the same, name the unit with ${option('unit')} when reading.`,
    );
  }
  const unknown = series.filter(({ unit }) => !unit).map(({ id }) => id);
  if (!first || unknown.length === 0) return first?.unit;
  warnings.push(`Some stations are in ${first.unit}, but no unit is known for ${listOf(unknown)}.`);
  return undefined;
}
