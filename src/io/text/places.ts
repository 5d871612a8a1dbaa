import type { Site } from '../../correlation/sites';
import type { Notice } from './messages';

const KILOMETRES_IN_A_DEGREE = 111.195;

/** The angle between two places, in degrees, by the haversine formula. */
export function arcBetween(first: Site, second: Site): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number): number => Math.sin((radians * degrees) / 2) ** 2;
  const cosines = Math.cos(radians * first[1]) * Math.cos(radians * second[1]);
  const total = haversine(first[1] - second[1]) + cosines * haversine(first[0] - second[0]);
  return (2 * Math.asin(Math.sqrt(Math.min(1, Math.max(0, total))))) / radians;
}

export function kilometresBetween(first: Site, second: Site): number {
  return KILOMETRES_IN_A_DEGREE * arcBetween(first, second);
}

/** The id of a station that is known only by its place: `46.5N_8E`. */
export function idOfPlace([longitude, latitude]: Site): string {
  const degrees = (value: number, sides: string): string =>
    `${Number(Math.abs(value).toFixed(5))}${sides[Number(value < 0)]}`;
  return `${degrees(latitude, 'NS')}_${degrees(longitude, 'EW')}`;
}

/** A notice if one id comes with two places that differ by more than the rounding of a coordinate. */
export function checkSamePlace(id: string, first: Site, second: Site): Notice[] {
  const distance = kilometresBetween(first, second);
  if (distance < 0.1) return [];
  const message =
    `Station ${id} has two places, ${Number(distance.toPrecision(2))} km apart: lon ${first[0]}, lat ${first[1]} and ` +
    `lon ${second[0]}, lat ${second[1]}. Its values are joined, at the first. ` +
    'If these are two stations, give each its own id.';
  return [{ code: 'two-places', message, station: id }];
}
