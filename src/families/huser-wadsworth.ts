// Huser and Wadsworth (2019): X = delta E + (1 - delta) e, where E is one unit exponential a year for all sites, and
// e is the Gaussian field on unit exponential margins. The term with the larger weight rules the far tail.
import { dissimilarityAt } from '../correlation/dissimilarity';
import { PARAMETER_TABLE } from '../correlation/parameter-table';
import { bothNormalsExceed } from '../numeric/bivariate';
import { tanhSinhRule } from '../numeric/quadrature';
import { millsTable } from '../numeric/tail-table';
import type { FamilyDefinition } from './family';
import { gaussianField } from './gaussian-field';
import { huserWadsworthLevel, huserWadsworthToFrechet, meanDecay, normalToExponential } from './margins';
import { integrateMadogram } from './madogram';
import { huserWadsworthEstimator } from './rare-events/huser-wadsworth';

const SHOCK_DENSITY = 16;
/** A shock beyond this is too rare to matter to any chance that is asked for. */
const LARGEST_SHOCK = 60;

export const huserWadsworthFamily: FamilyDefinition = {
  name: 'huser-wadsworth',
  label: 'Huser-Wadsworth',
  field: 'correlation',
  parameters: { delta: PARAMETER_TABLE.delta },
  lasts: ({ delta }) => delta > 1 / 2,
  simulator(model, params, layout, random) {
    const { delta } = params;
    const field = gaussianField(model, params, layout, random);
    return () => {
      const shock = delta * random.exponential();
      return field
        .draw()
        .map((value) => huserWadsworthToFrechet(shock + (1 - delta) * normalToExponential(value), delta));
    };
  },
  tuned: (model, { delta }, ranksOnly) => [
    {
      field: model,
      table: millsTable(),
      draw: ({ kernels, rows, table, scratch }, years) =>
        kernels.drawHuserWadsworth(rows, years, delta, table, scratch),
      finish: ranksOnly
        ? undefined
        : ({ kernels, columns }) =>
            kernels.huserWadsworthToFrechet(columns.byteOffset, columns.length, delta),
    },
  ],
  // Either the shock alone passes the level, or both values of e make up the rest.
  bothExceed(model, params, chance) {
    const { delta } = params;
    const level = huserWadsworthLevel(chance, delta);
    const reach = Math.min(level / delta, LARGEST_SHOCK - 2 * Math.log(chance));
    const { nodes, weights } = tanhSinhRule(SHOCK_DENSITY);
    const shocks = nodes.map((node, index) => ({
      weight: reach * weights[index] * Math.exp(-reach * node),
      both: bothNormalsExceed(Math.exp(Math.min(0, delta * reach * node - level) / (1 - delta))),
    }));
    return (h) => {
      const dissimilarity = dissimilarityAt(model, h, params);
      return shocks.reduce(
        (total, { weight, both }) => total + weight * both(dissimilarity),
        Math.exp(-level / delta),
      );
    };
  },
  // The Gaussian integral, with each level m of e weighted by the density there of e' + c (E' - E), over exp(-m),
  // where c = delta / (1 - delta) and the primes mark an independent year.
  madogram(model, params) {
    const { delta } = params;
    const odds = delta / (1 - delta);
    const madogram = integrateMadogram(bothNormalsExceed, (chance) => {
      const level = -Math.log(chance);
      return (1 - delta + (level / odds) * meanDecay(level / odds - level)) / 2;
    });
    return (h) => madogram(dissimilarityAt(model, h, params));
  },
  estimator: huserWadsworthEstimator,
};
