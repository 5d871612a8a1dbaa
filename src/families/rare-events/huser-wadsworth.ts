/*
 * Huser and Wadsworth's X = delta E + (1 - delta) e. Given the year's shock E it is a Gaussian copula, in which a
 * site passes x with the chance exp(-(x - delta E) / (1 - delta)). The shocks that matter lie near 0 if dependence
 * fades, near x / delta if it lasts, and all along the way at the border, so E is drawn to cover all three.
 */
import { huserWadsworthLevel } from '../margins';
import { chanceAbove, type Estimator, type RareSetting } from './estimator';
import { normalExceedances, scoreAbove } from './gaussian';

/** How often the shock comes from its own law. Otherwise it is flat up to x / delta, with an exponential tail. */
const PLAIN_SHARE = 0.4;

export function huserWadsworthEstimator(setting: RareSetting): Estimator {
  const { thresholds, random } = setting;
  const { delta } = setting.params;
  const levels = thresholds.map((threshold) => huserWadsworthLevel(chanceAbove(threshold), delta));
  const reach = Math.max(...levels.filter(Number.isFinite)) / delta;
  const addEstimate = normalExceedances(setting);
  const normal = { chances: new Float64Array(levels.length), scores: new Float64Array(levels.length) };

  function drawShock(): number {
    if (random() < PLAIN_SHARE) return random.exponential();
    const flat = random() * (reach + 1);
    return flat < reach ? flat : reach + random.exponential();
  }

  function estimate(_: Float64Array, out: Float64Array): void {
    const shock = drawShock();
    const { chances, scores } = normal;
    for (let site = 0; site < levels.length; site++) {
      const isAsBefore = site > 0 && levels[site] === levels[site - 1];
      chances[site] = Math.min(1, Math.exp((delta * shock - levels[site]) / (1 - delta)));
      scores[site] = isAsBefore ? scores[site - 1] : scoreAbove(chances[site]);
    }
    const tilt = Math.exp(Math.min(shock, reach)) / (reach + 1);
    addEstimate(normal, 1 / (PLAIN_SHARE + (1 - PLAIN_SHARE) * tilt), out);
  }
  return { years: 1, estimate };
}
