import type { Site } from '../../correlation/sites';
import { checkInteger, checkKeys, checkNumber, isList } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { LIMITS } from '../../validation/limits';
import { option } from '../../validation/notices';
import { BLOCK_OPTIONS, type BlockOptions } from '../blocks/rules';
import { type CalendarName, checkCalendar } from '../text/calendar';
import { checkFileOptions, checkOptionalChoice, checkText, type FileOptions } from '../text/file';

/** Options of {@link netcdfMaxima}. */
export interface NetcdfOptions extends BlockOptions {
  /** The variable, by its name or standard name. Default: the only one that varies in time. */
  column?: string;
  /** Takes the cell or station nearest to each of these sites, under the site's id. `readSites` gives this form. */
  at?: {
    /** Each site's `[longitude, latitude]`, or `[x, y]` for a projected grid. */
    sites: readonly Site[];
    /** Default: `'1'`, `'2'`, ... */
    ids?: readonly string[];
    /** Default: those of the file. */
    coordinates?: 'planar' | 'lonlat';
  };
  /** Takes the cells within `[west, south, east, north]`, edges included. */
  box?: readonly [number, number, number, number];
  /** Takes every so many cells along each dimension. Default 1. */
  every?: number;
  /** One value along each further dimension: `{ level: 850 }` or `'member=3'`. */
  where?: FileOptions['where'];
  /** Numbers that mark a missing value, beside those that the file declares. */
  missing?: FileOptions['missing'];
  /** Numbers that are real values, though they look like such marks. */
  keep?: FileOptions['keep'];
  /** Overrules the file's calendar. */
  calendar?: CalendarName;
  /** A factor for the unpacked values, such as 86400 for rain in kg m-2 s-1. Default 1. */
  scale?: number;
  /** The unit after scaling, as a label. Default: the file's. */
  unit?: string;
}

const OPTIONS = ['column', 'at', 'box', 'every', 'where', 'missing', 'keep', 'calendar', 'scale', 'unit'];

function checkAt(at: NonNullable<NetcdfOptions['at']>): void {
  const { sites, ids, coordinates } = at ?? {};
  const isSite = (site: Site): boolean =>
    isList(site) && site.length === 2 && Number.isFinite(site[0]) && Number.isFinite(site[1]);
  if (!Array.isArray(sites) || sites.length === 0 || sites.length > LIMITS.sites || !sites.every(isSite))
    refuse('at.sites', `an array of 1 to ${LIMITS.sites} pairs [longitude, latitude]`, sites);
  if (
    ids !== undefined &&
    !(Array.isArray(ids) && new Set(ids).size === sites.length && ids.length === sites.length)
  )
    refuse('at.ids', `${sites.length} distinct ids, one a site`, ids);
  checkOptionalChoice('at.coordinates', coordinates, ['planar', 'lonlat']);
}

export function checkNetcdfOptions(options: NetcdfOptions): void {
  checkKeys('options', options, [...BLOCK_OPTIONS, ...OPTIONS]);
  const { at, box, every, scale } = options;
  checkFileOptions(options);
  checkText('column', options.column);
  checkText('unit', options.unit);
  checkCalendar('calendar', options.calendar);
  if (scale !== undefined) checkNumber('scale', scale, { above: 0, max: 1e12 });
  if (every !== undefined) checkInteger('every', every, { min: 1 });
  if (
    box !== undefined &&
    !(Array.isArray(box) && box.length === 4 && box.every(Number.isFinite) && box[1] <= box[3])
  )
    refuse('box', 'west, south, east and north, with south below north', box);
  if (at === undefined) return;
  checkAt(at);
  if (box !== undefined || every !== undefined)
    throw new InputError(
      `${option('at')} chooses the cells, so leave out ${option('box')} and ${option('every')}.`,
    );
}
