import { show } from '../../validation/errors';
import { columnsNamed, findColumn, sampleOf } from './columns';
import type { HeadedGrid } from './headed-grid';
import { failAt, type Place } from './messages';
import { isNamed, keyOf } from './names';
import { isMissingWord, type NumberReader, toAscii, withoutNoise } from './numbers';
import type { Row } from './rows';

type Axis = 'longitude' | 'latitude';

const HEMISPHERES = { longitude: 'EW', latitude: 'NS' };
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([NSEW]?) ?([-+]?)${PART}(?:[°º˚d: ]+(?:${PART}(?:['′’m: ]+(?:${PART} ?(?:["″”]|''|′′|’’)?)?)?)?)? ?([NSEW]?)$`,
);

/** Degrees from "10°15'30"W", "W 10 15.5", "-10:15" or "10.25W". */
function parseSexagesimal(cell: string, axis: Axis, place: Place): number {
  // After "10d15m30" an s means seconds; anywhere else it means south.
  const text = toAscii(cell)
    .replace(/^(\d{2,3})(\d\d)(\d\d) ?([NSEW])$/i, '$1:$2:$3$4')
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
function readDegrees(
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

  if (/([^a-z]|deg)(w|west|s|south)[^a-z]*$/i.test(name) && !/[nsew]/i.test(cell)) {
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

const STEMS = {
  longitude: '(lon|long|lng|longitude|longitud|longitudine|geolaenge|laenge|lange)',
  latitude: '(lat|latitude|latitud|latitudine|geobreite|breite)',
};
const BEFORE = '(dec|decimal|station|site|stn|gauge|gage|geo|deg|degrees)';
const AFTER =
  '(d|dd|dec|decimal|deg|degrees?|grad|graus?|dms|decimaldegrees|gage|gauge|site|station|stn|va|wgs84|nad83)';

/** The names of an axis, the surest first. */
function namesOf(axis: Axis): RegExp[] {
  const side = axis === 'longitude' ? '(e|east|w|west)' : '(n|north|s|south)';
  const stem = STEMS[axis];
  return [`${stem}(dd|deg|degrees)?`, `dec(imal)?${stem}(va)?`, `${BEFORE}?${stem}${AFTER}?${side}?`].map(
    (pattern) => new RegExp(`^${pattern}$`),
  );
}

const NAMES = { longitude: namesOf('longitude'), latitude: namesOf('latitude') };
const AXES = ['longitude', 'latitude'] as const;

export function isCoordinateName(name: string): boolean {
  return AXES.some((axis) => NAMES[axis].some((pattern) => isNamed(name, pattern)));
}

export function namesDegrees(names: string[]): boolean {
  return AXES.every((axis) => NAMES[axis].some((pattern) => names.some((name) => isNamed(name, pattern))));
}

/** The columns over which one coordinate is spread; -1 for a part that it lacks. */
interface AxisColumns {
  degrees: number;
  minutes: number;
  seconds: number;
  hemisphere: number;
}

function findAxis(grid: HeadedGrid, axis: Axis): AxisColumns {
  const keys = grid.header.cells.map(keyOf);
  const stem = STEMS[axis];
  const pattern = NAMES[axis].find((names) => columnsNamed(grid, names).length > 0) ?? NAMES[axis][0];
  // In "lat_d, lat_m, lat_s" the last is seconds and not south, and "Latitude (min)" is no second latitude.
  const isSplit = keys.some((key) =>
    new RegExp(`^${stem}(m|mins?|minutes?|hem|hemisphere|ns|ew)$`).test(key),
  );
  const degrees = isSplit ? columnsNamed(grid, pattern)[0] : findColumn(grid, pattern);
  const isWhole = (column: number): boolean =>
    sampleOf(grid, column).every((cell) => /^[-+−]?\d+([.,]0+)?°?$/.test(cell) || isMissingWord(cell));
  const isBelowSixty = (column: number): boolean =>
    sampleOf(grid, column).every((cell) => /^[0-5]?\d([.,]\d+)?['"′″]?$/.test(cell) || isMissingWord(cell));
  // A part is named after its axis, or else comes next with a bare name or none.
  const findPart = (name: string, previous: number): number => {
    if (previous < 0 || !isWhole(previous)) return -1;
    const named = keys.findIndex((key) => new RegExp(`^(${stem}${name}|${name}${stem})$`).test(key));
    const isNext = new RegExp(`^${name}?\\d?$`).test(keys[previous + 1] ?? '-') && isBelowSixty(previous + 1);
    if (named >= 0) return named;
    return isNext && sampleOf(grid, previous + 1).some(Boolean) ? previous + 1 : -1;
  };
  const isBox = keys.some((key) => new RegExp(`^(${stem}max|max${stem})$`).test(key));
  const minutes = isBox ? -1 : findPart('(m|mm|mins?|minutes?|minutos?|minuten)', degrees);
  const seconds = findPart('(s|ss|secs?|seconds?|seg|segundos?|sekunden?)', minutes);

  const sides = axis === 'longitude' ? /^(E|W|east|west)$/i : /^(N|S|north|south)$/i;
  const label = new RegExp(`^${stem}|^(ns|sn|ew|we|hem|hemisphere)$`);
  const hemisphere = keys.findIndex((key, column) => {
    if (!label.test(key) && column !== degrees - 1 && column !== Math.max(degrees, minutes, seconds) + 1)
      return false;
    const cells = sampleOf(grid, column).filter(Boolean);
    return cells.length > 0 && cells.every((cell) => sides.test(cell));
  });
  return { degrees, minutes, seconds, hemisphere };
}

/** Reads each row's longitude and latitude. */
export interface PlaceReader {
  /** The columns of whole or decimal degrees. */
  axes: [number, number];
  /** Those, and any of minutes, seconds and hemispheres. */
  columns: number[];
  /** Undefined if the row gives none. */
  read(row: Row, numbers: NumberReader): [number, number] | undefined;
}

/** Undefined if the header names no longitude and latitude. */
export function findPlaces(grid: HeadedGrid): PlaceReader | undefined {
  if (!namesDegrees(grid.header.cells)) return undefined;
  const parts = AXES.map((axis) => findAxis(grid, axis));
  const readAxis = ({ line, cells }: Row, index: number, numbers: NumberReader): number => {
    const { degrees, minutes, seconds, hemisphere } = parts[index];
    let text = cells[degrees];
    if (minutes >= 0) {
      const sizes = [degrees, minutes, seconds].map((column) =>
        (cells[column] ?? '').replace(/([.,]0+)?[°'"′″]?$/, ''),
      );
      text = sizes.filter((size, at) => at < 2 || !isMissingWord(size)).join(':');
    }
    const side = cells[hemisphere]?.[0]?.toUpperCase() ?? '';
    // A minus sign that agrees with the hemisphere says nothing more.
    if (/[SW]/.test(side)) text = text.replace(/^[-−]/, '');
    const place = { file: grid.file, line, column: degrees };
    return readDegrees(text + side, AXES[index], grid.header.cells[degrees], place, numbers);
  };
  return {
    axes: [parts[0].degrees, parts[1].degrees],
    columns: parts.flatMap((part) => Object.values(part)).filter((column) => column >= 0),
    read(row, numbers) {
      const cells = parts.map(({ degrees }) => row.cells[degrees]);
      if (cells.some((cell) => numbers.isMissing(cell) || /^-9{3,}([.,][09]*)?$/.test(cell)))
        return undefined;
      return [readAxis(row, 0, numbers), readAxis(row, 1, numbers)];
    },
  };
}
