import { binary, type Kernels } from '../../../kernels/features.generated';
import { createWorkspace } from '../../../kernels/workspace';
import { indices } from '../../../numeric/sample';
import type { Columns } from '../../../validation/table';
import { SCALES, yearsWithValues, type Field } from './field';
import { listAnisotropies, separation, stretchedDistances, type Groups } from './geometry';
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
/** The kernel weighs this many traits of an anisotropy. */
const TRAIT_COUNT = 8;
const FLOAT = Float32Array.BYTES_PER_ELEMENT;

type Sizes = Record<'sites' | 'stride' | 'length' | 'anisotropies' | 'variograms', number>;

/** The arrays that the kernels read and write. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the layout is the type
function layOut({ pairs, members }: Groups, { sites, stride, length, anisotropies, variograms }: Sizes) {
  const perCell = [Float32Array, sites * stride] as const;
  const perSite = [Float32Array, sites] as const;
  const perYear = [Float32Array, stride] as const;
  const perPair = [Float32Array, length] as const;
  const perAnisotropy = [Int32Array, anisotropies] as const;
  const perPower = [Float32Array, 4] as const;
  const { kernels, arrange } = createWorkspace(binary);
  const arrays = arrange({
    scores: perCell,
    sums: [Float32Array, anisotropies],
    // The years
    yearWeights: perYear,
    levels: perYear,
    sizes: [Float64Array, stride],
    highest: perYear,
    lowest: perYear,
    absolutes: perYear,
    squares: perYear,
    cubes: perYear,
    signed: perYear,
    forms: perYear,
    // The search: each pair's weighted squared, squared and absolute differences, and the candidates' weights
    pairs: [Int32Array, 2 * pairs.count],
    weightedDifferences: perPair,
    squaredDifferences: perPair,
    absoluteDifferences: perPair,
    independent: perPair,
    // Lists of anisotropies, and of the addresses of weights
    everyAnisotropy: perAnisotropy,
    candidates: perAnisotropy,
    roughRows: perAnisotropy,
    rows: perAnisotropy,
    traits: [Float32Array, TRAIT_COUNT * anisotropies],
    traitSums: [Float32Array, TRAIT_COUNT],
    // The bands
    nearMoments: perPower,
    sizeMoments: perPower,
    squareMoments: perPower,
    rootMoments: perPower,
    tailMoments: perPower,
    // The residuals
    members: [Int32Array, new Set(members.flat()).size],
    contrasts: perCell,
    precisions: perSite,
    roots: perSite,
    // The other scales
    warped: [Float32Array, SCALES.length * sites * stride],
    scaleForms: [Float32Array, SCALES.length * stride],
    scaleMeans: [Float32Array, SCALES.length * stride],
    sortedPairs: [Int32Array, 2 * pairs.count * anisotropies],
    table: [Float32Array, variograms * length],
  });
  return { kernels, arrays };
}

/** The working memory of one network, with the weights of every candidate variogram, each computed on first use. */
export class Bank {
  readonly anisotropies = listAnisotropies();
  readonly shapes = listShapes();
  readonly kernels: Kernels;
  readonly field: Field;
  /** The pairs, rounded up to the kernels' multiple. */
  readonly length: number;
  readonly arrays: ReturnType<typeof layOut>['arrays'];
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
    const { kernels, arrays } = layOut(groups, {
      sites,
      stride,
      length,
      anisotropies: this.anisotropies.length,
      variograms,
    });
    [this.kernels, this.arrays, this.isFilled] = [kernels, arrays, new Uint8Array(variograms)];
    this.field = {
      sites,
      years,
      stride,
      row: FLOAT * stride,
      scores: arrays.scores,
      step: Math.sqrt(2 * Math.PI) / (years + 1),
    };
    arrays.members.set([...new Set(groups.members.flat())]);
    this.writePairs(indices(count), arrays.pairs);
    arrays.independent.set(precisionWeights(groups, new Float64Array(count).fill(1)));
  }

  private writePairs(order: number[], out: Int32Array): Int32Array {
    const { first, second } = this.groups.pairs;
    order.forEach((pair, place) => {
      out[2 * place] = this.field.row * first[pair];
      out[2 * place + 1] = this.field.row * second[pair];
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

  /** The same place as the kernels take it. */
  weightsAt(shape: number, anisotropy: number): number {
    return this.arrays.table.byteOffset + FLOAT * this.weights(shape, anisotropy);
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
