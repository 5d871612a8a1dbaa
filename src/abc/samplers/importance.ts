// Adaptive importance sampling that keeps every simulation. With weights w from importance-pool.ts and the tolerance h,
//
//     evidence = sum of w over the draws within h,    particle weight = w / evidence,    size = (sum w)² / sum w².
//
// The run descends: h falls while the size is held at DESCENT_SIZE x particles. It settles at the h where
// replenishment's acceptance rate would stop it. Then it fills, until the size is `particles`. If an h cannot be filled, it
// backs off to the one before.
import { normalize, type Simulated } from '../engine/particles';
import { allocate, type MixtureFit } from '../proposals/mixture';
import { widenedProposal } from '../proposals/normal-proposal';
import { fitProposals } from '../proposals/proposal';
import { effectiveSize } from '../results/intervals';
import {
  evidenceOf,
  extendPool,
  limitReach,
  Reserve,
  reserveOf,
  within,
  type Pool,
  type Sources,
} from './importance-pool';
import { predictAcceptance } from './predicted-acceptance';
import { drawFromPrior } from './prior-round';
import type { EngineContext, Population, Sampler, SamplerSettings, StopReason } from './sampler';
import { nextTolerance, reasonToStop } from './tolerance';

/** The effective size held while the tolerance falls, as a share of the final one. */
const DESCENT_SIZE = 0.3;
/** The tolerance falls again once this share of that size is reached, since a round only aims at it. */
const NEAR_ENOUGH = 0.8;
/** Filling aims this far above its size, so that it seldom ends just short and needs another round. */
const OVERSHOOT = 1.02;
/** A new draw adds more to the size than the average so far, which includes the prior's: this share of as many will do. */
const NEW_DRAW_COST = 0.7;
/** A round adds at least this share to the run's simulations. */
const LEAST_GROWTH = 0.05;
/** The effective particles that a run typically gains for each move that replenishment would accept. */
const TYPICAL_YIELD = 1.5;
/** A tolerance cannot be filled if that would take this many units of effort. */
const PATIENCE = 3;
/** With adjustment, the run does not go down to a tolerance that would take this many. */
const ADJUSTED_PATIENCE = 1.5;
/** A round spends at most this many, so that a tolerance is judged in good time. */
const LONGEST_ROUND = 0.5;

interface Memory extends Sources {
  /** The sum of the particles' weights before normalising: the prior probability of being within the tolerance. */
  evidence: number;
  /** Draws beyond the tolerance that are among their model's nearest, with weights that are not normalised. */
  reserve: Pool;
  /** Why the tolerance is final, once it is. The remaining rounds only add particles. */
  settled?: StopReason;
  /** The tolerances that were passed, in order. Absent from states of version 1, as is the next. */
  passed?: number[];
  /** The run's simulations when it came to the present tolerance. */
  arrival?: number;
}

/** Where a round stands on the ladder of tolerances. */
interface Rung {
  tolerance: number;
  passed: number[];
  arrival: number;
}

/** The simulations that would fill a population at the least acceptance rate. */
function unitOfEffort({ particles, minAcceptance }: SamplerSettings): number {
  return particles / minAcceptance;
}

function typicalCost({ particles, minAcceptance }: SamplerSettings): number {
  return Math.round(particles / (TYPICAL_YIELD * Math.max(minAcceptance, 1e-4)));
}

async function init(context: EngineContext): Promise<Population<Memory>> {
  const reserve = new Reserve<Simulated>(context.models);
  const before = context.simulations;
  const first = await drawFromPrior(context, (draw) => reserve.add(draw));
  const priorDraws = context.simulations - before;
  return {
    ...first,
    expectedSimulations: context.simulations + typicalCost(context.settings),
    memory: {
      priorDraws,
      history: [],
      evidence: first.acceptance,
      reserve: reserve
        .beyond(first.tolerance)
        .map(({ model, params, distance }) => ({ model, params, distance, weight: 1 / priorDraws })),
    },
    ...reasonToStop(first, context.settings),
  };
}

/** The effective size that the result would have, with any reweighting that is to follow. */
function sizeOf(draws: Pool, { reweigh }: EngineContext): number {
  return effectiveSize(reweigh(normalize(draws)));
}

/** What the draws within a tolerance say, and whether it is the last. */
function assess(
  pool: Pool,
  tolerance: number,
  context: EngineContext,
): { particles: Pool; evidence: number; size: number; acceptance: number; stopReason?: StopReason } {
  const { models, settings } = context;
  const inside = within(pool, tolerance);
  const [particles, evidence] = [normalize(inside), evidenceOf(inside)];
  const acceptance = predictAcceptance(particles, evidence, models);
  const size = sizeOf(particles, context);
  return {
    particles,
    evidence,
    size,
    acceptance,
    ...reasonToStop({ particles, tolerance }, settings, acceptance),
  };
}

/** Takes one step down, and more for as long as the draws in hand already fill the step: a round there would add nothing. */
function descend(pool: Pool, { tolerance, passed }: Rung, context: EngineContext): Rung {
  const { settings, simulations } = context;
  const lower = nextTolerance(normalize(within(pool, tolerance)), settings);
  const rung = { tolerance: lower, passed: [...passed, tolerance], arrival: simulations };
  const isFilled = effectiveSize(within(pool, lower)) >= DESCENT_SIZE * settings.particles;
  return lower < tolerance && isFilled && !assess(pool, lower, context).stopReason
    ? descend(pool, rung, context)
    : rung;
}

/** What has been spent at the present tolerance. */
function effort({ arrival }: Rung, { simulations, settings }: EngineContext): number {
  return (simulations - arrival) / unitOfEffort(settings);
}

/** Whether, at the speed so far, filling this rung would exhaust the patience. One unit is spent before judging. */
function isUnfillable(size: number, rung: Rung, context: EngineContext): boolean {
  const spent = effort(rung, context);
  return spent >= 1 && size / context.settings.particles < Math.min(1, spent / PATIENCE);
}

/** A tolerance that was asked for, or that ties have fixed, is kept however few particles it has. */
function mayBackOff({ passed }: Rung, settled?: StopReason): boolean {
  return passed.length > 0 && (settled ?? 'minAcceptance') === 'minAcceptance';
}

function chooseRung(last: Population<Memory>, pool: Pool, context: EngineContext): Rung {
  const { tolerance, particles, memory } = last;
  const { passed = [], arrival = context.simulations, settled, history } = memory;
  const rung = { tolerance, passed, arrival };
  const size = sizeOf(particles, context);
  if (history.length === 0) return descend(pool, rung, context);
  if (isUnfillable(size, rung, context) && mayBackOff(rung, settled))
    return {
      tolerance: passed[passed.length - 1],
      passed: passed.slice(0, -1),
      arrival: context.simulations,
    };
  const isReady = !settled && size >= NEAR_ENOUGH * DESCENT_SIZE * context.settings.particles;
  return isReady ? descend(pool, rung, context) : rung;
}

function fitMixture(
  pool: Pool,
  particles: Pool,
  { models, settings }: EngineContext,
): { fit: MixtureFit; fallbacks: string[] } {
  const proposal = settings.proposal ?? widenedProposal;
  const { fits, fallbacks } = fitProposals(proposal, models, pool);
  return { fit: { fits, shares: allocate(fits, proposal, models, particles) }, fallbacks };
}

/** The simulations that should raise the effective size to the target, at most doubling the run so far. */
function roundLength(
  size: number,
  target: number,
  { simulations, simulationsLeft, settings }: EngineContext,
): number {
  const wanted = (NEW_DRAW_COST * simulations * (target - size)) / size;
  const length = Math.max(
    settings.particles,
    LEAST_GROWTH * simulations,
    Math.min(wanted, simulations, LONGEST_ROUND * unitOfEffort(settings)),
  );
  return Math.min(Math.ceil(length), simulationsLeft);
}

/** The run's simulations in all. Before it has settled, the present tolerance gives only a lower bound. */
function forecast(
  size: number,
  settled: StopReason | undefined,
  priorDraws: number,
  { simulations, settings }: EngineContext,
): number {
  const toFill = Math.round(simulations * (1 + NEW_DRAW_COST * Math.max(0, settings.particles / size - 1)));
  return settled ? toFill : Math.max(toFill, priorDraws + typicalCost(settings));
}

/**
 * With adjustment a wider tolerance costs little, and too few particles much. So the descent ends before a rung that
 * would be slow to fill. That rung keeps `1 - dropFraction` of the size, and of what each simulation gains.
 */
function reasonToStay(
  size: number,
  gain: number,
  { settings, simulations, simulationsLeft }: EngineContext,
): StopReason | undefined {
  if ((settings.adjustment ?? 'none') === 'none') return undefined;
  const kept = 1 - settings.dropFraction;
  const cost = (settings.particles - kept * size) / (kept * Math.max(gain, size / simulations));
  if (cost > simulationsLeft) return 'maxSimulations';
  return cost > ADJUSTED_PATIENCE * unitOfEffort(settings) ? 'minAcceptance' : undefined;
}

/** One round's simulations at a tolerance. `gain` is the effective size that each of them added. */
async function simulateAt(
  tolerance: number,
  target: number,
  last: Population<Memory>,
  known: Pool,
  context: EngineContext,
): Promise<{ pool: Pool; sources: Sources; fallbacks: string[]; gain: number }> {
  const { priorDraws, priorReach, history } = last.memory;
  const before = { priorDraws, history, ...(priorReach !== undefined && { priorReach }) };
  // The reserve is no fair sample of the ground that backing off regains.
  const [kept, sources] =
    tolerance > last.tolerance
      ? [within(known, last.tolerance), limitReach(before, last.tolerance)]
      : [known, before];
  const { fit, fallbacks } = fitMixture(known, context.reweigh(last.particles), context);
  const size = sizeOf(within(kept, tolerance), context);
  const length = roundLength(size, target, context);
  const extended = await extendPool(kept, sources, { fit, length, tolerance }, context);
  return {
    ...extended,
    fallbacks,
    gain: (sizeOf(within(extended.pool, tolerance), context) - size) / length,
  };
}

/** The particles and the reserve, with weights that are not normalised. */
function poolOf({ particles, memory: { evidence, reserve } }: Population<Memory>): Pool {
  return [...particles.map((particle) => ({ ...particle, weight: particle.weight * evidence })), ...reserve];
}

async function step(last: Population<Memory>, context: EngineContext): Promise<Population<Memory>> {
  const { particles: wanted } = context.settings;
  const known = poolOf(last);
  const rung = chooseRung(last, known, context);
  const { tolerance, passed, arrival } = rung;
  const backsOff = tolerance > last.tolerance;
  const wasSettled = backsOff ? 'minAcceptance' : last.memory.settled;

  const target = wanted * (wasSettled ? OVERSHOOT : DESCENT_SIZE);
  const { pool, sources, fallbacks, gain } = await simulateAt(tolerance, target, last, known, context);

  const { particles, evidence, size, acceptance, stopReason: reason } = assess(pool, tolerance, context);
  const settled = wasSettled ?? reason ?? reasonToStay(size, gain, context);
  const givesUp = effort(rung, context) >= PATIENCE && !mayBackOff(rung, settled);
  const stopReason = givesUp ? (settled ?? 'minAcceptance') : size >= wanted && settled;
  const backedOffFrom = last.backedOffFrom ?? (backsOff ? last.tolerance : undefined);
  return {
    particles,
    tolerance,
    acceptance,
    fallbacks,
    expectedSimulations: forecast(size, settled, sources.priorDraws, context),
    memory: {
      ...sources,
      passed,
      arrival,
      evidence,
      reserve: reserveOf(pool, tolerance, context.models),
      ...(settled && { settled }),
    },
    ...(backedOffFrom !== undefined && { backedOffFrom }),
    ...(stopReason && { stopReason }),
  };
}

export const importance: Sampler<Memory> = { name: 'importance', init, step };
