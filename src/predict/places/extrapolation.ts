import { listSome, type Notice } from '../../validation/notices';
import type { Gauge, Spot, Terms } from './surface-terms';

/** Rounding alone must not put a station's own position outside. */
const SLACK = 1e-9;

/** A point is outside the convex hull exactly when the stations, seen from it, leave over half a turn empty. */
function isOutside(spot: Spot, gauges: readonly Gauge[]): boolean {
  if (gauges.some(({ x, y }) => x === spot.x && y === spot.y)) return false;
  const angles = Float64Array.from(gauges, ({ x, y }) => Math.atan2(y - spot.y, x - spot.x)).sort();
  return angles.some(
    (angle, index) => (angles[index + 1] ?? angles[0] + 2 * Math.PI) - angle > Math.PI + SLACK,
  );
}

/** Which spots lie beyond the stations, on the map or in a covariate. */
export function findExtrapolation(
  spots: readonly Spot[],
  ids: readonly string[],
  gauges: readonly Gauge[],
  terms: Terms,
): { extrapolated: boolean[]; notices: Notice[] } {
  const tests = terms.all.flatMap(({ name, centre, spread }, index): [string, (spot: Spot) => boolean][] => {
    if (name === 'x' || name === 'y') return [];
    const values = gauges.map(({ all }) => all[index + 1]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const [from, to] = [least, most].map((value) => Number((centre + spread * value).toFixed(6)));
    const isBeyond = ({ all }: Spot): boolean =>
      all[index + 1] < least - SLACK || all[index + 1] > most + SLACK;
    return [[`the stations' range of ${name}, ${from} to ${to}`, isBeyond]];
  });
  tests.unshift(['the area that the stations enclose', (spot) => isOutside(spot, gauges)]);

  const flags = tests.map(([, test]) => spots.map(test));
  const notices = tests.flatMap(([what], test) => {
    const beyond = ids.filter((_, place) => flags[test][place]);
    if (beyond.length === 0) return [];
    const message =
      `Extrapolation at ${beyond.length} of ${ids.length} places (${listSome(beyond, 5)}): ` +
      `outside ${what}. Nothing in the data tests the margins there.`;
    return { code: 'place-extrapolated', message };
  });
  return { extrapolated: spots.map((_, place) => flags.some((own) => own[place])), notices };
}
