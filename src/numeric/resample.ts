import { sum } from './sample';

/**
 * Systematic resampling: how many of `count` equal shares each weight gets, which is within one of its due. With
 * `offset` uniform on (0, 1), each gets its due on average.
 */
export function apportion(weights: readonly number[], count: number, offset: number): number[] {
  const total = sum(weights);
  let cumulative = 0;
  let given = 0;
  return weights.map((weight) => {
    cumulative += weight;
    const share = Math.min(count, Math.floor((count * cumulative) / total + offset)) - given;
    given += share;
    return share;
  });
}

/** `count` items in their order, each as often as {@link apportion} says. The first pick lies `start` of a share in. */
export function resample<Item>(
  items: readonly Item[],
  weights: readonly number[],
  count: number,
  start = 0.5,
): Item[] {
  return apportion(weights, count, 1 - start).flatMap((share, index) =>
    new Array<Item>(share).fill(items[index]),
  );
}
