// The gate of every function whose formulae assume unit Frechet data.
import { gammaAbove, gammaBelow } from '../numeric/gamma';
import { indices, median, sum } from '../numeric/sample';
import { checkChoice } from '../validation/checks';
import { InputError } from '../validation/errors';
import { column, readTable, type Columns, type Table } from '../validation/table';
import { frechetColumns, MARGINS, type Margins } from './columns';

/** The option of every function whose formulae assume unit Frechet data. */
export interface MarginsOption {
  /**
   * How to bring the data to unit Frechet: by its `'ranks'`, or by a `'gev'` fitted at each site. By default it must
   * already be, and is refused if it plainly is not; `'frechet'` skips that check.
   */
  margins?: Margins;
}

/** Names a site's series in a message, or one of its values. */
type Naming = (site: number, year?: number) => string;

const inTable: Naming = (site, year) => (year === undefined ? `column ${site}` : `data[${year}][${site}]`);

/**
 * The smaller p-value of two exact tests that a site is unit Frechet: the sum of 1/z is gamma, and the values'
 * probabilities spread over most of (0, 1).
 */
function frechetPValue(series: Float64Array): number {
  const rates = series.filter((z) => !Number.isNaN(z)).map((z) => 1 / z);
  const count = rates.length;
  if (count < 2) return 1;
  rates.sort();
  const spread = Math.exp(-rates[0]) - Math.exp(-rates[count - 1]);
  const narrowness = spread ** (count - 1) * (count - (count - 1) * spread);
  return Math.min(narrowness, gammaBelow(sum(rates), count), gammaAbove(sum(rates), count));
}

/** Refuses data that is plainly on another scale, such as degrees or knots. One year never is, if it is positive. */
export function refuseUnlessFrechet(data: Columns, nameOf = inTable): void {
  const advice = `Pass margins: 'gev' or 'ranks' to transform it, or 'frechet' to take it as it is.`;
  const negative = data.values.findIndex((z) => z <= 0);
  if (negative >= 0) {
    const cell = nameOf(Math.floor(negative / data.years), negative % data.years);
    throw new InputError(
      `${cell} must be a positive unit Frechet value, got ${data.values[negative]}. ${advice}`,
      {
        code: 'not-frechet',
      },
    );
  }
  const pValues = indices(data.sites).map((site) => frechetPValue(column(data, site)));
  const least = Math.min(...pValues);
  if (median(pValues) > 1e-6 && least > 1e-12) return;
  const site = pValues.indexOf(least);
  const values = column(data, site)
    .filter((z) => !Number.isNaN(z))
    .sort();
  throw new InputError(
    `data must be unit Frechet, with nine values in ten between 0.33 and 19, but ${nameOf(site)} runs from ` +
      `${values[0]} to ${values.at(-1)}. ${advice}`,
    { code: 'not-frechet' },
  );
}

/** The data on the unit Frechet scale, as {@link MarginsOption} says. Under `'frechet'` it was read as positive. */
export function applyMargins(data: Columns, margins: Margins | undefined, nameOf = inTable): Columns {
  if (margins === undefined) refuseUnlessFrechet(data, nameOf);
  else if (checkChoice('margins', margins, MARGINS) !== 'frechet')
    return frechetColumns(data, margins).frechet;
  return data;
}

export function readFrechetTable(table: Table, sites: number, margins: Margins | undefined): Columns {
  return applyMargins(readTable('data', table, { sites, frechet: margins === 'frechet' }), margins);
}
