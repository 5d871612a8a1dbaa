import { refuse, show } from '../../validation/errors';
import { type CalendarName, daysInMonth, splitDayOfYear } from './calendar';
import { option } from './messages';
import { keyOf } from './names';
import { toAscii } from './numbers';

/** Whether 01/02/2024 has the day first or the month first. */
export type DateOrder = 'dmy' | 'mdy';

/** A date as written, not yet checked against a calendar. */
export interface DateParts {
  year: number;
  month?: number;
  day?: number;
  dayOfYear?: number;
  /** As `'06:00:00'`. */
  time?: string;
  /** Whether the year had two digits. */
  isShort?: boolean;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
/** The first letters of each month in Dutch, French, German, Italian, Portuguese and Spanish. */
const OTHER_MONTHS = [
  /^(ene(ro)?|gen(naio)?|jan(v|vier|uar|uari|eiro))$/,
  /^(fev(r|rier|ereiro)?|feb(rero|braio|ruar|ruari))$/,
  /^(mrt|mrz|maart|mar(s|z|zo|co))$/,
  /^(a[bv]r(il)?|aprile)$/,
  /^(mei|mai|ma[yi]o|mag(gio)?)$/,
  /^(juin|jun(i|io|ho)|giu(gno)?)$/,
  /^(juil(let)?|jul(i|io|ho)|lug(lio)?)$/,
  /^(aout?|ago(sto)?|augustus)$/,
  /^(set(embro|tembre)?|septi?embre)$/,
  /^(okt(ober)?|out(ubro)?|ott(obre)?|oct[ou]bre)$/,
  /^novi?embr[eo]$/,
  /^(dez(ember|embro)?|dic(i?embre)?|decembre)$/,
];
const CLOCK = String.raw`(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:([AP])M)? ?(?:Z|UTC|GMT|[A-Z]{1,2}[SD]?T|[-+]\d\d(?::?\d\d)?)?`;
const TIME = new RegExp(String.raw`(?:T|,? +|_|:)${CLOCK}$|(?<=\d{4}-\d\d-\d\d)[T ](\d\d)Z?$`, 'i');
const YEAR_FIRST = /^(\d{4})[-/.年 ] ?(\d\d?)(?:[-/.月 ] ?(\d\d?)[日.]?|月)?$/;
const COMPACT = /^(\d{4})(?:(\d\d)(?:(\d\d)(?:[T:]?(\d\d):?(\d\d)?(\d\d)?Z?)?)?)?(?:\.0)?$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\.?$/;
const MONTH_AND_YEAR = /^(\d\d?)[-/.](\d{4})$/;
const MONTH_NAMED =
  /^(?:\p{L}{3,9},? )??(?:(\d\d?)(?:st|nd|rd|th)?[-/. ]*)?(\p{L}{3,10})[-/., ]*(?:(\d\d?)(?:st|nd|rd|th)?[-/, ]+)?(\d{4}|\d\d)$/u;
const YEAR_AND_NAME = /^(\d{4})[-/. ]?(\p{L}{3,10})(?:[-/. ]?(\d\d?))?$/u;

/** 1 to 12 for a month's number or name, which may be cut to three letters. Otherwise NaN. */
export function parseMonth(text: string): number {
  let month = Number(text);
  if (!/^\d\d?(\.0)?$/.test(text)) {
    const key = keyOf(text);
    month =
      MONTHS.findIndex((name, at) => (key.length > 2 && name.startsWith(key)) || OTHER_MONTHS[at].test(key)) +
      1;
  }
  return month >= 1 && month <= 12 ? month : NaN;
}

export function monthName(month: number): string {
  return MONTHS[month - 1].replace(/^./, (letter) => letter.toUpperCase());
}

const pad = (number: number | string, length = 2): string => String(number).padStart(length, '0');

/** "2024-01-31", "2024-01" without a day, or "2024". Undefined if the calendar has no such date. */
export function isoDate(parts: DateParts, calendar?: CalendarName): string | undefined {
  const { year, dayOfYear } = parts;
  const [month, day] =
    dayOfYear === undefined ? [parts.month, parts.day] : splitDayOfYear(year, dayOfYear, calendar);
  if (!(year >= 1 && year <= 9999)) return undefined;
  if (month === undefined) return pad(year, 4);
  if (!(month >= 1 && month <= 12)) return undefined;
  if (day === undefined) return `${pad(year, 4)}-${pad(month)}`;
  return day >= 1 && day <= daysInMonth(year, month, calendar)
    ? `${pad(year, 4)}-${pad(month)}-${pad(day)}`
    : undefined;
}

function clockTime(hour: string, minute = '0', second = '0', half = ''): string {
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return `${pad(hours)}:${pad(minute)}:${pad(second)}`;
}

/** The time in a cell of its own: "6", "06:00" or "0600". */
export function parseTime(cell: string): string | undefined {
  const clock = new RegExp(`^${CLOCK}$`, 'i').exec(cell);
  if (clock) return clockTime(clock[1], clock[2], clock[3], clock[4]);
  const digits = /^(\d\d?)(\d\d)?(?:\.0| ?UTC)?$/.exec(cell);
  return digits ? clockTime(digits[1], digits[2]) : undefined;
}

function splitTime(cell: string): [date: string, time?: string] {
  const text = cell.length > 60 ? '' : toAscii(cell);
  const match = TIME.exec(text);
  if (!match) return [text];
  return [text.slice(0, match.index), clockTime(match[1] ?? match[5], match[2], match[3], match[4])];
}

/** The order that a date proves, by a day above 12. */
export function provenOrder(cell: string): DateOrder | undefined {
  const [, first, second] = (YEAR_LAST.exec(splitTime(cell)[0]) ?? []).map(Number);
  if (first > 12) return 'dmy';
  return second > 12 ? 'mdy' : undefined;
}

export function needsOrder(cell: string): boolean {
  return YEAR_LAST.test(splitTime(cell)[0]);
}

function toParts(year: string, month?: string, day?: string, time?: string): DateParts {
  const named = month === undefined || /^\d/.test(month) ? Number(month) : parseMonth(month);
  return {
    year: Number(year),
    isShort: year.length === 2,
    month: month === undefined ? undefined : named,
    day: day === undefined ? undefined : Number(day),
    time,
  };
}

/** The parts of a date in any common form. */
export function parseDate(cell: string, order: DateOrder): DateParts | undefined {
  const [text, time] = splitTime(cell);
  let match: RegExpExecArray | null;
  if ((match = YEAR_FIRST.exec(text) ?? YEAR_AND_NAME.exec(text)))
    return toParts(match[1], match[2], match[3], time);
  if ((match = COMPACT.exec(text)))
    return toParts(match[1], match[2], match[3], match[4] ? clockTime(match[4], match[5], match[6]) : time);
  if ((match = YEAR_LAST.exec(text)))
    return order === 'dmy'
      ? toParts(match[3], match[2], match[1], time)
      : toParts(match[3], match[1], match[2], time);
  if ((match = MONTH_AND_YEAR.exec(text))) return toParts(match[2], match[1]);
  if ((match = MONTH_NAMED.exec(text))) return toParts(match[4], match[2], match[1] ?? match[3], time);
  if ((match = /^(\d{4})-?(\d{3})$/.exec(text)))
    return { year: Number(match[1]), dayOfYear: Number(match[2]), time };
  return undefined;
}

/** For telling years from ids and values. */
export function isLikelyYear(year: number): boolean {
  return year >= 1600 && year <= 2400;
}

/** Whether a cell is a day or a month by its look alone. Six or seven bare digits could be anything. */
export function isDateLike(cell = ''): boolean {
  if (cell.length < 6 || !/\d/.test(cell) || /^(\d{6,7}|\d+\.\d+)$/.test(cell)) return false;
  const parts = parseDate(cell, provenOrder(cell) ?? 'dmy');
  if (!parts || !(parts.isShort || isLikelyYear(parts.year) || /^0\d{3}-/.test(cell))) return false;
  const { month = NaN, day = 1 } = parts;
  return month <= 12 && day <= 31 && (month * day > 0 || cell.includes('-'));
}

const FORMAT_FIELDS: readonly (readonly [RegExp, string])[] = [
  [/^(%Y|yyyy)/i, String.raw`(?<year>\d{4})`],
  [/^(%B|%b|m{3,4})/i, String.raw`(?<month>\p{L}{3,10})`],
  [/^(%j|ddd|doy)/i, String.raw`(?<dayOfYear>\d{1,3})`],
  [/^(%d|%e|dd?)/i, String.raw`(?<day>\d\d?)`],
  [/^(%H|%I|hh?)/i, String.raw`(?<hour>\d\d?)`],
  [/^(%S|ss)/i, String.raw`(?<second>\d\d)`],
  [/^%p/, '(?<half>[AP])M'],
  [/^%a/i, String.raw`\p{L}+`],
  [/^ +/, ' +'],
];

/** The days from 1970 of a count that stands for a date. */
const COUNTS: Record<string, (count: number) => number> = {
  excel: (days) => days - 25_569,
  unix: (seconds) => seconds / 86_400,
};

function formatPattern(format: string): string {
  let pattern = '';
  for (
    let rest = format.replace(/%-/g, '%').replace('%F', '%Y-%m-%d').replace('%T', '%H:%M:%S');
    rest !== '';
  ) {
    // "mm" is the month until there is one, and after the hour it is the minute.
    const isMinute = /^%M/.test(rest) || (pattern.includes('<hour>') && pattern.includes('<month>'));
    const fields: typeof FORMAT_FIELDS = [
      [/^(%y|(?:yy|YY)(?![yY]))/, String.raw`(?<year>\d\d)`],
      ...FORMAT_FIELDS,
      [/^(%m|mm?)/i, String.raw`(?<${isMinute ? 'minute' : 'month'}>\d\d?)`],
      [/^[^]/u, String.raw`\u{${rest.codePointAt(0)?.toString(16)}}`],
    ];
    const [token, field] = fields.find(([token]) => token.test(rest)) ?? fields[0];
    pattern += field;
    rest = rest.replace(token, '');
  }
  return pattern;
}

/** A parser for the option `dateFormat`: `DD/MM/YYYY`, `%d/%m/%Y`, `excel` or `unix`. A time may follow any date. */
export function compileDateFormat(format: string): (cell: string) => DateParts | undefined {
  if (Object.hasOwn(COUNTS, format.toLowerCase())) {
    return (cell) => {
      const days = COUNTS[format.toLowerCase()](Number(cell.replace(',', '.') || NaN));
      const date = new Date(Math.round(days * 86_400) * 1000);
      return Number.isNaN(date.getTime()) ? undefined : parseDate(date.toISOString(), 'dmy');
    };
  }
  // "DD/MM/19YY" gives the century.
  const century = /\d\d(?=%y|yy|YY)/.exec(format)?.[0] ?? '';
  const source = formatPattern(format.replace(/\d\d(?=%y|yy|YY)/, ''));
  const fields = source.match(/<\w+>/g) ?? [];
  if (!source.includes('<year>') || new Set(fields).size < fields.length)
    refuse(
      'dateFormat',
      'a pattern with a year, such as DD/MM/YYYY or %d/%m/%Y, or "excel" or "unix"',
      format,
    );
  const pattern = new RegExp(`^${source}$`, 'iu');
  return (cell) => {
    const [text, time] = splitTime(cell);
    const found = (pattern.exec(cell.slice(0, 60)) ?? pattern.exec(text))?.groups;
    if (!found) return undefined;
    const clock = found.hour ? clockTime(found.hour, found.minute, found.second, found.half) : time;
    const parts = toParts(century + found.year, found.month, found.day, clock);
    return found.dayOfYear ? { ...parts, dayOfYear: Number(found.dayOfYear) } : parts;
  };
}

/** Why a cell is no date, and the option that may make it one. */
export function explainDate(cell: string, parts: DateParts | undefined, calendar?: CalendarName): string {
  const problem = `expected a date such as 2024-01-31, got ${show(cell)}.`;
  if (/^\d{5}([.,]\d+)?$/.test(cell))
    return `${problem} If that is a spreadsheet's day number, give ${option('dateFormat', 'excel')}.`;
  if (/^\d{9,10}$/.test(cell))
    return `${problem} If that counts seconds from 1970, give ${option('dateFormat', 'unix')}.`;
  if (parts) return `${problem}${calendarHint(parts, calendar)}`;
  return `${problem} Describe such dates with ${option('dateFormat')}, as in DD/MM/YYYY.`;
}

export function calendarHint({ month, day = 0 }: DateParts, calendar?: CalendarName): string {
  if (calendar) return ` The calendar is ${calendar}.`;
  return month === 2 && day <= 30
    ? ` If every month has 30 days, give ${option('calendar', '360_day')}.`
    : '';
}
