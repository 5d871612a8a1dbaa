import type { Random, Site, SpatialModel } from '../src';
import { medianDistance } from '../src/correlation/pairs';
import { readLayout } from '../src/correlation/sites';

/** One draw from a model's default priors at these sites. */
export function drawParams(
  model: Pick<SpatialModel, 'prior'>,
  sites: readonly Site[],
  random: Random,
): Record<string, number> {
  const priors = Object.entries(model.prior(medianDistance(readLayout(sites))));
  return Object.fromEntries(priors.map(([name, prior]) => [name, prior.sample(random)]));
}
