import { checkKeys, checkNumber, isList } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import { doubts, type Notice } from '../validation/notices';
import type { Site } from './sites';

/** An azimuthal equidistant projection of the sphere, given by its centre in degrees. */
export interface Projection {
  /** The longitude that maps to x = 0. */
  longitude: number;
  /** The latitude that maps to y = 0. */
  latitude: number;
}

/** Sites on a plane, and how they got there. */
export interface ProjectedSites {
  /** Kilometres east and north of the centre. */
  sites: [number, number][];
  /** Pass it again to put further points on the same plane. */
  projection: Projection;
  /** Says so if the network is so wide that distances stretch by more than 5%. */
  warnings: string[];
  /** The same with a code, `'wide-network'`, for programs. */
  notices?: Notice[];
}

const EARTH_RADIUS = 6371.0088;
const RADIANS = Math.PI / 180;

function readDegrees(site: Site, index: number): [number, number] {
  if (!isList(site) || site.length !== 2) refuse(`sites[${index}]`, 'a pair [longitude, latitude]', site);
  return [
    checkNumber(`The longitude of sites[${index}]`, site[0], { min: -180, max: 360 }) * RADIANS,
    checkNumber(`The latitude of sites[${index}]`, site[1], { min: -90, max: 90 }) * RADIANS,
  ];
}

/** The direction of the mean position in space, which is right across the 180th meridian too. */
function centreOf(points: [number, number][]): Projection {
  let [x, y, z] = [0, 0, 0];
  for (const [longitude, latitude] of points) {
    x += Math.cos(latitude) * Math.cos(longitude);
    y += Math.cos(latitude) * Math.sin(longitude);
    z += Math.sin(latitude);
  }
  return { longitude: Math.atan2(y, x) / RADIANS, latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS };
}

/**
 * Projects longitude and latitude to kilometres, by the azimuthal equidistant projection about the network's
 * centre. Within 1,000 km of it, distances stretch by under 0.5%.
 *
 * @param sites - `[longitude, latitude]` in degrees.
 * @param options - `projection` is an earlier result's; by default the sites' own centre is used.
 * @throws {@link InputError} if a coordinate is out of range, or a site is over 10,000 km from the centre.
 * @example
 * ```ts
 * import { projectSites } from 'maxstable/correlation';
 *
 * const { sites } = projectSites([[-6.25, 53.43], [-10.25, 51.93]]);
 * ```
 */
export function projectSites(
  sites: readonly Site[],
  options: { projection?: Projection } = {},
): ProjectedSites {
  checkKeys('options', options, ['projection']);
  if (!Array.isArray(sites) || sites.length === 0)
    refuse('sites', 'an array of [longitude, latitude] pairs', sites);
  const points = sites.map(readDegrees);
  const projection = options.projection ?? centreOf(points);
  const centreLongitude = checkNumber('projection.longitude', projection.longitude) * RADIANS;
  const centreLatitude =
    checkNumber('projection.latitude', projection.latitude, { min: -90, max: 90 }) * RADIANS;
  const [sine, cosine] = [Math.sin(centreLatitude), Math.cos(centreLatitude)];

  let largestStretch = 1;
  const projected = points.map(([longitude, latitude], index): [number, number] => {
    const towards = Math.cos(latitude) * Math.cos(longitude - centreLongitude);
    const east = Math.cos(latitude) * Math.sin(longitude - centreLongitude);
    const north = cosine * Math.sin(latitude) - sine * towards;
    const up = sine * Math.sin(latitude) + cosine * towards;
    if (up <= 0)
      throw new InputError(`sites[${index}] is over 10,000 km from the centre: no plane can hold it.`);
    const aside = Math.hypot(east, north);
    const stretch = aside === 0 ? 1 : Math.atan2(aside, up) / aside;
    largestStretch = Math.max(largestStretch, stretch);
    return [EARTH_RADIUS * stretch * east + 0, EARTH_RADIUS * stretch * north + 0]; // + 0 turns -0 into 0
  });
  const percent = (100 * (largestStretch - 1)).toFixed(0);
  const message = `The network is so wide that projecting it to a plane stretches distances by up to ${percent}%.`;
  return {
    sites: projected,
    projection: { ...projection },
    ...doubts(largestStretch > 1.05 ? [{ code: 'wide-network', message }] : []),
  };
}
