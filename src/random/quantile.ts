import { refuse } from '../validation/errors';

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(upper, Math.max(lower, value));
}

/** A quantile function that refuses anything but a probability. */
export function checkedQuantile(quantile: (probability: number) => number): (probability: number) => number {
  return (probability) =>
    probability >= 0 && probability <= 1
      ? quantile(probability)
      : refuse('probability', 'a number from 0 to 1', probability);
}
