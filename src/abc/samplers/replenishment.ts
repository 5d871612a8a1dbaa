import { simulated, type TracedParticle } from '../engine/particles';
import { normalProposal } from '../proposals/normal-proposal';
import { fitProposals } from '../proposals/proposal';
import { openJumps } from '../proposals/recipe';
import { drawFromPrior } from './prior-round';
import type { EngineContext, Population, Sampler, SamplerSettings } from './sampler';
import { nextTolerance, reasonToStop } from './tolerance';

/** The acceptance rate that sets the length of the next round's chains. */
type Memory = { acceptance: number };

/** Assumed before any is measured. It gives chains of 21 moves. */
const FIRST_ACCEPTANCE = 0.2;

/** R = log(c) / log(1 - p), kept finite and positive at rates of 0 and 1. */
function chainLength(acceptance: number, { stayProbability, minAcceptance }: SamplerSettings): number {
  const rate = Math.max(acceptance, minAcceptance / 2, 1e-4);
  return Math.max(1, Math.ceil(Math.log(stayProbability) / Math.log1p(-rate)));
}

/** The simulations still to come, if the acceptance rate falls by `decay` a round. */
function forecast(
  acceptance: number,
  decay: number,
  simulatedShare: number,
  settings: SamplerSettings,
): number {
  let moves = 0;
  for (let rate = acceptance; rate > Math.max(settings.minAcceptance, 1e-4); rate *= decay) {
    moves += chainLength(rate, settings);
  }
  return Math.round(moves * simulatedShare * settings.particles * settings.dropFraction);
}

async function init(context: EngineContext): Promise<Population<Memory>> {
  const first = await drawFromPrior(context);
  return {
    ...first,
    particles: first.particles.map((particle, index) => ({ ...particle, origin: -1 - index, family: index })),
    expectedSimulations: context.simulations + forecast(FIRST_ACCEPTANCE, 0.6, 0.5, context.settings),
    memory: { acceptance: FIRST_ACCEPTANCE },
    ...reasonToStop(first, context.settings),
  };
}

/** Copies survivors at random and moves each copy by reversible-jump Metropolis-Hastings. */
async function replenish(
  survivors: TracedParticle[],
  tolerance: number,
  length: number,
  context: EngineContext,
): Promise<{ copies: TracedParticle[]; accepted: number; fallbacks: string[] }> {
  const { models, settings } = context;
  const proposal = settings.proposal ?? normalProposal;
  const { fits, fallbacks } = fitProposals(proposal, models, survivors);
  const { logRatio } = openJumps(fits, models, proposal);
  const random = context.randomFor('parents');
  const copies = Array.from(
    { length: settings.particles - survivors.length },
    () => survivors[random.integer(survivors.length)],
  );
  const starts = Float64Array.from(copies, ({ model, params }) =>
    logRatio(
      models.findIndex(({ id }) => id === model),
      params,
    ),
  );

  let accepted = 0;
  await context.follow({ kind: 'chains', fits, length }, starts, tolerance, (move, distance, index) => {
    copies[index] = { ...copies[index], ...simulated(move, distance), origin: context.simulations };
    accepted++;
  });
  return { copies, accepted, fallbacks };
}

async function step(last: Population<Memory>, context: EngineContext): Promise<Population<Memory>> {
  const { settings, simulations: before } = context;
  const tolerance = nextTolerance(last.particles, settings);
  const survivors = last.particles.filter(({ distance }) => distance <= tolerance);
  // Ties can force a longer stride than asked for, and moves are then accepted that much less often.
  const stride = Math.min(
    1,
    survivors.length / Math.floor(last.particles.length * (1 - settings.dropFraction)),
  );
  const length = chainLength(last.memory.acceptance * stride, settings);
  const { copies, accepted, fallbacks } = await replenish(survivors, tolerance, length, context);

  const particles = [...survivors, ...copies].map((particle) => ({
    ...particle,
    weight: 1 / settings.particles,
  }));
  const moves = Math.max(1, copies.length * length);
  const acceptance = accepted / moves;
  const decay = Math.min(0.75, Math.max(0.5, acceptance / last.memory.acceptance));
  const simulatedShare = (context.simulations - before) / moves;
  return {
    particles,
    tolerance,
    acceptance,
    fallbacks,
    expectedSimulations: context.simulations + forecast(acceptance, decay, simulatedShare, settings),
    memory: { acceptance },
    ...reasonToStop({ particles, tolerance }, settings, acceptance),
  };
}

/** SMC ABC replenishment (Drovandi and Pettitt 2011), as in Lee et al. (2018). */
export const replenishment: Sampler<Memory> = { name: 'replenishment', init, step };
