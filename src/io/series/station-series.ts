import { show } from '../../validation/errors';
import type { DateOrder } from '../text/dates';
import type { FileOptions } from '../text/file';
import { checkSize, FILE_LIMITS } from '../text/limits';
import { failAt } from '../text/messages';

/** One station's daily or monthly values. */
export interface StationSeries {
  /** The station's id. */
  id: string;
  /** Days as `'2024-01-31'` or months as `'2024-01'`, in any order. */
  dates: readonly string[];
  /** The value at each date; `null` or `NaN` if it is missing. */
  values: ArrayLike<number | null>;
  /** The unit of the values, if it is known. */
  unit?: string;
  /** The station's name, if it is known. */
  name?: string;
  /** The station's `[longitude, latitude]`, if they are known. */
  site?: [number, number];
}

/** Options of {@link readSeries}. */
export interface SeriesOptions extends FileOptions {
  /** The column of values, or a GHCN-Daily element such as `'TMAX'`. Default: the only one there is. */
  column?: string;
  /** `'wide'` if each column is a station. Default `'long'`: one column of values, for one station or many. */
  layout?: 'long' | 'wide';
  /** For dates such as 01/02/2024. Default: what a day above 12 proves; with none, the file is refused. */
  dateOrder?: DateOrder;
  /** A factor for the values as written, such as 0.1 for tenths. Default: what the file states, or else 1. */
  scale?: number;
  /** The unit after scaling, as a label. Default: what the file states, if anything. */
  unit?: string;
}

/** What a file states about its values. */
export interface Statement {
  scale?: number;
  unit?: string;
}

export interface GrowingSeries extends StationSeries {
  dates: string[];
  values: (number | null)[];
}

/** What the reader of each format gives. */
export interface RawSeries extends Statement {
  series: GrowingSeries[];
  /** The name of the column or element. */
  column?: string;
  /** How many values failed the provider's quality checks, and were made missing. */
  flagged: number;
}

/** Gathers one station's values. */
export interface Track {
  series: GrowingSeries;
  /** Kept only once the dates stop running one way, since until then none can repeat. */
  seen?: Set<string>;
}

/** Gathers a file's values by station, refusing a date that comes twice. */
export class SeriesCollector {
  private readonly tracks = new Map<string, Track>();
  private count = 0;

  constructor(private readonly file: string) {}

  get series(): GrowingSeries[] {
    return [...this.tracks.values()].map(({ series }) => series);
  }

  track(id: string): Track {
    const track = this.tracks.get(id.toLowerCase()) ?? { series: { id, dates: [], values: [] } };
    this.tracks.set(id.toLowerCase(), track);
    checkSize(this.file, this.tracks.size, FILE_LIMITS.seriesStations, 'stations');
    return track;
  }

  add(track: Track, date: string, value: number | null, line: number, column: number): void {
    const { id, dates, values } = track.series;
    const last = dates[dates.length - 1];
    if (last !== undefined && !track.seen) {
      const keepsDirection = (date > last && last >= dates[0]) || (date < last && last <= dates[0]);
      if (!keepsDirection) track.seen = new Set(dates);
    }
    if (track.seen?.has(date)) {
      failAt(
        { file: this.file, line, column },
        `duplicate date ${date} for station ${show(id)}. Expected one row a day or a month; ` +
          'if the file has several stations, name their column "station".',
      );
    }
    if (last !== undefined && last.length !== date.length)
      failAt({ file: this.file, line, column }, `${date} follows ${last}: days and months cannot be mixed.`);
    track.seen?.add(date);
    dates.push(date);
    values.push(value);
    checkSize(this.file, ++this.count, FILE_LIMITS.seriesValues, 'values');
  }
}
