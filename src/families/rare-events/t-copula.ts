/*
 * A t-copula year is a Gaussian field times one random scale. The scale is drawn given that a random anchor exceeds,
 * and weighted back by the density of that mixture (Owen, Maximov and Chertkov 2019); given the scale, the model is a
 * Gaussian copula. Values are held as angles asinh(x / sqrt(dof)), which do not overflow.
 */
import { normalCdf } from '../../numeric/normal';
import { frechetAngle, logCosh, student, tailAngle } from '../../numeric/student';
import { anchorsOf, chanceAbove, type Estimator, type RareSetting } from './estimator';
import { normalExceedances } from './gaussian';

export function copulaEstimator(setting: RareSetting): Estimator {
  const { params, thresholds, random } = setting;
  const distribution = student(params.dof);
  const { shares, pick } = anchorsOf(setting);
  const overall = thresholds.map(chanceAbove);
  const angles = thresholds.map((threshold) =>
    threshold < Infinity ? frechetAngle(distribution, threshold).value : Infinity,
  );
  const tangents = angles.map(Math.tanh);
  const logCoshes = angles.map(logCosh);
  const addEstimate = normalExceedances(setting);
  const normal = { chances: new Float64Array(angles.length), scores: new Float64Array(angles.length) };

  function estimate(_: Float64Array, out: Float64Array): void {
    const chance = random() * overall[pick()];
    const logScale = logCosh(tailAngle(distribution, Math.log(Math.min(chance, 1 - chance))).value);
    // Given the anchor's value, the year's chi-square is one of dof + 1 degrees over the square of cosh(angle).
    const root = Math.sqrt(2 * random.gamma((params.dof + 1) / 2));
    const { chances, scores } = normal;
    let tilt = 0;
    for (let site = 0; site < angles.length; site++) {
      const isAsBefore = site > 0 && angles[site] === angles[site - 1];
      scores[site] = isAsBefore
        ? scores[site - 1]
        : root * tangents[site] * Math.exp(logCoshes[site] - logScale);
      chances[site] = isAsBefore ? chances[site - 1] : normalCdf(-scores[site]);
      if (shares[site] > 0) tilt += (shares[site] * chances[site]) / overall[site];
    }
    addEstimate(normal, 1 / tilt, out);
  }
  return { years: 1, estimate };
}
