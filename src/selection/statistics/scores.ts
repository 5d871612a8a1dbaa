import { pairDissimilarities, type PairDissimilarities } from '../../correlation/dissimilarity';
import { readParams, type ParametricModel } from '../../correlation/parameters';
import type { PairDensity } from '../../families/densities/density';
import { scoreOrder, sumPairs } from '../../likelihood/composite';
import { bindDensity, pairDensity } from '../../likelihood/density';
import type { Design } from './design';
import type { StatisticBlock } from './matching';

/** A model and the parameters at which its composite score is a statistic (Ruli, Sartori and Ventura 2016). */
export interface Anchor {
  model: ParametricModel;
  params: Record<string, number>;
}

/** What an anchor's score needs that does not depend on the data. */
export interface PreparedAnchor {
  density: PairDensity;
  dissimilarities: PairDissimilarities;
  /** The places of the model's parameters in a score vector. */
  entries: number[];
}

export function prepareAnchor({ model, params }: Anchor, { layout, pairs }: Design): PreparedAnchor {
  const full = readParams(model, params);
  return {
    density: pairDensity(model, full),
    dissimilarities: pairDissimilarities(model, full, layout, pairs),
    entries: model.parameters.map((name) => scoreOrder(model).indexOf(name)),
  };
}

export function scoreNames(anchors: readonly Anchor[]): string[] {
  return anchors.flatMap(({ model }) => model.parameters.map((name) => `${model.id} score ${name}`));
}

/** The composite scores in double precision, for any unit Frechet data. */
export function scoreBlock(design: Design, anchors: readonly Anchor[]): StatisticBlock {
  const prepared = anchors.map((anchor) => prepareAnchor(anchor, design));
  const composite = { pairs: design.pairs, weights: new Float64Array(design.pairs.count).fill(1) };
  return {
    names: scoreNames(anchors),
    compute({ frechet }, out) {
      let position = 0;
      for (const { density, dissimilarities, entries } of prepared) {
        const { score } = sumPairs(bindDensity(density, frechet), composite, dissimilarities);
        for (const entry of entries) out[position++] = score[entry];
      }
    },
  };
}
