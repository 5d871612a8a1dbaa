import { checkKeys } from '../../validation/checks';
import { refuse } from '../../validation/errors';
import { doubts, type Notice, option } from '../../validation/notices';
import type { StationSeries } from '../series/station-series';
import { type CalendarName, checkCalendar } from '../text/calendar';
import { monthName } from '../text/dates';
import { describeKeptMarks, findMarks } from '../text/marks';
import { checkSamePlace } from '../text/places';
import { type BlockMaxima, BlockTable } from './block-table';
import { commonUnit, enterStation, groupById } from './merge';
import { BLOCK_OPTIONS, type BlockOptions, type BlockRules, describeSpan, readBlockRules } from './rules';

export function rulesFor(series: readonly StationSeries[], options: BlockOptions): BlockRules {
  return readBlockRules(options, series.find(({ peakYear }) => peakYear)?.peakYear);
}

/** Says which years were used, and whether the peaks were chosen for others. */
function describePeakYears(series: readonly StationSeries[], rules: BlockRules): Notice[] {
  const lists = series.filter(({ frequency }) => frequency === 'peaks');
  const other = lists.find(
    ({ peakYear }) => (peakYear?.startMonth ?? 1) !== rules.first + 1 || rules.length < 12,
  );
  if (other) {
    const message =
      `The peaks of ${other.id} were chosen for years from ${monthName(other.peakYear?.startMonth ?? 1)}, but the blocks ` +
      `run from ${describeSpan(rules)}. A block's true extreme may not be in the list.`;
    return [{ code: 'other-peak-years', message, station: other.id }];
  }
  if (lists.length === 0 || rules.first === 0) return [];
  const message =
    `The peaks are put in water years, ${describeSpan(rules)}. ` +
    `Change that with ${option('startMonth')} and ${option('yearLabel')}.`;
  return [{ code: 'water-years', message }];
}

function checkPlaces(members: StationSeries[]): Notice[] {
  const [first, ...rest] = members.flatMap(({ site }) => (site ? [site] : []));
  return rest.flatMap((site) => checkSamePlace(members[0].id, first, site)).slice(0, 1);
}

/**
 * Each station's largest (or smallest) value in each year or season. A block with too few valid days becomes
 * missing, since its extreme may have gone unrecorded; a date that is absent counts as not valid. Series with
 * one id are joined. A list of peaks keeps its own years, such as water years from October.
 *
 * @throws {@link InputError} if a date is not in ISO form, a station has two different values for one date, the
 * units differ, or no value falls in any block.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { blockMaxima, formatMaxima, readSeries } from 'maxstable/io';
 *
 * const { series } = readSeries(readFileSync('USC00305816.dly'), { column: 'TMAX' });
 * const summers = blockMaxima(series, { season: { from: 6, to: 8 } });
 * console.log(formatMaxima(summers), summers.incomplete);
 * ```
 */
export function blockMaxima(
  series: readonly StationSeries[],
  options: BlockOptions & {
    /** The calendar of series that name none. Default `'standard'`. */
    calendar?: CalendarName;
  } = {},
): BlockMaxima {
  if (!Array.isArray(series)) refuse('series', 'an array of { id, dates, values }', series);
  checkKeys('options', options, [...BLOCK_OPTIONS, 'calendar']);
  checkCalendar('calendar', options.calendar);
  const groups = groupById(series);
  const rules = rulesFor(series, options);
  const table = new BlockTable(groups.length, rules);
  const stations = groups.map((members, station) =>
    enterStation(members, {
      rules,
      calendar: options.calendar,
      add: (month, extreme, covered) => table.month(month)(station, extreme, covered),
    }),
  );
  const { notices, ...blocks } = table.finish(stations);
  const marks = series.map(({ id, values }) => ({ id, marks: findMarks(values) }));
  const earlier = [
    ...describeKeptMarks(marks),
    ...groups.flatMap((members) => checkPlaces(members.map((member) => member.series))),
    ...describePeakYears(series, rules),
  ];
  const unit = commonUnit(series, notices);
  return { ...blocks, ...(unit !== undefined && { unit }), ...doubts([...earlier, ...notices]) };
}
