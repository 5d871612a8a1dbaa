import { drawIndex } from '../engine/problem';
import type { Draw, Particle, SamplerContext } from './sampler';

export interface Simulated extends Draw {
  distance: number;
}

/** Keeps the nearest draws of a stream in bounded memory. Among equals it keeps the earliest. */
export class Nearest<Item extends { distance: number }> {
  private readonly items: Item[] = [];
  private bound = Infinity;

  constructor(private readonly size: number) {}

  add(item: Item): void {
    if (item.distance < this.bound && this.items.push(item) >= 2 * this.size) this.sorted();
  }

  sorted(): Item[] {
    this.items.sort((first, second) => first.distance - second.distance);
    if (this.items.length >= this.size) {
      this.items.length = this.size;
      this.bound = this.items[this.size - 1].distance;
    }
    return this.items;
  }
}

/**
 * Rejection ABC: draws from the prior and keeps the nearest, equally weighted and in order of distance. It ends
 * early once enough lie within `minTolerance`.
 */
export async function drawFromPrior(
  context: SamplerContext,
  onDraw?: (draw: Simulated) => void,
): Promise<{ particles: Particle[]; tolerance: number; acceptance: number }> {
  const { models, settings } = context;
  const probabilities = models.map(({ probability }) => probability);
  const nearest = new Nearest<Simulated>(settings.particles);
  let within = 0;
  await context.simulate(
    Math.min(settings.initialDraws, context.simulationsLeft),
    (random) => {
      const model = models[drawIndex(probabilities, random)];
      return { model: model.id, params: model.sample(random) };
    },
    ({ model, params }, distance) => {
      const draw = { model, params, distance };
      nearest.add(draw);
      onDraw?.(draw);
      return distance <= settings.minTolerance && ++within === settings.particles;
    },
  );
  const kept = nearest.sorted();
  return {
    particles: kept.map(({ model, params, distance }) => ({
      model,
      params,
      weight: 1 / kept.length,
      distance,
    })),
    tolerance: kept.at(-1)?.distance ?? Infinity,
    acceptance: kept.length / context.simulations,
  };
}
