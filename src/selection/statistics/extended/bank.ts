import { indices } from '../../../numeric/sample';
import type { Columns } from '../../../validation/table';
import { yearsWithValues, type Field } from './field';
import { listAnisotropies, separation, stretchedDistances, type Groups } from './geometry';
import { featureWorkspace, type FeatureKernels } from './kernels';
import { listShapes, precisionWeights, semivariances } from './variograms';

/** What depends on one anisotropy. */
export interface Stretched {
  /** The pairs from the closest to the farthest, by index and as the kernels take them. */
  order: Int32Array;
  pairs: Int32Array;
  /** The most similar anisotropies, itself first. */
  neighbours: number[];
}

const NEIGHBOURS = 20;

/** The working memory of one network, with the weights of every candidate variogram, each computed on first use. */
export class Bank {
  readonly anisotropies = listAnisotropies();
  readonly shapes = listShapes();
  readonly kernels: FeatureKernels;
  readonly field: Field;
  /** The pairs, rounded up to the kernels' multiple. */
  readonly length: number;
  readonly arrays: Record<
    'yearWeights' | 'differences' | 'contrasts' | 'sums' | 'table' | 'independent',
    Float32Array
  > &
    Record<'pairs' | 'sortedPairs', Int32Array>;
  private readonly isFilled: Uint8Array;
  private readonly stretched: (Stretched | undefined)[] = this.anisotropies.map(() => undefined);

  constructor(
    readonly groups: Groups,
    template: Columns,
  ) {
    const { sites } = template;
    const years = yearsWithValues(template).length;
    const stride = Math.ceil(years / 4) * 4;
    const { count } = groups.pairs;
    const length = (this.length = Math.ceil(count / 16) * 16);
    const variograms = this.shapes.length * this.anisotropies.length;
    const { kernels, arrange } = featureWorkspace();
    const arrays = arrange({
      scores: [Float32Array, sites * stride],
      contrasts: [Float32Array, sites * stride],
      yearWeights: [Float32Array, stride],
      differences: [Float32Array, 3 * length],
      sums: [Float32Array, this.anisotropies.length],
      pairs: [Int32Array, 2 * count],
      independent: [Float32Array, length],
      sortedPairs: [Int32Array, 2 * count * this.anisotropies.length],
      table: [Float32Array, variograms * length],
    });
    [this.kernels, this.arrays, this.isFilled] = [kernels, arrays, new Uint8Array(variograms)];
    this.field = { sites, years, stride, scores: arrays.scores, step: Math.sqrt(2 * Math.PI) / (years + 1) };
    this.writePairs(indices(count), arrays.pairs);
    arrays.independent.set(precisionWeights(groups, new Float64Array(count).fill(1)));
    // The first shape is tried under every anisotropy, as one block.
    this.anisotropies.forEach((_, anisotropy) => this.weights(0, anisotropy));
  }

  private writePairs(order: number[], out: Int32Array): Int32Array {
    const { first, second } = this.groups.pairs;
    order.forEach((pair, place) => {
      out[2 * place] = 4 * this.field.stride * first[pair];
      out[2 * place + 1] = 4 * this.field.stride * second[pair];
    });
    return out;
  }

  /** Where a variogram's weights begin in `arrays.table`. */
  weights(shape: number, anisotropy: number): number {
    const index = shape * this.anisotropies.length + anisotropy;
    if (!this.isFilled[index]) {
      const { distances } = stretchedDistances(this.groups, this.anisotropies[anisotropy]);
      const weights = precisionWeights(this.groups, semivariances(distances, this.shapes[shape]));
      this.arrays.table.set(weights, index * this.length);
      this.isFilled[index] = 1;
    }
    return index * this.length;
  }

  under(anisotropy: number): Stretched {
    return (this.stretched[anisotropy] ??= this.stretch(anisotropy));
  }

  private stretch(anisotropy: number): Stretched {
    const { anisotropies, groups } = this;
    const { count } = groups.pairs;
    const rising = (values: ArrayLike<number>): number[] =>
      indices(values.length).sort((first, second) => values[first] - values[second]);
    const order = rising(stretchedDistances(groups, anisotropies[anisotropy]).distances);
    const separations = anisotropies.map((other) => Math.fround(separation(anisotropies[anisotropy], other)));
    return {
      order: Int32Array.from(order),
      pairs: this.writePairs(order, this.arrays.sortedPairs.subarray(2 * count * anisotropy)),
      neighbours: rising(separations).slice(0, NEIGHBOURS),
    };
  }
}
