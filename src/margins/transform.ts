import { checkKeys } from '../validation/checks';
import { refuse } from '../validation/errors';
import type { Notice } from '../validation/notices';
import { column, readTable, toRows, type Table } from '../validation/table';
import { frechetColumns, type Margins } from './columns';
import type { GevFit } from './fit';
import { checkGev, fromGumbel, type GevParams } from './gev';
import { withNulls } from './series';

/** Options of {@link toUnitFrechet}. */
export interface UnitFrechetOptions {
  /** Defaults to `'ranks'`. */
  margins?: Margins;
  /** What messages call each station. Defaults to its index. */
  ids?: readonly string[];
}

/** Maxima on the unit Frechet scale. */
export interface UnitFrechet {
  /** By year, then by site; `null` where the value is missing. */
  frechet: (number | null)[][];
  /** Each station's fit if `margins` is `'gev'`, and otherwise `null`. */
  fits: GevFit[] | null;
  /** Each names its station. */
  warnings: string[];
  /** The same, with codes. */
  notices: Notice[];
}

/**
 * Puts each station's maxima on the unit Frechet scale, P(Z <= z) = exp(-1 / z), by {@link ranksToFrechet} or
 * through {@link fitGev}.
 *
 * @throws {@link InputError} if the table is ragged, or a station is constant or has fewer than 3 values (5 for `'gev'`).
 * @example
 * ```ts
 * import { toUnitFrechet } from 'maxstable/margins';
 *
 * const { frechet } = toUnitFrechet([[28.8, 24.2], [35.8, 31.6], [30.1, null], [27.4, 25.0]]);
 * console.log(frechet);
 * ```
 */
export function toUnitFrechet(maxima: Table, options: UnitFrechetOptions = {}): UnitFrechet {
  checkKeys('options', options, ['margins', 'ids']);
  const { margins = 'ranks', ids } = options;
  const data = readTable('maxima', maxima);
  if (ids !== undefined && !(Array.isArray(ids) && ids.length === data.sites))
    refuse('ids', `an array of ${data.sites} ids, one a site`, ids);
  const { frechet, fits, warnings, notices } = frechetColumns(data, margins, ids);
  return { frechet: toRows(frechet).map(withNulls), fits, warnings, notices };
}

/**
 * Takes unit Frechet values, such as simulated ones, to each station's own scale by {@link frechetToGev}.
 * Missing values give `null`.
 *
 * @param fits - One GEV distribution a site.
 * @throws {@link InputError} if a value is not positive, a row has another length than `fits` or a parameter is out of range.
 * @example
 * ```ts
 * import { fromUnitFrechet } from 'maxstable/margins';
 *
 * console.log(fromUnitFrechet([[0.5], [20]], [{ location: 30, scale: 3, shape: -0.1 }]));
 * ```
 */
export function fromUnitFrechet(frechet: Table, fits: readonly GevParams[]): (number | null)[][] {
  if (!Array.isArray(fits)) refuse('fits', 'an array with one GEV distribution a site', fits);
  const data = readTable('frechet', frechet, { frechet: true, sites: fits.length });
  for (let site = 0; site < data.sites; site++) {
    checkGev(`fits[${site}]`, fits[site]);
    const series = column(data, site);
    series.set(series.map((value) => fromGumbel(Math.log(value), fits[site])));
  }
  return toRows(data).map(withNulls);
}
