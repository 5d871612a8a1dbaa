import { keyOf } from './header';
import { option } from './messages';

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(deg|degrees?|graden)?(c|celsius)$/, 'degC'],
  [/^(deg|degrees?)?(f|fahrenheit)$/, 'degF'],
  [/^(mm|millimet(re|er)s?)$/, 'mm'],
];

/** One spelling for each common unit, so that files from different services can be compared. */
export function standardUnit(unit: string): string {
  if (unit.includes('/')) return unit;
  return SPELLINGS.find(([pattern]) => pattern.test(keyOf(unit)))?.[1] ?? unit;
}

/** The user's label wins, but not in silence if the file says otherwise. */
export function chooseUnit(
  file: string,
  stated: string | undefined,
  given: string | undefined,
  warnings: string[],
): string | undefined {
  if (stated !== undefined && given !== undefined && standardUnit(stated) !== standardUnit(given)) {
    warnings.push(
      `${file} gives its unit as ${stated}, but ${option('unit')} labels it ${given}. The values are not converted.`,
    );
  }
  return given ?? stated;
}
