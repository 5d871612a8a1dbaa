// The importance sampler's draws of all rounds, weighted as one sample.
import { sum } from '../../numeric/sample';
import { simulated, type Simulated, type TracedParticle } from '../engine/particles';
import type { ModelPrior } from '../engine/problem';
import { openMixture, type MixtureFit } from '../proposals/mixture';
import { widenedProposal } from '../proposals/normal-proposal';
import { Nearest } from './prior-round';
import type { EngineContext } from './sampler';

/** Each model's proposal is fitted to at least this many of its nearest draws, within the tolerance or not. */
const RESERVE = 200;

/** Where a pool's draws came from. */
export interface Sources {
  priorDraws: number;
  /** Set once the tolerance has risen: the prior's draws beyond this distance had been let go by then. */
  priorReach?: number;
  /** Every later round's proposal, how often it was drawn from, and likewise its reach. */
  history: (MixtureFit & { draws: number; reach?: number })[];
}

/** Draws within the tolerance, and the reserve beyond it. The weights are not normalised. */
export type Pool = TracedParticle[];

export function within(pool: Pool, tolerance: number): Pool {
  return pool.filter(({ distance }) => distance <= tolerance);
}

/** The sum of the weights, which estimates the prior probability of a draw like these. */
export function evidenceOf(pool: Pool): number {
  return sum(pool.map(({ weight }) => weight));
}

/** Keeps each model's nearest draws. */
export class Reserve<Item extends Simulated> {
  private readonly byModel: Map<string, Nearest<Item>>;

  constructor(models: ModelPrior[]) {
    this.byModel = new Map(models.map(({ id }) => [id, new Nearest<Item>(RESERVE)]));
  }

  add(item: Item): void {
    this.byModel.get(item.model)!.add(item);
  }

  beyond(tolerance: number): Item[] {
    return [...this.byModel.values()]
      .flatMap((own) => own.sorted())
      .filter(({ distance }) => distance > tolerance);
  }
}

export function reserveOf(pool: Pool, tolerance: number, models: ModelPrior[]): Pool {
  const reserve = new Reserve<TracedParticle>(models);
  for (const particle of pool) reserve.add(particle);
  // These only shape proposals, so they need no summaries.
  return reserve
    .beyond(tolerance)
    .map(({ model, params, weight, distance }) => ({ model, params, weight, distance }));
}

/** Before the tolerance rises: no source so far has kept its draws beyond the present one. */
export function limitReach({ priorDraws, priorReach, history }: Sources, tolerance: number): Sources {
  return {
    priorDraws,
    priorReach: priorReach ?? tolerance,
    history: history.map((round) => ({ ...round, reach: round.reach ?? tolerance })),
  };
}

/**
 * Simulates `length` draws from a new proposal, and weights old and new as one sample from the mixture of every
 * proposal so far (Cornuet et al. 2012). With n_k draws from the density q_k,
 *
 *     weight(x) = prior(x) / sum over k of n_k q_k(x),
 *
 * where the sum is over the sources that reach the distance of x.
 */
export async function extendPool(
  pool: Pool,
  sources: Sources,
  { fit, length, tolerance }: { fit: MixtureFit; length: number; tolerance: number },
  context: EngineContext,
): Promise<{ pool: Pool; sources: Sources }> {
  const { models, settings } = context;
  const inside: Simulated[] = [];
  const outside = new Reserve<Simulated>(models);
  const { redrawn } = await context.follow(
    { kind: 'mixture', ...fit },
    length,
    Number.MAX_VALUE,
    (move, distance) => {
      if (distance <= tolerance) inside.push(simulated(move, distance));
      else outside.add({ model: move.model, params: move.params, distance });
    },
  );
  // A draw outside the support counts as one of weight 0, and costs no simulation.
  const draws = length + redrawn;

  const proposal = settings.proposal ?? widenedProposal;
  const { priorDraws, priorReach = Infinity } = sources;
  const earlier = sources.history.map((round) => ({
    ...round,
    mixture: openMixture(round, proposal, models),
  }));
  const latest = openMixture(fit, proposal, models);
  function earlierExposure(draw: Simulated): number {
    let exposure = draw.distance <= priorReach ? priorDraws : 0;
    for (const round of earlier)
      if (draw.distance <= (round.reach ?? Infinity)) exposure += round.draws * round.mixture.ratio(draw);
    return exposure;
  }
  const weigh = (draw: Simulated, exposure: number): TracedParticle => ({
    ...draw,
    weight: 1 / (exposure + draws * latest.ratio(draw)),
  });
  return {
    pool: [
      ...pool.map((draw) => weigh(draw, 1 / draw.weight)),
      ...[...inside, ...outside.beyond(tolerance)].map((draw) => weigh(draw, earlierExposure(draw))),
    ],
    sources: { ...sources, history: [...sources.history, { ...fit, draws }] },
  };
}
