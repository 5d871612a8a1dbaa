import { listSome } from '../../validation/notices';

const MOST_LISTED = 6;

/** One value if all stations have the same, and otherwise a list by id. */
export function describeThresholds(
  stations: readonly { id: string; threshold: number }[],
  unit: string,
): string {
  const [{ threshold: first }] = stations;
  if (stations.every(({ threshold }) => threshold === first)) return `${first} ${unit}`.trim();
  const values = stations.map(({ id, threshold }) => `${id} ${threshold}`);
  return `their thresholds (${listSome(values, MOST_LISTED)})`;
}
