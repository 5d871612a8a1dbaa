import { checkNumber, isList } from '../validation/checks';
import { InputError, refuse } from '../validation/errors';
import { LIMITS } from '../validation/limits';

/** A place, as `[x, y]` on a plane in any one unit. */
export type Site = readonly number[];

/** Checked sites, stored flat. */
export interface Layout {
  count: number;
  x: Float64Array;
  y: Float64Array;
}

interface Expectations {
  minSites?: number;
  maxSites?: number;
  /** Station ids for messages. */
  labels?: readonly string[];
}

function refuseCoincident({ count, x, y }: Layout, labels?: readonly string[]): void {
  for (let second = 1; second < count; second++) {
    const east = x[second];
    for (let first = 0; first < second; first++) {
      if (x[first] !== east || y[first] !== y[second]) continue;
      const names = labels
        ? `Stations ${labels[first]} and ${labels[second]}`
        : `sites[${first}] and sites[${second}]`;
      throw new InputError(
        `${names} coincide at [${x[first]}, ${y[first]}]; sites must be distinct. Drop or merge one of them.`,
      );
    }
  }
}

/** Checks sites and copies them. */
export function readLayout(sites: readonly Site[], expectations: Expectations = {}): Layout {
  const { minSites = 1, maxSites = LIMITS.sites, labels } = expectations;
  if (!Array.isArray(sites)) refuse('sites', 'an array of [x, y] pairs', sites);
  const count = sites.length;
  if (count < minSites || count > maxSites) {
    const expected = minSites === maxSites ? minSites : `from ${minSites} to ${maxSites}`;
    throw new InputError(`sites must hold ${expected} sites, got ${count}.`);
  }
  const layout = { count, x: new Float64Array(count), y: new Float64Array(count) };
  for (let index = 0; index < count; index++) {
    const site: Site = sites[index];
    if (!isList(site) || site.length !== 2) refuse(`sites[${index}]`, 'a pair [x, y]', site);
    if (!Number.isFinite(site[0]) || !Number.isFinite(site[1])) {
      for (const axis of [0, 1]) checkNumber(`sites[${index}][${axis}]`, site[axis]);
    }
    layout.x[index] = site[0];
    layout.y[index] = site[1];
  }
  refuseCoincident(layout, labels);
  return layout;
}

export function distanceBetween({ x, y }: Layout, first: number, second: number): number {
  return Math.sqrt((x[first] - x[second]) ** 2 + (y[first] - y[second]) ** 2);
}
