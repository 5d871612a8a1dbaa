import type { CalendarName } from '../text/calendar';
import type { DateOrder } from '../text/dates';
import type { FileOptions } from '../text/file';
import type { PeakYear } from '../text/providers';

/** How often values come. `'peaks'` is a list with each year's extreme, and nothing else. */
export type Frequency = 'subdaily' | 'daily' | 'monthly' | 'peaks';

/** One station's dated values. */
export interface StationSeries {
  /** The station's id. */
  id: string;
  /** Days as `'2024-01-31'`, times as `'2024-01-31T06:00'`, months as `'2024-01'` or years, in any order. */
  dates: readonly string[];
  /** The value at each date; `null` or `NaN` if it is missing. */
  values: ArrayLike<number | null>;
  /** The unit of the values, if it is known. */
  unit?: string;
  /** The station's name, if it is known. */
  name?: string;
  /** The station's `[longitude, latitude]`, if they are known. */
  site?: [number, number];
  /** The calendar of the dates. Default `'standard'`. */
  calendar?: CalendarName;
  /** `'subdaily'` lets a date come more than once; with `'peaks'`, one value makes a year complete. Default: by the dates. */
  frequency?: 'subdaily' | 'peaks';
  /** The years for which the peaks were chosen. Default: calendar years. */
  peakYear?: PeakYear;
}

/** Options of {@link readSeries}. */
export interface SeriesOptions extends FileOptions {
  /** The column of values, by name or by its number from 1, or an element such as `'TMAX'`. Default: the only one there is. */
  column?: string;
  /** `'wide'` if each column is a station. Default `'long'`: one column of values, for one station or many. */
  layout?: 'long' | 'wide';
  /** For dates such as 01/02/2024. Default: what a day above 12 proves; with none, the file is refused. */
  dateOrder?: DateOrder;
  /** How dates are written: `'DD/MM/YY'`, `'%d/%m/%y'`, `'excel'` for day numbers or `'unix'` for seconds. Default: detected. */
  dateFormat?: string;
  /** The first of the hundred years that years of two digits stand for. They are refused without it. */
  firstYear?: number;
  /** The calendar of a climate model, such as `'360_day'` or `'365_day'`. Default `'standard'`. */
  calendar?: CalendarName;
  /** Default: what the dates show. */
  frequency?: Frequency;
  /** A factor for the values as written, such as 0.1 for tenths. Default: what the file states, or else 1. */
  scale?: number;
  /** The unit after scaling, as a label. Default: what the file states, if anything. */
  unit?: string;
}
