import { mean } from '../../numeric/sample';
import type { SelectionResult } from '../result';
import { sampleParams } from './particles';

/** An ellipse's shape, which unlike (angle, ratio) has one description only. */
export interface Ellipse {
  /** The long axis over the short one. */
  elongation: number;
  /** Of the long axis, in radians anticlockwise from east, from 0 to pi. */
  direction: number;
}

const AVERAGED = 2000;

/**
 * The log-Euclidean mean of shapes. Angle 0 with a ratio r is the same as angle pi / 2 with 1 / r, so averaging
 * angles and ratios apart could give a shape that no particle has.
 */
export function meanEllipse(sample: readonly Record<string, number>[]): Ellipse {
  const [x, y] = [Math.cos, Math.sin].map((wave) =>
    mean(sample.map(({ angle = 0, ratio = 1 }) => -Math.log(ratio) * wave(2 * angle))),
  );
  return { elongation: Math.exp(Math.hypot(x, y)), direction: (Math.atan2(y, x) / 2 + Math.PI) % Math.PI };
}

/** A model's mean ellipse, `count` draws, and the share of the posterior that points within 30 degrees of the mean. */
export function posteriorEllipses(
  result: SelectionResult,
  id: string,
  count: number,
): { average: Ellipse; draws: Ellipse[]; agreeing: number } {
  const ellipsesOf = (sample: Record<string, number>[]): Ellipse[] =>
    sample.map((params) => meanEllipse([params]));
  const sample = sampleParams(result, id, AVERAGED);
  const average = meanEllipse(sample);
  const agreeing = mean(
    ellipsesOf(sample).map(({ direction }) => Number(Math.cos(2 * (direction - average.direction)) >= 0.5)),
  );
  return { average, draws: ellipsesOf(sampleParams(result, id, count)), agreeing };
}
