import { checkNumber } from '../validation/checks';
import { InputError, refuse, show } from '../validation/errors';
import type { Covariate } from './margin-types';

/** A checked copy. */
export function checkCovariate(name: string, covariate: Covariate): Covariate {
  const isPlain = Object.prototype.toString.call(covariate) === '[object Object]';
  if (!isPlain) refuse(name, 'an object of numbers by year, such as { 1990: 0.45, 1991: 0.41 }', covariate);
  return Object.fromEntries(
    Object.entries(covariate).map(([year, value]) => {
      if (year.trim() === '' || !Number.isFinite(Number(year)))
        throw new InputError(`${name} must have years as its keys, got ${show(year)}.`, { argument: name });
      return [Number(year), checkNumber(`${name}[${year}]`, value) + 0];
    }),
  );
}

/** The covariate of each year. `purpose` ends the complaint about a year that has none. */
export function covariateOf(
  covariate: Covariate | null,
  years: readonly number[],
  purpose: string,
): number[] {
  if (!covariate) return [...years];
  const lacking = years.filter((year) => !Object.hasOwn(covariate, year));
  if (lacking.length === 0) return years.map((year) => covariate[year]);
  const known = Object.keys(covariate).map(Number);
  const span =
    known.length > 0 ? `It runs from ${Math.min(...known)} to ${Math.max(...known)}.` : 'It is empty.';
  const more = lacking.length > 1 ? ` and ${lacking.length - 1} more` : '';
  throw new InputError(`covariate has no value for the year ${lacking[0]}${more}, ${purpose}. ${span}`, {
    code: 'missing-covariate',
    argument: 'covariate',
  });
}
