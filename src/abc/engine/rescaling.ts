// A Euclidean distance whose summaries are scaled anew as the run narrows (Prangle 2017).
import { indices, mean, median } from '../../numeric/sample';
import type { Population } from '../samplers/sampler';
import { checkLength } from './distance';

/** The simulations of a round that set the next scales, to about 4%. */
export const SCALING_DRAWS = 1000;

/** How a run with `rescale` measures distance. */
export interface Rescaling {
  /** What each summary's difference from the observed is divided by. */
  scales: number[];
  /** The earlier scales, each with the tolerance at which it was left. A draw must be within all of them. */
  gates: { scales: number[]; tolerance: number }[];
  /** The spreads of the last round's summaries, if they are to be the next scales. */
  spreads?: number[];
}

function scaledDistance(summary: ArrayLike<number>, observed: ArrayLike<number>, scales: number[]): number {
  let squares = 0;
  for (let index = 0; index < scales.length; index++)
    squares += (((summary[index] ?? NaN) - observed[index]) / scales[index]) ** 2;
  return Math.sqrt(squares);
}

/** A draw that fails a gate lies beyond that gate's tolerance, so each round's region is within the last one's. */
export function rescaledDistance(
  summary: ArrayLike<number>,
  observed: ArrayLike<number>,
  { scales, gates }: Rescaling,
): number {
  checkLength(summary, observed.length);
  const failed = gates.find((gate) => scaledDistance(summary, observed, gate.scales) > gate.tolerance);
  return (failed?.tolerance ?? 0) + scaledDistance(summary, observed, scales);
}

/** Median absolute deviations. Where most values are tied, the mean deviation; where all are, that from the observed. */
export function spreadsOf(summaries: number[][], observed: ArrayLike<number>): number[] {
  return indices(observed.length).map((column) => {
    if (summaries.length === 0) return 1;
    const values = summaries.map((summary) => summary[column]);
    const centre = median(values);
    const deviations = values.map((value) => Math.abs(value - centre));
    return median(deviations) || mean(deviations) || Math.abs(centre - observed[column]) || 1;
  });
}

/**
 * Takes up the new spreads, times the factor that puts the furthest particle at the same tolerance. A sampler then
 * sees only its particles in another order, and tolerances that go on falling.
 */
export function rescale(
  population: Population,
  { spreads, ...rescaling }: Rescaling,
  observed: ArrayLike<number>,
): { population: Population; rescaling: Rescaling } {
  const { particles, tolerance } = population;
  const distances = spreads
    ? particles.map(({ summary }) => scaledDistance(summary!, observed, spreads))
    : [];
  const furthest = distances.reduce((most, distance) => Math.max(most, distance), 0);
  if (!spreads || furthest === 0 || tolerance === 0) return { population, rescaling };
  return {
    population: {
      ...population,
      particles: particles.map((particle, index) => ({
        ...particle,
        distance: tolerance * (distances[index] / furthest),
      })),
    },
    rescaling: {
      scales: spreads.map((spread) => (spread * furthest) / tolerance),
      gates: [...rescaling.gates, { scales: rescaling.scales, tolerance }],
    },
  };
}
