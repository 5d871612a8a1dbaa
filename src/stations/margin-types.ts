import type { TrendKind } from '../margins/drift';
import type { ShapeSharing } from '../margins/network/search';
import type { GevFit } from '../margins/fit';
import type { Estimate } from './tail';

/** A number for each year, such as global mean temperature. It may run beyond the record at either end. */
export type Covariate = Readonly<Record<number, number>>;

/** What the stations' GEV distributions share. Each always keeps its own location and scale. */
export interface MarginOptions {
  /**
   * One trend for the network: `'shift'` moves the locations, as for temperature; `'proportional'` multiplies
   * locations and scales, as for rain, wind or flow; `'shift-scale'` moves the locations and multiplies the scales.
   * Default `'none'`.
   */
  trend?: TrendKind | 'none';
  /** `'shared'` fits one shape to all stations, which steadies short records. Default `'own'`. */
  shape?: ShapeSharing;
  /** What the trend follows, by year. Default: the year itself. */
  covariate?: Covariate;
}

export const MARGIN_OPTIONS = ['trend', 'shape', 'covariate'] as const;

/** A parameter of the whole network, with a 95% interval. Its errors allow for dependence between the stations. */
export interface SharedEstimate extends Estimate {
  /** Of the estimate. */
  standardError: number;
}

/** A test of whether the stations do share something. */
export interface SharingTest {
  /** Small if they differ by more than chance. */
  pValue: number;
  /** The ids of the stations that plainly disagree with the rest. */
  disagreeing: string[];
}

/** The one GEV shape of a network. */
export interface SharedShape extends SharedEstimate {
  /** Whether the stations agree on it. */
  test: SharingTest;
}

/** The one trend of a network. */
export interface NetworkTrend {
  /** What moves. */
  kind: TrendKind;
  /** What it follows; `null` for the year. */
  covariate: Covariate | null;
  /** The last year on record. The stations' fits are those of its climate. */
  year: number;
  /** That year's covariate. */
  covariateValue: number;
  /**
   * For each unit of the covariate, the change in location, in the data's unit and sign. For `'proportional'` it is the
   * change in the log of location and scale, so that 0.07 is about 7%.
   */
  slope: SharedEstimate;
  /** For `'shift-scale'`, the change in the log of the scale; otherwise `null`. */
  scaleSlope: SharedEstimate | null;
  /** Between the errors of the two slopes; 0 if there is one. */
  correlation: number;
  /** Of Student's t, for the slopes' intervals. */
  degreesOfFreedom: number;
  /** Whether the stations agree on it. */
  test: SharingTest;
}

/** The margins of a network. */
export interface StationMargins {
  /** Each station's GEV fit; with a trend, in the last year's climate. With `tail: 'lower'` it is that of the negated values. */
  margins: GevFit[];
  /** Present with the option `trend`. */
  trend?: NetworkTrend;
  /** Present with `shape: 'shared'`. */
  shape?: SharedShape;
}
