import type { Bank } from './bank';
import { stretchedDistances } from './geometry';

/** A part of the extended statistics: its names, and a function that writes its values. */
export interface Part {
  names: string[];
  write(out: Float64Array): void;
}

/** The likeliest variogram of the data set last searched. */
export interface Fitted {
  shape: number;
  anisotropy: number;
}

const MEASURES = ['weighted', 'squared', 'absolute'];
const TRAITS = ['stretch', 'cosine', 'sine', 'cosine 4', 'sine 4', 'angle', 'log ratio', 'log scale'];

/** What each anisotropy says of the parameters. A model's `angle` is under a right angle, and its `ratio` either side of 1. */
function listTraits({ anisotropies, groups }: Bank): Float64Array {
  const traits = anisotropies.flatMap((anisotropy) => {
    const { stretch, direction } = anisotropy;
    const isAlong = direction < Math.PI / 2;
    const sureness = Math.tanh(stretch);
    return [
      stretch,
      sureness * Math.cos(2 * direction),
      sureness * Math.sin(2 * direction),
      sureness * Math.cos(4 * direction),
      sureness * Math.sin(4 * direction),
      sureness * ((direction % (Math.PI / 2)) - Math.PI / 4),
      isAlong ? -stretch : stretch,
      Math.log(stretchedDistances(groups, anisotropy).scale),
    ];
  });
  return Float64Array.from(traits);
}

/**
 * Fits an anisotropic variogram by Gaussian likelihood: one shape under every anisotropy, then every shape under the
 * best of those, then the best shape under the anisotropies nearby. The statistics are the likelihood-weighted traits
 * of the anisotropies, and how much better than independence each shape fits, by three measures of difference.
 */
export function variogramSearch(bank: Bank, fitted: Fitted): Part {
  const { kernels, field, length, anisotropies, shapes } = bank;
  const { sums, table, differences, independent, yearWeights, pairs } = bank.arrays;
  const traits = listTraits(bank);
  const everyAnisotropy = [...anisotropies.keys()];
  const floor = (field.years * field.step ** 2) / 2000;
  const forms = new Float64Array(anisotropies.length);

  const multiply = (weights: number, count: number, measure: number): void =>
    kernels.multiplyRows(
      sums.byteOffset,
      weights,
      count,
      differences.byteOffset + 4 * length * measure,
      length,
    );

  function form(shape: number, anisotropy: number, measure: number): number {
    multiply(table.byteOffset + 4 * bank.weights(shape, anisotropy), 1, measure);
    return Math.max(0, sums[0]) + floor;
  }

  function leastOf(count: number): number {
    let least = 0;
    for (let index = 1; index < count; index++) if (forms[index] < forms[least]) least = index;
    return least;
  }

  /** Averages the traits with the weights Q^-64, a likelihood tempered because the data is not Gaussian. Returns the best. */
  function weigh(candidates: number[], out: Float64Array, at: number): number {
    const best = leastOf(candidates.length);
    out.fill(0, at, at + TRAITS.length);
    let total = 0;
    for (let index = 0; index < candidates.length; index++) {
      let weight = forms[best] / forms[index];
      if (weight < 0.85) continue;
      for (let doubling = 0; doubling < 6; doubling++) weight *= weight;
      total += weight;
      for (let trait = 0; trait < TRAITS.length; trait++)
        out[at + trait] += weight * traits[candidates[index] * TRAITS.length + trait];
    }
    for (let trait = 0; trait < TRAITS.length; trait++) out[at + trait] /= total;
    out[at + TRAITS.length] = Math.log(total);
    return candidates[best];
  }

  function bestShape(anisotropy: number): number {
    for (let shape = 0; shape < shapes.length; shape++) forms[shape] = form(shape, anisotropy, 0);
    return leastOf(shapes.length);
  }

  return {
    names: [
      ...['rough', 'refined'].flatMap((stage) =>
        [...TRAITS, 'doubt'].map((trait) => `${stage} anisotropy ${trait}`),
      ),
      'gain over isotropy',
      ...MEASURES.flatMap((measure) => [
        `${measure} differences`,
        ...shapes.map((_, shape) => `${measure} differences under variogram ${shape + 1}`),
      ]),
    ],
    write(out) {
      kernels.sumDifferences(
        differences.byteOffset,
        length,
        field.scores.byteOffset,
        4 * field.stride,
        yearWeights.byteOffset,
        pairs.byteOffset,
        bank.groups.pairs.count,
      );
      multiply(table.byteOffset, anisotropies.length, 0);
      for (let index = 0; index < anisotropies.length; index++)
        forms[index] = Math.max(0, sums[index]) + floor;
      const rough = weigh(everyAnisotropy, out, 0);

      const shape = bestShape(rough);
      const { neighbours } = bank.under(rough);
      for (let index = 0; index < neighbours.length; index++)
        forms[index] = form(shape, neighbours[index], 0);
      const anisotropy = (fitted.anisotropy = weigh(neighbours, out, TRAITS.length + 1));
      fitted.shape = bestShape(anisotropy);

      let at = 2 * (TRAITS.length + 1);
      out[at++] = Math.log(form(0, 0, 0) / form(0, anisotropy, 0));
      for (let measure = 0; measure < MEASURES.length; measure++) {
        multiply(independent.byteOffset, 1, measure);
        const baseline = sums[0] + floor;
        out[at++] = Math.log(baseline / field.years);
        for (let other = 0; other < shapes.length; other++)
          out[at++] = Math.log(form(other, anisotropy, measure) / baseline);
      }
    },
  };
}
