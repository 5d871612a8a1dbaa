/** Time coordinates by the CF conventions, sections 4.4 and 7.1. */
import { InputError, show } from '../../validation/errors';
import { option } from '../../validation/notices';
import { type CalendarName, CALENDARS, daysInMonth, splitDayOfYear } from '../text/calendar';
import { type Dataset, textOf, type Variable } from './dataset';
import { readValues } from './packing';

/** A file's times, in days from a fixed day of its calendar. */
export interface TimeAxis {
  calendar: CalendarName;
  /** The middle of each step if its bounds are known, and otherwise its stamp. NaN where it is missing. */
  days: Float64Array;
  /** Each step's length, if its bounds are known. */
  lengths?: Float64Array;
}

const SINCE =
  /^(\w+) +since +(\d{1,4})(?:-(\d\d?)(?:-(\d\d?))?)?(?:[T ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? *(?:Z|UTC|GMT)? *(?:([-+]?)(\d\d?):?(\d\d)?)?$/i;
/** The absolute time of the Climate Data Operators: 20010131.5. */
const ABSOLUTE = /^day as %Y%m%d/;
const UNITS_IN_A_DAY: readonly (readonly [RegExp, number])[] = [
  [/^(days?|d)$/i, 1],
  [/^(hours?|hrs?|h)$/i, 24],
  [/^(minutes?|mins?)$/i, 1440],
  [/^(seconds?|secs?|s)$/i, 86_400],
  [/^(milliseconds?|ms)$/i, 86_400e3],
  [/^(microseconds?|us)$/i, 86_400e6],
  [/^(nanoseconds?|ns)$/i, 86_400e9],
];
/** Rounding in a file's times must not move midnight into the day before. */
const HALF_SECOND = 0.5 / 86_400;
const SAME_CALENDAR: Partial<Record<CalendarName, CalendarName>> = {
  gregorian: 'standard',
  noleap: '365_day',
  all_leap: '366_day',
};

/** The standard calendar is Julian until October 1582. Its days are numbered as Gregorian ones. */
function daysBeforeYear(year: number, calendar: CalendarName): number {
  const past = year - 1;
  if (calendar.endsWith('_day')) return parseInt(calendar) * past;
  const julian = 365 * past + Math.floor(past / 4);
  const isJulian = calendar === 'julian' || (calendar === 'standard' && year <= 1582);
  return isJulian ? julian - 2 : julian - Math.floor(past / 100) + Math.floor(past / 400);
}

function inForce(year: number, calendar: CalendarName): CalendarName {
  return calendar === 'standard' && year <= 1582 ? 'julian' : calendar;
}

export function dayNumber(year: number, month: number, day: number, calendar: CalendarName): number {
  const isReformed = calendar === 'standard' && year === 1582 && 100 * month + day >= 1015;
  let days = daysBeforeYear(year, calendar) + day - 1 - (isReformed ? 10 : 0);
  for (let earlier = 1; earlier < month; earlier++)
    days += daysInMonth(year, earlier, inForce(year, calendar));
  return days;
}

/** The month in which a time falls, as 12 year + month - 1. */
export function monthOf(days: number, calendar: CalendarName): number {
  const day = Math.floor(days + HALF_SECOND);
  let year = Math.floor(day / 366);
  while (daysBeforeYear(year + 1, calendar) <= day)
    year += Math.max(1, Math.floor((day - daysBeforeYear(year, calendar)) / 366));
  const skipped =
    calendar === 'standard' && year === 1582 && day >= dayNumber(1582, 10, 15, calendar) ? 10 : 0;
  const [month] = splitDayOfYear(
    year,
    day + skipped - daysBeforeYear(year, calendar) + 1,
    inForce(year, calendar),
  );
  return 12 * year + month - 1;
}

export function isTime(variable: Variable): boolean {
  const units = textOf(variable, 'units');
  return !variable.isText && (/ since /i.test(units) || ABSOLUTE.test(units));
}

function createConverter(
  file: string,
  variable: Variable,
  calendar: CalendarName,
): (value: number) => number {
  const units = textOf(variable, 'units');
  if (ABSOLUTE.test(units))
    return (value) =>
      dayNumber(Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100, calendar);
  const [, unit = '', ...fields] = SINCE.exec(units) ?? [];
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0, , zoneHour = 0, zoneMinute = 0] =
    fields.map((field) => (field === undefined ? undefined : Number(field)));
  const zone = (fields[6] === '-' ? -1 : 1) * (zoneHour + zoneMinute / 60);
  const perDay = UNITS_IN_A_DAY.find(([pattern]) => pattern.test(unit))?.[1];
  if (year === undefined || month < 1 || month > 12 || !(perDay || /^(month|year)s?$/i.test(unit)))
    throw new InputError(
      `In ${file}, the unit of ${variable.name} should be like "days since 1950-01-01", but is ${show(units)}.`,
    );
  const origin = dayNumber(year, month, day, calendar) + (hour - zone + minute / 60 + second / 3600) / 24;
  if (perDay) return (value) => origin + value / perDay;
  // Files that count months or years mean those of the calendar.
  return (value) => {
    const months = 12 * year + month - 1 + (/^y/i.test(unit) ? 12 : 1) * value;
    const whole = Math.floor(months);
    const [inYear, inMonth] = [Math.floor(whole / 12), (whole % 12) + 1];
    return (
      dayNumber(inYear, inMonth, Math.min(day, 28), calendar) +
      (months - whole) * daysInMonth(inYear, inMonth, calendar)
    );
  };
}

export async function readTime(
  dataset: Dataset,
  variable: Variable,
  given?: CalendarName,
): Promise<TimeAxis> {
  const { file, variables } = dataset;
  const named = given ?? ((textOf(variable, 'calendar').toLowerCase() || 'standard') as CalendarName);
  if (!CALENDARS.includes(named))
    throw new InputError(
      `${file} has the unknown calendar ${show(named)}. Give ${option('calendar')} one of: ${CALENDARS.join(', ')}.`,
    );
  const calendar = SAME_CALENDAR[named] ?? named;
  const toDays = createConverter(file, variable, calendar);
  const stamps = (await readValues(dataset, variable)).map(toDays);
  const bounds = variables.find(({ name }) => name === textOf(variable, 'bounds'));
  const hasBounds = bounds && !bounds.isText && bounds.shape.join() === [...variable.shape, 2].join();
  const ends = hasBounds
    ? (await readValues(dataset, bounds)).map(
        isTime(bounds) ? createConverter(file, bounds, calendar) : toDays,
      )
    : undefined;
  const lengths = ends && stamps.map((_, step) => Math.abs(ends[2 * step + 1] - ends[2 * step]));
  // A day that is stamped at its end, as midnight on 1 January, belongs to the year before.
  const axis =
    ends && lengths?.every((length) => length > 0)
      ? { calendar, days: stamps.map((_, step) => (ends[2 * step] + ends[2 * step + 1]) / 2), lengths }
      : { calendar, days: stamps };
  if (axis.days.some((day) => day < -400 || day > 3_650_000))
    throw new InputError(`In ${file}, ${variable.name} has times outside the years 0 to 9999.`, {
      code: 'damaged-file',
    });
  return axis;
}
