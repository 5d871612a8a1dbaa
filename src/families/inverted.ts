// An inverted max-stable family (Wadsworth and Tawn 2012) is its base with each site's ranks reversed, so its upper
// tail is the base's lower one.
import type { FamilyDefinition } from './family';
import type { KernelPass } from './kernel-passes';
import { invert } from './margins';
import { coefficientByDistance, type MaxStableFamily } from './max-stable';
import { splittingEstimator } from './rare-events/splitting';

export interface InvertedFamily extends FamilyDefinition {
  readonly base: MaxStableFamily;
}

/** log |d invert(z) / dz| */
function logJacobian(z: number, inverse: number): number {
  return 2 * Math.log(inverse / z) + 1 / inverse - 1 / z;
}

function invertPass(pass: KernelPass, ranksOnly: boolean): KernelPass {
  return {
    ...pass,
    finish(block) {
      pass.finish?.(block);
      const { kernels, columns } = block;
      if (ranksOnly) kernels.negate(columns.byteOffset, columns.length);
      else kernels.invertFrechet(columns.byteOffset, columns.length);
    },
  };
}

export function invertedFamily(base: MaxStableFamily): InvertedFamily {
  const { storms, density } = base;
  return {
    name: `inverted-${base.name}`,
    label: `inverted ${base.label}`,
    field: base.field,
    parameters: base.parameters,
    base,
    lasts: () => false,
    simulator(...setting) {
      const drawYear = base.simulator(...setting);
      return () => Array.from(drawYear(), invert);
    },
    tuned: (model, params, ranksOnly) =>
      base.tuned?.(model, params, ranksOnly)?.map((pass) => invertPass(pass, ranksOnly)),
    bothExceed(model, params, chance) {
      const coefficient = coefficientByDistance(storms, model, params);
      return (h) => chance ** coefficient(h);
    },
    madogram: base.madogram,
    estimator: splittingEstimator,
    density: density && ((params) => ({ ...density(params), margin: { transform: invert, logJacobian } })),
  };
}
