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
function listTraits({ anisotropies, groups }: Bank): number[] {
  return anisotropies.flatMap((anisotropy) => {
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
}

/**
 * Fits an anisotropic variogram by Gaussian likelihood: one shape under every anisotropy, then every shape under the
 * best of those, then the best shape under the anisotropies nearby. The statistics are the likelihood-weighted traits
 * of the anisotropies, and how much better than independence each shape fits, by three measures of difference.
 */
export function variogramSearch(bank: Bank, fitted: Fitted): Part {
  const { kernels, field, length, anisotropies, shapes } = bank;
  const {
    sums: forms,
    independent,
    yearWeights,
    pairs,
    traits,
    traitSums,
    rows,
    roughRows,
    candidates,
    everyAnisotropy,
  } = bank.arrays;
  const { weightedDifferences, squaredDifferences, absoluteDifferences } = bank.arrays;
  // In the order of MEASURES.
  const differences = [weightedDifferences, squaredDifferences, absoluteDifferences];
  const floor = (field.years * field.step ** 2) / 2000;
  traits.set(listTraits(bank));
  everyAnisotropy.set([...anisotropies.keys()]);
  roughRows.set(everyAnisotropy.map((anisotropy) => bank.weightsAt(0, anisotropy)));

  /** Puts in `forms` the quadratic form under each of the listed weights, and returns the place of the least. */
  function compare(list: Int32Array, count: number, measured = weightedDifferences): number {
    kernels.multiplyRows(forms.byteOffset, list.byteOffset, count, measured.byteOffset, length);
    return kernels.findLeast(forms.byteOffset, count);
  }

  /** Averages the traits with the weights Q^-64, a likelihood tempered because the data is not Gaussian. Returns the best. */
  function weigh(list: Int32Array, among: Int32Array, count: number, out: Float64Array, at: number): number {
    const best = compare(list, count);
    const total = kernels.weighTraits(
      traitSums.byteOffset,
      forms.byteOffset,
      among.byteOffset,
      count,
      traits.byteOffset,
      forms[best],
      floor,
    );
    for (let trait = 0; trait < TRAITS.length; trait++) out[at + trait] = traitSums[trait] / total;
    out[at + TRAITS.length] = Math.log(total);
    return among[best];
  }

  /** Leaves every shape's weights under this anisotropy in `rows`. */
  function bestShape(anisotropy: number): number {
    for (let shape = 0; shape < shapes.length; shape++) rows[shape] = bank.weightsAt(shape, anisotropy);
    return compare(rows, shapes.length);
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
        weightedDifferences.byteOffset,
        squaredDifferences.byteOffset,
        absoluteDifferences.byteOffset,
        field.scores.byteOffset,
        field.row,
        yearWeights.byteOffset,
        pairs.byteOffset,
        bank.groups.pairs.count,
      );
      const rough = weigh(roughRows, everyAnisotropy, anisotropies.length, out, 0);
      const isotropic = forms[0] + floor;

      const shape = bestShape(rough);
      const { neighbours } = bank.under(rough);
      for (let index = 0; index < neighbours.length; index++) {
        candidates[index] = neighbours[index];
        rows[index] = bank.weightsAt(shape, neighbours[index]);
      }
      fitted.anisotropy = weigh(rows, candidates, neighbours.length, out, TRAITS.length + 1);
      fitted.shape = bestShape(fitted.anisotropy);

      let at = 2 * (TRAITS.length + 1);
      out[at++] = Math.log(isotropic / (forms[0] + floor));
      rows[shapes.length] = independent.byteOffset;
      for (const measured of differences) {
        compare(rows, shapes.length + 1, measured);
        const baseline = forms[shapes.length] + floor;
        out[at++] = Math.log(baseline / field.years);
        for (let other = 0; other < shapes.length; other++)
          out[at++] = Math.log((forms[other] + floor) / baseline);
      }
    },
  };
}
