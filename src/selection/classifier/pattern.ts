import { midrankColumn } from '../../margins/ranks';
import { InputError } from '../../validation/errors';
import { column, type Columns } from '../../validation/table';

const REMEDY = 'Train a classifier for this data with the option `like: maxima`.';

/** The gaps and ties of the data, and nothing else of it: each site's midranks in rising order around its gaps. */
export function patternOf(data: Columns): Columns {
  const pattern = { ...data, values: data.values.slice() };
  for (let site = 0; site < data.sites; site++) {
    const ranks = midrankColumn(column(data, site)).sort();
    let next = 0;
    column(pattern, site).set(column(data, site).map((value) => (Number.isNaN(value) ? NaN : ranks[next++])));
  }
  return pattern;
}

function countRepeats(ranks: Float64Array): number {
  const present = ranks.filter((rank) => rank > 0);
  return present.length - new Set(present).size;
}

/** Gaps and ties change every statistic, so unexpected ones would be taken for evidence about the model. */
export function checkPattern(trained: Columns, data: Columns): void {
  if (data.years !== trained.years || data.sites !== trained.sites) {
    throw new InputError(
      `The classifier was trained for ${trained.years} years (rows) at ${trained.sites} sites, ` +
        `got ${data.years} years at ${data.sites} sites.`,
    );
  }
  const [expected, given] = [patternOf(trained), patternOf(data)];
  const gap = given.values.findIndex(
    (rank, cell) => Number.isNaN(rank) !== Number.isNaN(expected.values[cell]),
  );
  if (gap >= 0) {
    const [is, was] = Number.isNaN(given.values[gap]) ? ['is missing', 'a value'] : ['has a value', 'a gap'];
    throw new InputError(
      `maxima[${gap % data.years}][${Math.floor(gap / data.years)}] ${is}, ` +
        `but the classifier was trained for ${was} there. ${REMEDY}`,
    );
  }
  const tie = given.values.findIndex((rank, cell) => !Object.is(rank, expected.values[cell]));
  if (tie < 0) return;
  const site = Math.floor(tie / data.years);
  const [found, wanted] = [given, expected].map((pattern) => countRepeats(column(pattern, site)));
  const detail =
    found === wanted
      ? 'they are at other ranks'
      : `${found} repeated ${found === 1 ? 'value' : 'values'}, not ${wanted}`;
  throw new InputError(
    `Column ${site} of maxima has other ties than the classifier was trained for (${detail}). ${REMEDY}`,
  );
}
