import { show } from '../../validation/errors';
import { failAt, option, type Place } from './messages';
import { toAscii } from './numbers';

/** Whether 01/02/2024 has the day first or the month first. */
export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const TIME = /(?:T| +)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[AP]M|Z|UTC|[-+]\d\d:?\d\d)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?$|^(\d{4})(\d\d)(\d\d)?(?:\.0)?$/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/;
const MONTH_AND_YEAR = /^(\d\d?)[-/.](\d{4})$/;
const MONTH_NAMED = /^(?:(\d\d?)[-/. ]*)?([a-z]{3,9})[-/. ]*(?:(\d\d?),? +)?(\d{4})$/i;

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** 1 to 12 for a month's number or English name, which may be cut to three letters. Otherwise NaN. */
export function parseMonth(text: string): number {
  const named = text.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(text.toLowerCase())) + 1;
  const month = /^\d\d?(\.0)?$/.test(text) ? Number(text) : named;
  return month >= 1 && month <= 12 ? month : NaN;
}

export function monthName(month: number): string {
  return MONTHS[month - 1].replace(/^./, (letter) => letter.toUpperCase());
}

/** "2024-01-31", or "2024-01" without a day. Undefined if the calendar has no such date. */
export function isoDate(year: number, month: number, day?: number): string | undefined {
  if (!(year >= 1000 && year <= 9999 && month >= 1 && month <= 12)) return undefined;
  const yearAndMonth = `${year}-${String(month).padStart(2, '0')}`;
  if (day === undefined) return yearAndMonth;
  return day >= 1 && day <= daysInMonth(year, month)
    ? `${yearAndMonth}-${String(day).padStart(2, '0')}`
    : undefined;
}

function withoutTime(cell: string): string {
  return cell.length > 40 ? cell : toAscii(cell).replace(TIME, '');
}

/** The order that a date proves, by a day above 12. */
export function provenOrder(cell: string): DateOrder | undefined {
  const [, first, second] = (YEAR_LAST.exec(withoutTime(cell)) ?? []).map(Number);
  if (first > 12) return 'dmy';
  return second > 12 ? 'mdy' : undefined;
}

function toNumber(digits: string | undefined): number | undefined {
  return digits === undefined ? undefined : Number(digits);
}

/** A date or month in ISO form. `getOrder` is asked only if the day and the month could be confused. */
export function readDate(cell: string, place: Place, getOrder: () => DateOrder | undefined): string {
  const text = withoutTime(cell);
  let date: string | undefined;
  let hint = '';
  let match: RegExpExecArray | null;
  if ((match = YEAR_FIRST.exec(text))) {
    const [year, month, day] = match[1] ? match.slice(1) : match.slice(4);
    date = isoDate(Number(year), Number(month), toNumber(day));
  } else if ((match = YEAR_LAST.exec(text))) {
    const order = getOrder();
    if (!order) {
      failAt(
        place,
        `${show(cell)} could have the day or the month first, and no date in the file decides it. ` +
          `Give ${option('dateOrder', 'dmy')} or ${option('dateOrder', 'mdy')}.`,
      );
    }
    const [day, month] = order === 'dmy' ? [match[1], match[2]] : [match[2], match[1]];
    date = isoDate(Number(match[3]), Number(month), Number(day));
    hint = ` Dates here are read with the ${order === 'dmy' ? 'day' : 'month'} first.`;
  } else if ((match = MONTH_AND_YEAR.exec(text))) {
    date = isoDate(Number(match[2]), Number(match[1]));
  } else if ((match = MONTH_NAMED.exec(text))) {
    date = isoDate(Number(match[4]), parseMonth(match[2]), toNumber(match[1] ?? match[3]));
  } else if (/^\d{5}([.,]\d+)?$/.test(text)) {
    hint = " That looks like a spreadsheet's day number: format the column as dates and save it again.";
  } else if (/^\d\d?[-/. ]\w+[-/. ]\d\d$/.test(text)) {
    hint = ' The year needs four digits.';
  }
  return date ?? failAt(place, `expected a date such as 2024-01-31, got ${show(cell)}.${hint}`);
}
