import type { Site } from '../../correlation/sites';
import { median } from '../../numeric/sample';
import { listOf, type Notice } from '../text/messages';
import { arcBetween } from '../text/places';

/** West, east, south and north of the empty regions where a swap puts western Europe and most of the Americas. */
const EMPTY_REGIONS = [
  [-180, 180, -90, -56], // Antarctica and the Southern Ocean
  [51, 72, -3, 11], // the Arabian Sea
  [50.6, 55, -19, -3], // the Indian Ocean, between Madagascar and the Seychelles
  [-180, 180, 84, 90], // the Arctic Ocean
] as const;

function isInEmptyRegion([longitude, latitude]: Site): boolean {
  return EMPTY_REGIONS.some(
    ([west, east, south, north]) =>
      longitude >= west && longitude <= east && latitude >= south && latitude <= north,
  );
}

/** The median place, with longitudes measured from the mean direction so that the 180th meridian does no harm. */
function centreOf(sites: readonly Site[]): Site {
  const radians = sites.map(([longitude]) => (longitude * Math.PI) / 180);
  const origin = (Math.atan2(median(radians.map(Math.sin)), median(radians.map(Math.cos))) * 180) / Math.PI;
  const offset = median(sites.map(([longitude]) => ((longitude - origin + 540) % 360) - 180));
  return [origin + offset, median(sites.map(([, latitude]) => latitude))];
}

/** Warnings of longitudes and latitudes that seem swapped, or to have lost a sign. */
export function checkGeography(sites: readonly Site[], ids: readonly string[]): Notice[] {
  const warnings: string[] = [];
  const toNotices = (): Notice[] => warnings.map((message) => ({ code: 'doubtful-coordinates', message }));
  const centre = centreOf(sites);
  const isMostlyEmpty = sites.filter(isInEmptyRegion).length > sites.length / 2;
  if (sites.some(([, latitude]) => Math.abs(latitude) > 90) || (isMostlyEmpty && Math.abs(centre[0]) <= 90)) {
    warnings.push(
      `The stations lie around longitude ${centre[0].toFixed(1)}, latitude ${centre[1].toFixed(1)}, ` +
        'in open ocean or near a pole. Latitude and longitude may be swapped.',
    );
  }
  if (sites.length < 4) return toNotices();

  const radius = median(sites.map((site) => arcBetween(site, centre)));
  const isNear = (site: Site): boolean => arcBetween(site, centre) <= 3 * radius;
  const strays = [...sites.keys()].filter((index) => arcBetween(sites[index], centre) > 7 * radius);
  const swapped = strays.filter((index) => isNear([sites[index][1], sites[index][0]]));
  const mirrored = strays.filter((index) => {
    const [longitude, latitude] = sites[index];
    return !swapped.includes(index) && (isNear([-longitude, latitude]) || isNear([longitude, -latitude]));
  });
  const describe = (found: number[], change: string): string =>
    `${listOf(found.map((index) => ids[index]))}: far from the other stations, but among them with ${change}.`;
  if (swapped.length > 0)
    warnings.push(`Check the coordinates of ${describe(swapped, 'latitude and longitude swapped')}`);
  if (mirrored.length > 0)
    warnings.push(`Check the coordinates of ${describe(mirrored, 'one sign changed')}`);
  return toNotices();
}
