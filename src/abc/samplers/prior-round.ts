import { simulated, type Particle, type Simulated } from '../engine/particles';
import type { EngineContext } from './sampler';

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
  context: EngineContext,
  onDraw?: (draw: Simulated) => void,
): Promise<{ particles: Particle[]; tolerance: number; acceptance: number }> {
  const { settings, simulations: before } = context;
  const nearest = new Nearest<Simulated>(settings.particles);
  const count = Math.min(settings.initialDraws, context.simulationsLeft);
  let within = 0;
  await context.follow({ kind: 'prior' }, count, Number.MAX_VALUE, (move, distance) => {
    const draw = simulated(move, distance);
    nearest.add(draw);
    onDraw?.(draw);
    return distance <= settings.minTolerance && ++within === settings.particles;
  });
  const kept = nearest.sorted();
  return {
    particles: kept.map((draw) => ({ ...draw, weight: 1 / kept.length })),
    tolerance: kept.at(-1)?.distance ?? Infinity,
    acceptance: kept.length / (context.simulations - before),
  };
}
