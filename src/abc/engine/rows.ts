// Draws as rows of numbers, the form in which they cross between threads.
import { createRandom } from '../../random/generator';
import { refuse } from '../../validation/errors';
import type { Proposal } from '../proposals/proposal';
import { openRecipe, type Recipe } from '../proposals/recipe';
import type { Chain } from './particles';
import type { ModelPrior } from './problem';

/**
 * The numbers before the parameters in a draw's row. `chain` is the position of its chain within the task.
 * `chainRatio` is the log ratio of a new chain's start, or NaN within a chain.
 */
export const ROW = { model: 0, chain: 1, chainRatio: 2, logRatio: 3, logUniform: 4, params: 5 } as const;

/** Some of a recipe's chains. */
export interface Order {
  recipe: Recipe;
  /** The position of the first among all the recipe's chains. */
  firstChain: number;
  /** For each chain, the log ratio of its start. */
  startRatios: Float64Array;
}

export interface Rows {
  /** A {@link ROW} for each draw. */
  rows: Float64Array;
  /** The draws that fell outside the prior's support, and were made again. */
  redrawn: number;
}

export function packChains(chains: Chain[], models: ModelPrior[]): Float64Array {
  const indices = new Map(models.map(({ id }, index) => [id, index]));
  const indexOf = (id: string): number =>
    indices.get(id) ?? refuse("A draw's model", 'the id of one of the models', id);
  let length = 0;
  for (const { moves } of chains) {
    for (const { model } of moves) length += ROW.params + models[indexOf(model)].names.length;
  }

  const rows = new Float64Array(length);
  let row = 0;
  chains.forEach((chain, position) => {
    let chainRatio = chain.logRatio;
    for (const { model, params, logRatio, logUniform } of chain.moves) {
      const index = indexOf(model);
      rows[row + ROW.model] = index;
      rows[row + ROW.chain] = position;
      rows[row + ROW.chainRatio] = chainRatio;
      rows[row + ROW.logRatio] = logRatio;
      rows[row + ROW.logUniform] = logUniform;
      row += ROW.params;
      for (const name of models[index].names) rows[row++] = params[name];
      chainRatio = NaN;
    }
  });
  return rows;
}

/** Each chain has its own stream, so it is the same on whichever thread and in whichever task it is made. */
export function fillOrder(
  { recipe, firstChain, startRatios }: Order,
  { seed, stream }: { seed: number | string; stream: (number | string)[] },
  models: ModelPrior[],
  proposal?: Proposal,
): Rows {
  const drawer = openRecipe(recipe, models, proposal);
  const chains = Array.from(startRatios, (logRatio, index) =>
    drawer.chain(createRandom(seed, 'draws', ...stream, firstChain + index), logRatio),
  );
  return { rows: packChains(chains, models), redrawn: drawer.redrawn };
}
