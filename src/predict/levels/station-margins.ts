import { withNulls } from '../../margins/series';
import { sum } from '../../numeric/sample';
import { noticesOfMargins } from '../../stations/fit-margins';
import { MARGIN_OPTIONS, type MarginOptions, type StationMargins } from '../../stations/margin-types';
import { frechetOf, steadyColumns } from '../../stations/network';
import { checkKeys } from '../../validation/checks';
import { doubts, type Doubts } from '../../validation/notices';
import { toRows } from '../../validation/table';
import { readSource, type StationSource } from '../source';

/** The answer of {@link fitMargins}. */
export interface FittedMargins extends StationMargins, Doubts {
  /** As if the stations were independent, so it cannot be used for a likelihood-ratio test. */
  logLik: number;
  /** Each value as unit Frechet, through its own year's GEV, for functions such as `pairDependence`; `null` if missing. */
  frechet: (number | null)[][];
}

/**
 * Fits a GEV to every station. Each keeps its location and scale; the network may share one shape and one trend.
 *
 * It maximises the likelihood of independent stations. The errors allow that they are not: a trend's come from a
 * jackknife over whole years, and a shape's from its likelihood, discounted by the stations' correlation. Each sharing
 * is tested, and a warning names any station that plainly disagrees.
 *
 * @param source - Station data, or the result of `selectModel`, which remembers its own options.
 * @throws {@link InputError} if a year on record lacks its covariate, the covariate is constant, or a proportional
 * trend meets a value that is not positive.
 * @example
 * ```ts
 * import { fitMargins, type StationData } from 'maxstable';
 *
 * declare const data: StationData;
 * const { trend, shape, warnings } = fitMargins(data, { trend: 'shift', shape: 'shared' });
 * console.log(trend?.slope, shape?.estimate, warnings);
 * ```
 */
export function fitMargins(source: StationSource, options: MarginOptions = {}): FittedMargins {
  checkKeys('options', options, MARGIN_OPTIONS);
  const stations = readSource(source, options);
  const { margins, trend, shape } = stations.fitted;
  return {
    ...structuredClone({ margins, ...(trend && { trend }), ...(shape && { shape }) }),
    logLik: sum(margins.map(({ logLik }) => logLik)),
    frechet: toRows(frechetOf(steadyColumns(stations.network), margins)).map(withNulls),
    ...doubts(noticesOfMargins(stations, stations.fitted)),
  };
}
