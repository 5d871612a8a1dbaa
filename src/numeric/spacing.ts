import { indices } from './sample';

/** The midpoints of `count` equal steps. */
export function midpoints(from: number, to: number, count: number): number[] {
  return indices(count).map((step) => from + ((step + 0.5) * (to - from)) / count);
}

/** At most `most` items, evenly spaced through the list. */
export function thin<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return indices(count).map((step) => items[Math.floor((step * items.length) / count)]);
}
