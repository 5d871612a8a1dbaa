import type { ThinnedDraw } from '../posterior-draws';
import { simulateUntilPrecise, type Plan } from './adaptive';
import { readTallies, summarize, type Reading, type Summary } from './chances';
import { emptyTally } from './tally';

/** A value of the posterior, with each site's threshold as a standard Gumbel value. */
export interface Case extends ThinnedDraw {
  gumbels: number[];
}

export interface MeasurePlan extends Plan {
  horizon: number;
  level: number;
}

/** exp(-1 / 0.03) is 3e-15: a lower unit Frechet threshold is always exceeded, and would only add variance. */
const LOWEST_THRESHOLD = 0.03;
/** A chance below 1e-100 is none, and its square would underflow. */
const HIGHEST_GUMBEL = 230;
/** A single case needs no first round that is large enough to share out. */
const FIRST_YEARS_OF_ONE = 10_000;

function toFrechet(gumbel: number): number {
  return gumbel > HIGHEST_GUMBEL ? Infinity : Math.max(LOWEST_THRESHOLD, Math.exp(gumbel));
}

/** For each of `counts`, every case's chance that at least so many sites exceed; and the years that it took. */
export async function measureCases(
  cases: readonly Case[],
  counts: readonly number[],
  plan: MeasurePlan,
): Promise<{ readings: Reading[][]; simulations: number }> {
  const { event, horizon, level } = plan;
  const draws = cases.map((draw) => ({
    ...draw,
    thresholds: Float64Array.from(draw.gumbels, toFrechet),
    tally: emptyTally(event.counted),
  }));
  const read = (): Reading[][] => counts.map((count) => readTallies(draws, count, { ...event, horizon }));
  const simulations = await simulateUntilPrecise(
    draws,
    () => read().map((row) => summarize(row, level)),
    plan,
  );
  return { readings: read(), simulations };
}

/** The chances under the plan's one model, at these parameters. */
export async function measureAt(
  params: Record<string, number>,
  gumbels: number[],
  counts: readonly number[],
  plan: MeasurePlan,
): Promise<{ summaries: Summary[]; simulations: number }> {
  const only = { model: 0, params, weight: 1, pickWeight: 0, lasts: null, gumbels };
  const { readings, simulations } = await measureCases([only], counts, {
    ...plan,
    firstYears: FIRST_YEARS_OF_ONE,
  });
  return { summaries: readings.map((row) => summarize(row, plan.level)), simulations };
}
