/*
 * A Gaussian field is W = a M + V, where M is its standardised mean over the sites and V is independent of M. Given
 * V, site i exceeds t_i with the chance c_i = P(M > (t_i - V_i) / a_i), and as one M decides for all, at least k do
 * with the k-th largest c. So M, which makes widespread extremes, is integrated out. V, which makes local ones, comes
 * half of the time from a field that exceeds at a random anchor; against plain fields its density is then c_i / p_i.
 */
import { normalCdf, normalQuantile } from '../../numeric/normal';
import { indices, sum } from '../../numeric/sample';
import { gaussianField, type GaussianField } from '../gaussian-field';
import { anchorsOf, chanceAbove, type Estimator, type RareSetting } from './estimator';

const PLAIN_SHARE = 0.5;
/** Below this a chance is taken as none, since a share of it would underflow. */
const LEAST_CHANCE = 1e-290;

/** Each site's chance of exceeding, and the normal score that it must pass. */
export interface NormalThresholds {
  chances: Float64Array;
  scores: Float64Array;
}

export function scoreAbove(chance: number): number {
  return chance < LEAST_CHANCE ? Infinity : -normalQuantile(chance);
}

/** The a_i, and what turns the field's sum into M. With a negative a_i nothing is integrated out, and all are 0. */
function commonFactor({ sites, dissimilarities }: GaussianField): { loadings: number[]; scale: number } {
  const covariances = indices(sites).map(
    (site) => sites - sum(dissimilarities.subarray(site * sites, (site + 1) * sites)),
  );
  const scale = covariances.every((covariance) => covariance > 0) ? 1 / Math.sqrt(sum(covariances)) : 0;
  return { loadings: covariances.map((covariance) => Math.abs(covariance) * scale), scale };
}

/** Adds `weight` times an estimate to `out`. The thresholds may change from one estimate to the next. */
export function normalExceedances(
  setting: RareSetting,
): (thresholds: NormalThresholds, weight: number, out: Float64Array) => void {
  const { model, params, event, random } = setting;
  const { layout, counted, given } = event;
  const field = gaussianField(model, params, layout, random);
  const { sites, dissimilarities } = field;
  const { loadings, scale } = commonFactor(field);
  const { shares, pick } = anchorsOf(setting);
  const conditional = new Float64Array(sites);
  const ofCounted = conditional.subarray(0, counted);

  function drawField({ chances }: NormalThresholds): Float64Array {
    const anchor = pick();
    if (random() < PLAIN_SHARE || chances[anchor] < LEAST_CHANCE) return field.draw();
    const atAnchor = -normalQuantile(random() * chances[anchor]);
    const values = field.drawAnchored(anchor);
    for (let site = 0; site < sites; site++)
      values[site] += (1 - dissimilarities[anchor * sites + site]) * atAnchor;
    return values;
  }

  return (thresholds, weight, out) => {
    const { chances, scores } = thresholds;
    const values = drawField(thresholds);
    const common = scale * sum(values);
    let tilt = 0;
    for (let site = 0; site < sites; site++) {
      conditional[site] = normalCdf((values[site] - scores[site]) / loadings[site] - common);
      tilt += shares[site] * (chances[site] < LEAST_CHANCE ? 1 : conditional[site] / chances[site]);
    }
    const factor = weight / (PLAIN_SHARE + (1 - PLAIN_SHARE) * tilt);
    const ofGiven = given < 0 ? 1 : conditional[given];
    ofCounted.sort();
    for (let index = 0; index < counted; index++)
      out[index] += factor * Math.min(ofGiven, ofCounted[counted - 1 - index]);
  };
}

export function gaussianEstimator(setting: RareSetting): Estimator {
  const chances = setting.thresholds.map(chanceAbove);
  const thresholds = { chances, scores: chances.map(scoreAbove) };
  const addEstimate = normalExceedances(setting);
  return { years: 1, estimate: (_, out) => addEstimate(thresholds, 1, out) };
}
