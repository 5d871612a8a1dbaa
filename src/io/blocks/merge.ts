import { median } from '../../numeric/sample';
import { isList } from '../../validation/checks';
import { InputError, refuse, show } from '../../validation/errors';
import type { StationSeries } from '../series/station-series';
import { type CalendarName, checkCalendar, daysInMonth } from '../text/calendar';
import { checkOptionalChoice } from '../text/file';
import { listOf, type Notice, option } from '../text/messages';
import { standardUnit } from '../text/units';
import type { BlockStation } from './block-table';
import type { BlockRules } from './rules';

/** One of a station's series, with its name in messages. */
export interface Member {
  name: string;
  series: StationSeries;
}

/** Where a station's months go. */
interface Target {
  rules: BlockRules;
  calendar?: CalendarName;
  add(month: number, extreme: number, covered: number): void;
}

/** A month's days. A monthly series uses only the first. */
interface Days {
  /** NaN where there is no value. */
  extremes: number[];
  /** With several values a day: how many of each day's are valid. */
  counts?: number[];
}

const ISO_DATE = /^\d{4}(-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d)?)?)?)?$/;
const STEP_NAMES = { day: 'daily values', month: 'monthly values', peak: 'yearly peaks' };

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
  checkCalendar(`${name}.calendar`, series.calendar);
  checkOptionalChoice(`${name}.frequency`, series.frequency, ['subdaily', 'peaks']);
}

/** Checks the series, and gathers those that have one id. */
export function groupById(series: readonly StationSeries[]): Member[][] {
  const groups = new Map<string, Member[]>();
  series.forEach((one, index) => {
    const name = `series[${index}]`;
    checkShape(name, one);
    const key = one.id.toLowerCase();
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push({ name, series: one });
  });
  return [...groups.values()];
}

function refuseOverlap(id: string, date: string, first: number, second: number): never {
  throw new InputError(
    `Station ${show(id)} has two values for ${date}: ${first} and ${second}. ` +
      'Series with one id are joined, and must agree where they overlap.',
  );
}

/** A day counts by the share that it has of the values usual in that year. */
function coverageByMonth(months: Map<number, Days>): (month: number) => number {
  const usual = new Map<number, number>();
  const usualIn = (year: number): number => {
    const counts = Array.from({ length: 12 }, (_, month) => months.get(12 * year + month)?.counts ?? []);
    return median(counts.flat().filter(Boolean));
  };
  return (month) => {
    const { extremes, counts } = months.get(month) as Days;
    const year = Math.floor(month / 12);
    if (counts && !usual.has(year)) usual.set(year, usualIn(year));
    const shareOf = (day: number): number =>
      counts?.[day] ? Math.min(1, counts[day] / (usual.get(year) ?? 1)) : 1;
    return extremes.reduce((total, extreme, day) => total + (Number.isNaN(extreme) ? 0 : shareOf(day)), 0);
  };
}

/** Joins one station's series, and enters each month's extreme and coverage. Only one station is held at a time. */
export function enterStation(members: Member[], target: Target): BlockStation {
  const { id, calendar = target.calendar } = members[0].series;
  const { first, shift, tail } = target.rules;
  const pick = tail === 'lower' ? Math.min : Math.max;
  const months = new Map<number, Days>();
  /** The times that earlier series had. */
  const earlier = new Map<string, number>();
  let step: BlockStation['step'] | undefined;

  for (const [order, { name, series }] of members.entries()) {
    const { dates, values, frequency } = series;
    const isSubdaily = frequency === 'subdaily' || dates.some((date) => date?.length > 10);
    for (let index = 0; index < dates.length; index++) {
      const date = dates[index];
      const length = typeof date === 'string' && ISO_DATE.test(date) ? date.length : 0;
      const year = length > 0 ? digitsAt(date, 0, 4) : NaN;
      const month = length > 4 ? digitsAt(date, 5, 2) : 1;
      const day = length > 7 ? digitsAt(date, 8, 2) : 1;
      if (!(
        length > 0 &&
        month >= 1 &&
        month <= 12 &&
        day >= 1 &&
        (day <= 28 || day <= daysInMonth(year, month, series.calendar ?? calendar))
      ))
        refuse(`${name}.dates[${index}]`, 'a day such as "2024-01-31" or a month such as "2024-01"', date);
      const value = values[index] ?? (values[index] === null ? NaN : Infinity);
      const isValid = !Number.isNaN(value);
      if (isValid && !Number.isFinite(value))
        refuse(`${name}.values[${index}]`, 'a finite number (or NaN or null if missing)', values[index]);
      if (!isValid) continue;
      const ownStep = frequency === 'peaks' || length === 4 ? 'peak' : length === 7 ? 'month' : 'day';
      if ((step ??= ownStep) !== ownStep)
        throw new InputError(
          `Station ${show(id)} has both ${STEP_NAMES[step]} and ${STEP_NAMES[ownStep]}. Use one kind.`,
        );

      // A bare year is the name of its block.
      const key = length === 4 ? 12 * (year - shift) + first : 12 * year + month - 1;
      let days = months.get(key);
      if (!days)
        months.set(key, (days = { extremes: new Array<number>(step === 'month' ? 1 : 31).fill(NaN) }));
      const known = days.extremes[day - 1];
      if (isSubdaily) {
        const before = earlier.get(date);
        if (before !== undefined && before !== value) refuseOverlap(id, date, before, value);
        if (before !== undefined) continue;
        (days.counts ??= new Array<number>(31).fill(0))[day - 1]++;
      } else if (known !== value && !Number.isNaN(known) && (step !== 'peak' || order > 0))
        refuseOverlap(id, date, known, value);
      days.extremes[day - 1] = Number.isNaN(known) ? value : pick(known, value);
    }
    if (isSubdaily && order < members.length - 1)
      dates.forEach(
        (date, index) => Number.isFinite(values[index]) && earlier.set(date, values[index] as number),
      );
  }

  const coverageOf = coverageByMonth(months);
  for (const [month, { extremes }] of months) {
    const valid = extremes.filter((extreme) => !Number.isNaN(extreme));
    if (valid.length > 0) target.add(month, pick(...valid), coverageOf(month));
  }
  return { id, step: step ?? 'day', calendar };
}

/** The unit that all the series share, if they all have one. */
export function commonUnit(series: readonly StationSeries[], notices: Notice[]): string | undefined {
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
  notices.push({
    code: 'unknown-unit',
    message: `Some stations are in ${first.unit}, but no unit is known for ${listOf(unknown)}.`,
  });
  return undefined;
}
