import { keyOf } from './names';
import { type Notice, option } from './messages';

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(deg|degrees?|graden?|o)?(c|celsius)$/, 'degC'],
  [/^(deg|degrees?)?(f|fahrenheit)$/, 'degF'],
  [/^(mm|millimet(re|er)s?)$/, 'mm'],
];

/** One spelling for each common unit, so that files from different services can be compared. */
export function standardUnit(unit: string): string {
  if (unit.includes('/')) return unit;
  return SPELLINGS.find(([pattern]) => pattern.test(keyOf(unit)))?.[1] ?? unit;
}

/** A pattern for the units that station files commonly have. */
export const UNIT = String.raw`(?:(?:°|º|deg(?:rees?)?\.?|graden?) ?_?(?:celsius|fahrenheit|kelvin|[CFK])|celsius|fahrenheit|kelvin|millimet(?:re|er)s?|(?:mm|cm|km|m|ft|kg|MJ|J|W)(?:\^?[23²³])?(?: ?/ ?(?:sec|s|hr|h|day|d|c?m\^?[2²]))?|inch(?:es)?|hours?|days?|hPa|mb|Pa|knots|kts?|mph|cfs|cumecs?|%)(?![\p{L}\d])`;
const WHOLE_UNIT = new RegExp(
  String.raw`^[([]?(?:0[.,]0*1 ?)?(?:${UNIT}|°?[CFK]|in|deg[TM]?|°|(?:decimal )?deg(?:rees?)?(?:[ _]?(?:north|east|N|E))?|masl|metres|meters|sec|min|hr|yr)[)\]]?$`,
  'iu',
);

export function isUnit(cell: string): boolean {
  return WHOLE_UNIT.test(cell) || /^\[.*\]$|^\(.*\)$/.test(cell);
}

/** The user's label wins, but not in silence if the file says otherwise. */
export function chooseUnit(
  file: string,
  stated: string | undefined,
  given: string | undefined,
  notices: Notice[],
): string | undefined {
  if (stated !== undefined && given !== undefined && standardUnit(stated) !== standardUnit(given)) {
    notices.push({
      code: 'unit-relabelled',
      message:
        `${file} gives its unit as ${stated}, but ${option('unit')} labels it ${given}. ` +
        'The values are not converted.',
    });
  }
  return given ?? stated;
}
