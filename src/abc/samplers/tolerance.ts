import type { Particle } from '../engine/particles';
import type { SamplerSettings, StopReason } from './sampler';

/**
 * The tolerance that drops `dropFraction` of the weight. Tied particles stay or go together, as the target
 * demands; if that would drop none, all those at the largest distance go.
 */
export function nextTolerance(particles: readonly Particle[], settings: SamplerSettings): number {
  const sorted = particles.toSorted((first, second) => first.distance - second.distance);
  const largest = sorted[sorted.length - 1].distance;
  let tolerance = sorted[0].distance;
  let kept = 0;
  for (const { distance, weight } of sorted) {
    kept += weight;
    if (distance === largest || kept > 1 - settings.dropFraction + 1e-9) break;
    tolerance = distance;
  }
  return Math.max(tolerance, settings.minTolerance);
}

/** Why the tolerance should fall no further, if there is a reason. */
export function reasonToStop(
  { particles, tolerance }: { particles: readonly Particle[]; tolerance: number },
  settings: SamplerSettings,
  acceptance = Infinity,
): { stopReason?: StopReason } {
  if (tolerance <= settings.minTolerance) return { stopReason: 'minTolerance' };
  if (particles.every(({ distance }) => distance === particles[0].distance))
    return { stopReason: 'tiedDistances' };
  return acceptance <= settings.minAcceptance ? { stopReason: 'minAcceptance' } : {};
}
