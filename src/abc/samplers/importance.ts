import { sum } from '../../numeric/sample';
import { allocate, openMixture, type MixtureFit } from './importance-mixture';
import { effectiveSize } from '../results/intervals';
import { widenedProposal } from '../proposals/normal-proposal';
import { predictAcceptance } from './predicted-acceptance';
import { drawFromPrior, Nearest, type Simulated } from './prior-round';
import { fitProposals, normalize } from '../proposals/proposal';
import type { Particle, Population, Sampler, SamplerContext, SamplerSettings, StopReason } from './sampler';
import { nextTolerance, reasonToStop } from './tolerance';

/** Each model's proposal is fitted to at least this many of its nearest draws, within the tolerance or not. */
const RESERVE = 200;
/** The effective size held while the tolerance falls, as a share of the final one. */
const DESCENT_SIZE = 0.3;
/** The run gives up on its effective size after this many times `particles / minAcceptance` simulations. */
const PATIENCE = 3;

interface Memory {
  priorDraws: number;
  /** Every later round's proposal, and how often it was drawn from. */
  history: (MixtureFit & { draws: number })[];
  /** The sum of the particles' weights before normalising: the prior probability of being within the tolerance. */
  evidence: number;
  /** Draws beyond the tolerance that are among their model's nearest, with weights that are not normalised. */
  reserve: Particle[];
  /** Why the tolerance is final, once it is. The remaining rounds only add particles. */
  settled?: StopReason;
}

function reserveOf(pool: Particle[], tolerance: number, { models }: SamplerContext): Particle[] {
  return models.flatMap(({ id }) => {
    const nearest = new Nearest<Particle>(RESERVE);
    for (const particle of pool) if (particle.model === id) nearest.add(particle);
    return nearest.sorted().filter(({ distance }) => distance > tolerance);
  });
}

/** The simulations of a whole run, at about 1.5 effective particles for each move that would be accepted. */
function typicalCost({ particles, minAcceptance }: SamplerSettings): number {
  return Math.round(particles / (1.5 * Math.max(minAcceptance, 1e-4)));
}

async function init(context: SamplerContext): Promise<Population<Memory>> {
  const nearest = new Map(context.models.map(({ id }) => [id, new Nearest<Simulated>(RESERVE)]));
  const first = await drawFromPrior(context, (draw) => nearest.get(draw.model)!.add(draw));
  const priorDraws = context.simulations;
  const reserve = [...nearest.values()]
    .flatMap((own) => own.sorted())
    .filter(({ distance }) => distance > first.tolerance)
    .map((draw) => ({ ...draw, weight: 1 / priorDraws }));
  return {
    ...first,
    expectedSimulations: priorDraws + typicalCost(context.settings),
    memory: { priorDraws, history: [], evidence: first.acceptance, reserve },
    ...reasonToStop(first, context.settings),
  };
}

/** The simulations that should raise the effective size to the target, at most doubling the run so far. */
function roundLength(size: number, target: number, context: SamplerContext): number {
  const { simulations, simulationsLeft, settings } = context;
  // New draws are worth more than the average so far, which includes the prior's.
  const wanted = (0.7 * simulations * (target - size)) / size;
  const length = Math.max(settings.particles, simulations / 20, Math.min(wanted, simulations));
  return Math.min(Math.ceil(length), simulationsLeft);
}

/**
 * Simulates from a new proposal, and weights all draws old and new as one sample from the mixture of every
 * proposal so far: prior / sum of (draws x proposal density). See Cornuet et al. (2012).
 */
async function extendPool(
  pool: Particle[],
  fit: MixtureFit,
  length: number,
  tolerance: number,
  { priorDraws, history }: Memory,
  context: SamplerContext,
): Promise<{ pool: Particle[]; history: Memory['history'] }> {
  const { models, settings } = context;
  const open = (round: MixtureFit): ReturnType<typeof openMixture> =>
    openMixture(round, settings.proposal ?? widenedProposal, models);
  const mixture = open(fit);
  const within: Simulated[] = [];
  const beyond = new Map(models.map(({ id }) => [id, new Nearest<Simulated>(RESERVE)]));
  let draws = 0;
  await context.simulate(
    length,
    (random) => {
      // A draw outside the support counts as one of weight 0, and costs no simulation.
      for (;;) {
        draws++;
        const draw = mixture.sample(random);
        if (draw) return draw;
      }
    },
    ({ model, params }, distance) => {
      if (distance <= tolerance) within.push({ model, params, distance });
      else beyond.get(model)!.add({ model, params, distance });
    },
  );

  const earlier = history.map((round) => ({ draws: round.draws, mixture: open(round) }));
  const fresh = [...within, ...[...beyond.values()].flatMap((own) => own.sorted())].map((draw) => {
    const exposure = priorDraws + sum(earlier.map((round) => round.draws * round.mixture.ratio(draw)));
    return { model: draw.model, params: draw.params, weight: 1 / exposure, distance: draw.distance };
  });
  return {
    pool: [...pool, ...fresh].map((draw) => ({
      ...draw,
      weight: 1 / (1 / draw.weight + draws * mixture.ratio(draw)),
    })),
    history: [...history, { ...fit, draws }],
  };
}

async function step(last: Population<Memory>, context: SamplerContext): Promise<Population<Memory>> {
  const { models, settings } = context;
  const { memory } = last;
  const proposal = settings.proposal ?? widenedProposal;
  const descentSize = DESCENT_SIZE * settings.particles;
  const mayDescend =
    memory.history.length === 0 || (!memory.settled && effectiveSize(last.particles) >= 0.8 * descentSize);
  const tolerance = mayDescend ? nextTolerance(last.particles, settings) : last.tolerance;
  const isWithin = ({ distance }: Particle): boolean => distance <= tolerance;

  const known = [
    ...last.particles.map((particle) => ({ ...particle, weight: particle.weight * memory.evidence })),
    ...memory.reserve,
  ];
  const { fits, fallbacks } = fitProposals(proposal, models, known);
  const fit = { fits, shares: allocate(fits, proposal, models, last.particles) };
  const target = memory.settled ? 1.02 * settings.particles : descentSize;
  const length = roundLength(effectiveSize(known.filter(isWithin)), target, context);
  const { pool, history } = await extendPool(known, fit, length, tolerance, memory, context);

  const evidence = sum(pool.filter(isWithin).map(({ weight }) => weight));
  const particles = normalize(pool.filter(isWithin));
  const size = effectiveSize(particles);
  const acceptance = predictAcceptance(particles, evidence, models);
  const settled = memory.settled ?? reasonToStop({ particles, tolerance }, settings, acceptance).stopReason;
  const isHopeless =
    context.simulations - memory.priorDraws >= (PATIENCE * settings.particles) / settings.minAcceptance;
  const stopReason = isHopeless ? (settled ?? 'minAcceptance') : size >= settings.particles && settled;
  const toFill = Math.round((context.simulations * settings.particles) / size);
  return {
    particles,
    tolerance,
    acceptance,
    fallbacks,
    expectedSimulations: settled ? toFill : Math.max(toFill, memory.priorDraws + typicalCost(settings)),
    memory: {
      priorDraws: memory.priorDraws,
      history,
      evidence,
      reserve: reserveOf(pool, tolerance, context),
      ...(settled && { settled }),
    },
    ...(stopReason && { stopReason }),
  };
}

/**
 * Adaptive importance sampling that keeps every simulation. It descends the same tolerances as replenishment and
 * settles where replenishment's acceptance rate would stop it, then draws until the effective size is `particles`.
 */
export const importance: Sampler<Memory> = { name: 'importance', init, step };
