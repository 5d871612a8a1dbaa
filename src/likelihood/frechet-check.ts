import gammainc from '@stdlib/math-base-special-gammainc';
import { indices, median, sum } from '../numeric/sample';
import { InputError } from '../validation/errors';
import { column, type Columns } from '../validation/table';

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
  return Math.min(
    narrowness,
    gammainc(sum(rates), count, true, false),
    gammainc(sum(rates), count, true, true),
  );
}

/** Refuses data that is plainly on another scale, such as degrees or knots. */
export function refuseUnlessFrechet(name: string, data: Columns): void {
  const advice = `Pass margins: 'gev' or 'ranks' to transform it, or 'frechet' to take it as it is.`;
  const negative = data.values.findIndex((z) => z <= 0);
  if (negative >= 0) {
    const cell = `${name}[${negative % data.years}][${Math.floor(negative / data.years)}]`;
    throw new InputError(
      `${cell} must be a positive unit Frechet value, got ${data.values[negative]}. ${advice}`,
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
    `${name} must be unit Frechet, with nine values in ten between 0.33 and 19, but column ${site} runs from ` +
      `${values[0]} to ${values.at(-1)}. ${advice}`,
  );
}
