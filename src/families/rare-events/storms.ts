/*
 * A max-stable year is the maximum of a Poisson process of storms, and the storms up to a time t in (0, 1) make the
 * field t Z. So the event's chance is the integral over t of the rate of storms that complete it. If t Z leaves m
 * sites to go, a storm of shape Y does so at the rate of the m-th largest Y / threshold among the other sites. The
 * storm's size is thus integrated out; shapes are drawn tilted at a random anchor and weighted back. The relative
 * error does not grow with the return period.
 */
import type { Storms } from '../extremal-functions';
import { gaussianField } from '../gaussian-field';
import { anchorsOf, type Estimator, type RareSetting } from './estimator';

export function stormEstimator(storms: Storms, setting: RareSetting): Estimator {
  const { model, params, event, thresholds, random } = setting;
  const { layout, counted, given } = event;
  const field = gaussianField(model, params, layout, random);
  const { shares, pick } = anchorsOf(setting);
  const rates = new Float64Array(counted);

  function estimate(year: Float64Array, out: Float64Array): void {
    const time = random();
    const shape = storms.logShape(field, pick(), params, random);
    let tilt = 0;
    for (let site = 0; site < layout.count; site++) {
      shape[site] = Math.exp(shape[site]);
      tilt += shares[site] * shape[site];
    }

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
      out[index] += Math.min(givenRate, rates[counted - 1 - index]) / tilt;
  }
  return { years: 1, estimate };
}
