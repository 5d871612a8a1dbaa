// Draws described by plain data, so that the workers make them and the coordinator does not.
import type { Random } from '../../random/generator';
import type { Chain, Draw, Move } from '../engine/particles';
import { drawIndex, type AbcParams, type ModelPrior } from '../engine/problem';
import { openMixture, type MixtureFit } from './mixture';
import { normalProposal, widenedProposal } from './normal-proposal';
import { densitiesOf, logPriorRatio, type Proposal } from './proposal';

/** Single draws from the prior or from a mixture, or chains of `length` moves from the models' fitted proposals. */
export type Recipe =
  | { kind: 'prior' }
  | ({ kind: 'mixture' } & MixtureFit)
  | { kind: 'chains'; fits: unknown[]; length: number };

export interface Drawer {
  /** A chain of {@link movesPerChain} moves that starts at a point with this log ratio. */
  chain(random: Random, logRatio: number): Chain;
  /** The draws so far that fell outside the prior's support, and were made again. */
  redrawn: number;
}

export function movesPerChain(recipe: Recipe): number {
  return recipe.kind === 'chains' ? recipe.length : 1;
}

/** A draw as a chain whose one move is always simulated. */
export function alone({ model, params }: Draw): Chain {
  return { logRatio: 0, moves: [{ model, params, logRatio: 0, logUniform: 0 }] };
}

/** Reversible-jump moves. Every model is proposed equally often, even one without particles, so that term cancels. */
export function openJumps(
  fits: unknown[],
  models: ModelPrior[],
  proposal: Proposal = normalProposal,
): { logRatio(model: number, params: AbcParams): number; move(random: Random): Move } {
  const densities = densitiesOf(proposal, models, fits);
  const logRatio = (index: number, params: AbcParams): number =>
    Math.log(models[index].probability) + logPriorRatio(models[index], densities[index], params);
  return {
    logRatio,
    // A proposal outside the support is a refused move. Drawing again would change the proposal's density.
    move(random) {
      const index = Math.floor(random() * models.length);
      const params = densities[index].sample(random);
      return {
        model: models[index].id,
        params,
        logRatio: logRatio(index, params),
        logUniform: Math.log(random()),
      };
    },
  };
}

export function openRecipe(recipe: Recipe, models: ModelPrior[], proposal?: Proposal): Drawer {
  if (recipe.kind === 'chains') {
    const { move } = openJumps(recipe.fits, models, proposal);
    return {
      redrawn: 0,
      chain: (random, logRatio) => ({
        logRatio,
        moves: Array.from({ length: recipe.length }, () => move(random)),
      }),
    };
  }
  if (recipe.kind === 'prior') {
    const probabilities = models.map(({ probability }) => probability);
    return {
      redrawn: 0,
      chain(random) {
        const model = models[drawIndex(probabilities, random)];
        return alone({ model: model.id, params: model.sample(random) });
      },
    };
  }
  const mixture = openMixture(recipe, proposal ?? widenedProposal, models);
  return {
    redrawn: 0,
    chain(random) {
      for (; ; this.redrawn++) {
        const draw = mixture.sample(random);
        if (draw) return alone(draw);
      }
    },
  };
}
