// The max-mixture (Wadsworth and Tawn 2012): Z = max(share B, (1 - share) G), where B is Brown-Resnick and G an
// independent Gaussian copula with the same parameters. So P(Z <= z) = P(B <= z / share) P(G <= z / (1 - share)).
import { PARAMETER_TABLE } from '../correlation/parameter-table';
import { brownResnickFamily } from './brown-resnick';
import type { FamilyDefinition } from './family';
import { gaussianCopulaFamily, gaussianPass } from './gaussian-copula';
import { maxStablePass } from './kernel-passes';
import { coefficientByDistance } from './max-stable';
import { mixtureEstimator } from './rare-events/mixture';
import { stormPart } from './storm-part';

export const maxMixtureFamily: FamilyDefinition = {
  name: 'max-mixture',
  label: 'max-mixture',
  field: 'correlation',
  parameters: { share: PARAMETER_TABLE.share },
  maxSmooth: 2,
  lasts: () => true,
  simulator(model, params, layout, random) {
    const { share } = params;
    const drawStorms = brownResnickFamily.simulator(stormPart(model), params, layout, random);
    const drawGaussian = gaussianCopulaFamily.simulator(model, params, layout, random);
    return () => {
      const storms = drawStorms();
      return Array.from(drawGaussian(), (value, site) => Math.max(share * storms[site], (1 - share) * value));
    };
  },
  // The parts meet on the Frechet scale, even where only ranks are wanted.
  tuned: (model, { share }) => [
    { ...maxStablePass(stormPart(model), NaN, false), weight: share },
    { ...gaussianPass(model, false), weight: 1 - share },
  ],
  bothExceed(model, params, chance) {
    const { share } = params;
    const logBelow = Math.log1p(-chance);
    const gaussianChance = -Math.expm1((1 - share) * logBelow);
    const coefficient = coefficientByDistance(brownResnickFamily.storms, stormPart(model), params);
    const bothGaussian = gaussianCopulaFamily.bothExceed(model, params, gaussianChance);
    return (h) => {
      const eitherGaussian = Math.min(1, 2 * gaussianChance - bothGaussian(h));
      return 2 * chance + Math.expm1(share * coefficient(h) * logBelow + Math.log1p(-eitherGaussian));
    };
  },
  estimator: (setting) => mixtureEstimator(brownResnickFamily.storms, setting),
};
