import type { FullParams, ParametricModel } from '../../correlation/parameters';
import { frechetAngle, logCosh, student, tailAngle } from '../../numeric/student';
import type { Random } from '../../random/generator';
import { gaussianField } from '../gaussian-field';
import { listAnchors, type Estimator, type Event } from './estimator';

/**
 * Draws a t-copula year given that a random anchor exceeds, and weights it by the mixture's density (Owen, Maximov
 * and Chertkov 2019). Values are held as angles asinh(x / sqrt(dof)), which do not overflow.
 */
export function copulaEstimator(
  model: ParametricModel,
  params: FullParams,
  event: Event,
  thresholds: Float64Array,
  random: Random,
): Estimator {
  const { layout, counted, given } = event;
  const sites = layout.count;
  const distribution = student(params.dof);
  const { dissimilarities, drawAnchored } = gaussianField(model, params, layout, random);
  const [anchors, shares] = listAnchors(event, thresholds);
  const chances = thresholds.map((threshold) => -Math.expm1(-1 / threshold));
  const angles = thresholds.map((threshold) =>
    threshold < Infinity ? frechetAngle(distribution, threshold).value : Infinity,
  );
  const tangents = angles.map(Math.tanh);
  const logCoshes = angles.map(logCosh);

  function angleAbove(chance: number): number {
    const angle = tailAngle(distribution, Math.log(Math.min(chance, 1 - chance))).value;
    return chance < 0.5 ? angle : -angle;
  }

  return (_, out) => {
    const anchor = anchors[Math.floor(random() * anchors.length)];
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
    out.fill(1 / density, 0, count);
  };
}
