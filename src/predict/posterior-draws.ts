import type { ExecutionOptions } from '../execution/executor';
import type { Model } from '../models/model';
import { apportion } from '../numeric/resample';
import { sum } from '../numeric/sample';
import type { Random } from '../random/generator';
import type { Seed } from '../random/seed';
import { lastsUnder } from '../selection/lasting';
import { modelsOf, type SelectionResult } from '../selection/result';
import { checkNumber } from '../validation/checks';
import type { Notice } from '../validation/notices';

/** The options of everything that simulates from a result. */
export interface SimulationOptions extends ExecutionOptions {
  /** Makes the answer repeatable, whatever the executor. Default: a fresh one, which the answer records. */
  seed?: Seed;
  /** Your own models again, if the result holds any. */
  models?: readonly Model[];
}

export const SIMULATION_OPTIONS = ['seed', 'models', 'executor', 'signal'] as const;

/** One value of the posterior. */
export interface Draw {
  /** An index into the result's models. */
  model: number;
  params: Record<string, number>;
  weight: number;
  /** Whether dependence lasts into the far tail; `null` for a user's own simulator. */
  lasts: boolean | null;
}

export interface Posterior {
  models: Model[];
  /** Distinct, with positive weights that sum to 1. */
  draws: Draw[];
}

/** So that a model's own answer means something however improbable the model is. */
const FEWEST_PER_MODEL = 30;

export function totalWeight(draws: readonly { weight: number }[]): number {
  return sum(draws.map(({ weight }) => weight));
}

/** Reads the particles alone, since users may have replaced them, and merges equal ones. */
export function readPosterior(result: SelectionResult, own?: readonly Model[]): Posterior {
  const models = modelsOf(result, own);
  const total = checkNumber('The total weight of result.particles', totalWeight(result.particles), {
    above: 0,
  });
  const distinct = new Map<string, Draw>();
  for (const { model: id, params, weight } of result.particles) {
    if (weight === 0) continue;
    const model = models.findIndex((candidate) => candidate.id === id);
    const key = JSON.stringify([model, params]);
    const draw = distinct.get(key) ?? { model, params, weight: 0, lasts: lastsUnder(models[model], params) };
    draw.weight += weight / total;
    distinct.set(key, draw);
  }
  return { models, draws: [...distinct.values()] };
}

function shareOut(draws: readonly Draw[], count: number, random: Random): number[] {
  const weights = draws.map(({ weight }) => weight);
  return apportion(weights, count, random());
}

/** A draw that may stand for others that were left out. */
export interface ThinnedDraw extends Draw {
  /** The share of the posterior that each of its picks stands for; 0 if its model kept every draw. */
  pickWeight: number;
}

/** About `most` draws, with the probability of each model, and of each kind of tail, kept exactly. */
export function thin({ models, draws }: Posterior, most: number, random: Random): ThinnedDraw[] {
  const strata = models.flatMap((_, model) =>
    [true, false, null].map((lasts) => draws.filter((draw) => draw.model === model && draw.lasts === lasts)),
  );
  return strata.flatMap((own) => {
    const probability = totalWeight(own);
    const picks = Math.max(FEWEST_PER_MODEL, Math.round(most * probability));
    if (draws.length <= most || own.length <= picks) return own.map((draw) => ({ ...draw, pickWeight: 0 }));
    const pickWeight = probability / picks;
    return shareOut(own, picks, random).flatMap((share, index) =>
      share > 0 ? { ...own[index], weight: share * pickWeight, pickWeight } : [],
    );
  });
}

/** About `count` draws with repeats, at least `fewest` of each model, and each model's probability kept exactly. */
export function resampleByModel<Own extends Draw>(
  draws: readonly Own[],
  count: number,
  fewest: number,
  random: Random,
): Own[] {
  return [...new Set(draws.map(({ model }) => model))].flatMap((model) => {
    const own = draws.filter((draw) => draw.model === model);
    const probability = totalWeight(own);
    const picks = Math.max(fewest, Math.round(count * probability));
    return shareOut(own, picks, random).flatMap((share, index) =>
      Array.from({ length: share }, () => ({ ...own[index], weight: probability / picks })),
    );
  });
}

const FEW_PARTICLES = 10;

/** Rare models in a sampled posterior. A posterior of only a handful of values was chosen so, and needs no warning. */
export function warnOfRareModels({ models, draws }: Posterior): Notice[] {
  const rare = models.filter((_, model) => {
    const { length } = draws.filter((draw) => draw.model === model);
    return length > 0 && length < FEW_PARTICLES;
  });
  if (rare.length === 0 || draws.length < FEW_PARTICLES * models.length) return [];
  const message =
    `The figures by model rest on fewer than ${FEW_PARTICLES} distinct particles for ` +
    `${rare.map(({ id }) => id).join(', ')}, and understate the uncertainty there. ` +
    'The average over models is not affected.';
  return [{ code: 'rare-models', message }];
}
