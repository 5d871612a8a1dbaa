import { checkSize, FILE_LIMITS } from '../text/limits';
import { failAt } from '../text/messages';
import type { PeakYear, Statement } from '../text/providers';
import type { StationSeries } from './station-series';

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
  peakYear?: PeakYear;
}

/** Gathers one station's values. */
export interface Track {
  series: GrowingSeries;
  /** Kept only once the dates stop running one way, since until then none can repeat. */
  seen?: Set<string>;
}

/** A date that a station has twice. */
export interface Repeat {
  id: string;
  date: string;
  line: number;
  column: number;
}

/** The length of an ISO day; a longer date has a time, and a shorter one is a month or a year. */
export const DAY_LENGTH = 10;

/** Gathers a file's values by station, and keeps count of the dates that come twice. */
export class SeriesCollector {
  private readonly tracks = new Map<string, Track>();
  count = 0;
  repeats = 0;
  firstRepeat?: Repeat;

  constructor(
    private readonly file: string,
    private readonly mayMixDates = false,
  ) {}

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
      this.repeats++;
      this.firstRepeat ??= { id, date, line, column };
    }
    if (
      last !== undefined &&
      last.length !== date.length &&
      Math.min(last.length, date.length) < DAY_LENGTH &&
      !this.mayMixDates
    )
      failAt(
        { file: this.file, line, column },
        `${date} follows ${last}: days, months and years cannot be mixed.`,
      );
    track.seen?.add(date);
    dates.push(date);
    values.push(value);
    checkSize(this.file, ++this.count, FILE_LIMITS.seriesValues, 'values');
  }
}
