/*
 * Z = max(share B, (1 - share) G). Either the Gaussian part G makes the event alone, or one of B's storms completes
 * it from the sites at which G has exceeded. Each term has its own estimator.
 */
import type { Storms } from '../extremal-functions';
import { gaussianField } from '../gaussian-field';
import { stormPart } from '../storm-part';
import { chanceAbove, type Estimator, type RareSetting } from './estimator';
import { gaussianEstimator, scoreAbove } from './gaussian';
import { stormEstimator } from './storms';

const BLOCK_YEARS = 64;

export function mixtureEstimator(storms: Storms, setting: RareSetting): Estimator {
  const { model, params, event, thresholds, random, drawYears } = setting;
  const sites = event.layout.count;
  const over = (scale: number): Float64Array => thresholds.map((threshold) => threshold / scale);
  const ofGaussian = { ...setting, thresholds: over(1 - params.share) };
  const ofStorms = { ...setting, model: stormPart(model), thresholds: over(params.share) };
  const alone = gaussianEstimator(ofGaussian);
  const completed = stormEstimator(storms, ofStorms);

  const field = gaussianField(model, params, event.layout, random);
  const scores = ofGaussian.thresholds.map((threshold) => scoreAbove(chanceAbove(threshold)));
  const block = { years: BLOCK_YEARS, sites, values: new Float64Array(BLOCK_YEARS * sites) };
  const row = new Float64Array(sites);
  let year = 0;

  function estimate(plain: Float64Array, out: Float64Array): void {
    if (year === 0) drawYears(ofStorms.model, block);
    const gaussian = field.draw();
    for (let site = 0; site < sites; site++)
      row[site] = gaussian[site] > scores[site] ? Infinity : block.values[site * BLOCK_YEARS + year];
    year = (year + 1) % BLOCK_YEARS;
    alone.estimate(plain, out);
    completed.estimate(row, out);
  }
  return { years: 1, estimate };
}
