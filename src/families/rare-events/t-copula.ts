/*
 * Draws a t-copula year given that a random anchor exceeds, and weights it by the mixture's density (Owen, Maximov
 * and Chertkov 2019). Values are held as angles asinh(x / sqrt(dof)), which do not overflow.
 */
import { frechetAngle, logCosh, student, tailAngle } from '../../numeric/student';
import { gaussianField } from '../gaussian-field';
import { anchorsOf, chanceAbove, type Estimator, type RareSetting } from './estimator';

export function copulaEstimator(setting: RareSetting): Estimator {
  const { model, params, event, thresholds, random } = setting;
  const { layout, counted, given } = event;
  const distribution = student(params.dof);
  const { sites, dissimilarities, drawAnchored } = gaussianField(model, params, layout, random);
  const { shares, pick } = anchorsOf(setting);
  const chances = thresholds.map(chanceAbove);
  const angles = thresholds.map((threshold) =>
    threshold < Infinity ? frechetAngle(distribution, threshold).value : Infinity,
  );
  const tangents = angles.map(Math.tanh);
  const logCoshes = angles.map(logCosh);

  function angleAbove(chance: number): number {
    const angle = tailAngle(distribution, Math.log(Math.min(chance, 1 - chance))).value;
    return chance < 0.5 ? angle : -angle;
  }

  function estimate(_: Float64Array, out: Float64Array): void {
    const anchor = pick();
    const angle = angleAbove(random() * chances[anchor]);
    const [tangent, logScale] = [Math.tanh(angle), logCosh(angle)];
    const spread = 1 / Math.sqrt(2 * random.gamma((params.dof + 1) / 2));
    const residuals = drawAnchored(anchor);
    let count = 0;
    let density = 0;
    for (let site = 0; site < sites; site++) {
      // Both sides are sinh(angle) over the anchor's cosh(angle).
      const value = (1 - dissimilarities[anchor * sites + site]) * tangent + spread * residuals[site];
      if (site === anchor || value > tangents[site] * Math.exp(logCoshes[site] - logScale)) {
        density += shares[site] / chances[site];
        if (site < counted) count++;
      } else if (site === given) return;
    }
    for (let index = 0; index < count; index++) out[index] += 1 / density;
  }
  return { years: 1, estimate };
}
