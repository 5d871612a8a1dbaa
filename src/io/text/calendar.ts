import { refuse } from '../../validation/errors';

/** A calendar of the CF conventions. Climate models often have twelve months of 30 days, or no leap years. */
export type CalendarName =
  | 'standard'
  | 'gregorian'
  | 'proleptic_gregorian'
  | 'julian'
  | '365_day'
  | 'noleap'
  | '366_day'
  | 'all_leap'
  | '360_day';

const isGregorianLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const HAS_LEAP_DAY: Record<CalendarName, (year: number) => boolean> = {
  standard: isGregorianLeap,
  gregorian: isGregorianLeap,
  proleptic_gregorian: isGregorianLeap,
  julian: (year) => year % 4 === 0,
  '365_day': () => false,
  noleap: () => false,
  '366_day': () => true,
  all_leap: () => true,
  '360_day': () => false,
};

export const CALENDARS = Object.keys(HAS_LEAP_DAY) as CalendarName[];
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function checkCalendar(name: string, value: unknown): void {
  if (value !== undefined && !CALENDARS.includes(value as CalendarName))
    refuse(name, `one of ${CALENDARS.join(', ')}`, value);
}

export function daysInMonth(year: number, month: number, calendar: CalendarName = 'standard'): number {
  if (calendar === '360_day') return 30;
  return MONTH_LENGTHS[month - 1] + Number(month === 2 && HAS_LEAP_DAY[calendar](year));
}

/** The month and the day of a day of the year, all from 1. The month is 13 if the year is too short. */
export function splitDayOfYear(year: number, dayOfYear: number, calendar?: CalendarName): [number, number] {
  let [month, day] = [1, dayOfYear];
  while (month <= 12 && day > daysInMonth(year, month, calendar)) day -= daysInMonth(year, month++, calendar);
  return [month, day];
}
