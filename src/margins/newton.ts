/* Newton's method with Marquardt's damping: the one search behind every GEV likelihood. It takes the same path in any unit. */
import { dot, type Vector } from '../numeric/dense';

/** A likelihood at one point. */
export interface Probe {
  logLik: number;
  gradient: Vector;
  /** (I + damping |diag I|)^-1 gradient, I being the observed information, if that matrix is positive definite. */
  direction(damping: number): Vector | undefined;
}

export interface Likelihood<Found extends Probe> {
  /** Gives nothing where a value is impossible. */
  probe(point: number[]): Found | undefined;
  /** The number of values summed, with which the rounding error grows. */
  count: number;
  /** The search ends when a step promises less than this gain for each value. */
  tolerance: number;
  /** The largest share of a move that is safe to try. */
  longestStep?(point: number[], move: Vector): number;
  /** Whether the search has entered a region in which the likelihood is unbounded. */
  hasEscaped?(point: number[]): boolean;
}

/** Where a search ended. It has a `peak` only if that is a maximum. */
export interface Climb<Found> {
  point: number[];
  peak?: Found;
}

const MOST_STEPS = 200;
const MOST_HALVINGS = 40;
/** For each value. The last steps gain less than this rounding error. */
const ROUNDING = 1e-12;

function dampedDirection(probe: Probe): Vector | undefined {
  for (let damping = 1e-3; damping < 1e9; damping *= 4) {
    const move = probe.direction(damping);
    if (move) return move;
  }
  return undefined;
}

export function climb<Found extends Probe>(likelihood: Likelihood<Found>, start: number[]): Climb<Found> {
  const { count, tolerance, longestStep, hasEscaped } = likelihood;
  let point = start;
  let probe = likelihood.probe(point);
  for (let iteration = 0; probe && iteration < MOST_STEPS && !hasEscaped?.(point); iteration++) {
    const newton = probe.direction(0);
    if (newton && dot(newton, probe.gradient) < tolerance * count) return { point, peak: probe };
    const move = newton ?? dampedDirection(probe);
    if (!move) break;

    const from = point;
    const floor: number = probe.logLik - ROUNDING * count;
    let step = Math.min(1, longestStep?.(from, move) ?? 1);
    for (let halvings = 0; ; halvings++, step /= 2) {
      if (halvings === MOST_HALVINGS) return { point: from };
      point = from.map((value, index) => value + step * move[index]);
      probe = likelihood.probe(point);
      if (probe && probe.logLik >= floor) break;
    }
  }
  return { point };
}
