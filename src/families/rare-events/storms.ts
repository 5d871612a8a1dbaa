import type { FullParams, ParametricModel } from '../../correlation/parameters';
import type { Random } from '../../random/generator';
import type { Storms } from '../extremal-functions';
import { gaussianField } from '../gaussian-field';
import { listAnchors, type Estimator, type Event } from './estimator';

/**
 * A max-stable year is the maximum of a Poisson process of storms, and the storms up to a time t in (0, 1) make the
 * field t Z. So the event's chance is the integral over t of the rate of storms that complete it. If t Z leaves m
 * sites to go, a storm of shape Y does so at the rate of the m-th largest Y / threshold among the other sites. The
 * storm's size is thus integrated out; shapes are drawn tilted at a random anchor and weighted back.
 */
export function stormEstimator(
  storms: Storms,
  model: ParametricModel,
  params: FullParams,
  event: Event,
  thresholds: Float64Array,
  random: Random,
): Estimator {
  const { layout, counted, given } = event;
  const sites = layout.count;
  const field = gaussianField(model, params, layout, random);
  const [anchors, shares] = listAnchors(event, thresholds);
  const rates = new Float64Array(counted);

  return (year, out) => {
    const time = random();
    const shape = storms.logShape(field, anchors[Math.floor(random() * anchors.length)], params, random);
    for (let site = 0; site < sites; site++) shape[site] = Math.exp(shape[site]);
    let tilt = 0;
    for (let site = 0; site < sites; site++) tilt += shares[site] * shape[site];

    let reached = 0;
    for (let site = 0; site < counted; site++) {
      const isReached = time * year[site] > thresholds[site];
      if (isReached) reached++;
      rates[site] = isReached ? Infinity : shape[site] / thresholds[site];
    }
    rates.sort();
    const awaitsGiven = given >= 0 && time * year[given] <= thresholds[given];
    const givenRate = awaitsGiven ? shape[given] / thresholds[given] : Infinity;
    for (let index = awaitsGiven ? 0 : reached; index < counted; index++)
      out[index] = Math.min(givenRate, rates[counted - 1 - index]) / tilt;
  };
}
