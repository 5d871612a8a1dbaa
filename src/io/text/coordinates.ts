import { show } from '../../validation/errors';
import { failAt, type Place } from './messages';
import { type NumberReader, toAscii, withoutNoise } from './numbers';

export type Axis = 'longitude' | 'latitude';

const HEMISPHERES = { longitude: 'EW', latitude: 'NS' };
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([NSEW]?) ?([-+]?)${PART}(?:[°º˚d: ]+(?:${PART}(?:['′’m: ]+(?:${PART} ?(?:["″”]|''|′′|’’)?)?)?)?)? ?([NSEW]?)$`,
);

/** Degrees from "10°15'30"W", "W 10 15.5", "-10:15" or "10.25W". */
function parseSexagesimal(cell: string, axis: Axis, place: Place): number {
  // After "10d15m30" an s means seconds; anywhere else it means south.
  const text = toAscii(cell)
    .replace(/(m ?[\d.,]+)s/, '$1"')
    .replace(/[nsew]/g, (letter) => letter.toUpperCase());
  const match = text.length < 40 ? SEXAGESIMAL.exec(text) : null;
  if (!match) return NaN;
  const [, before, sign, degrees, minutes, seconds, after] = match;
  const hemisphere = before + after;
  if (hemisphere.length > 1 || (hemisphere && sign)) return NaN;
  if (!HEMISPHERES[axis].includes(hemisphere))
    failAt(place, `${show(cell)} is not a ${axis}. Are latitude and longitude swapped?`);
  const parts = [degrees, minutes, seconds].filter(Boolean).map((part) => Number(part.replace(',', '.')));
  if (parts.slice(1).some((part) => part >= 60) || !parts.slice(0, -1).every(Number.isInteger)) return NaN;
  const size = parts.reduce((total, part, index) => total + part / 60 ** index, 0);
  return sign === '-' || /[SW]/.test(hemisphere) ? -size : size;
}

/** Decimal degrees, with longitudes from -180 to 180. `name` is the column's: "lon (W)" counts westwards. */
export function readDegrees(
  cell: string,
  axis: Axis,
  name: string,
  place: Required<Place>,
  numbers: NumberReader,
): number {
  // No angle reaches a thousand, so a comma or point can only be a decimal mark.
  const text = toAscii(cell);
  let degrees = /^[-+]?\d+[.,]\d+$/.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (Number.isNaN(degrees) && !text.includes(' ')) degrees = numbers.parse(cell, place.line, place.column);
  if (Number.isNaN(degrees)) degrees = parseSexagesimal(cell, axis, place);
  if (!Number.isFinite(degrees))
    failAt(place, `expected a ${axis} such as -10.25 or 10°15'${HEMISPHERES[axis][1]}, got ${show(cell)}.`);

  if (/[^a-z](w|west|s|south)[^a-z]*$/i.test(name) && !/[nsew]/i.test(cell)) {
    if (degrees < 0)
      failAt(place, `${show(cell)} under ${show(name)} could be on either side. Rename the column.`);
    degrees = -degrees;
  }
  if (axis === 'latitude' && Math.abs(degrees) > 90)
    failAt(
      place,
      `a latitude must be from -90 to 90, got ${show(cell)}. Are latitude and longitude swapped?`,
    );
  if (degrees < -180 || degrees > 360)
    failAt(place, `a longitude must be from -180 to 360, got ${show(cell)}.`);
  return (degrees > 180 ? withoutNoise(degrees - 360) : degrees) + 0;
}
