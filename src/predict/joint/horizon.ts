/* A horizon over which the climate changes: the chance of at least one event is 1 - prod(1 - p_t). */
import { sum } from '../../numeric/sample';
import { overHorizon, type Reading } from './chances';
import { measureCases, type Case, type MeasurePlan } from './measure';

/** So many years of a horizon in one climate, with each site's threshold there as a standard Gumbel value. */
export interface Period {
  years: number;
  gumbels: number[];
}

/** From the yearly chance in each period. */
export function overPeriods(periods: readonly { years: number }[], chances: readonly number[]): number {
  if (periods.length === 1) return overHorizon(chances[0], periods[0].years);
  return (
    0 - Math.expm1(sum(periods.map(({ years }, index) => years * Math.log1p(-Math.min(1, chances[index])))))
  );
}

function combine(periods: readonly { years: number }[], yearly: readonly Reading[]): Reading {
  const value = overPeriods(
    periods,
    yearly.map((reading) => reading.value),
  );
  const slopes = yearly.map((own, index) =>
    value < 1 ? (periods[index].years * (1 - value)) / (1 - own.value) : 0,
  );
  return {
    ...yearly[0],
    value,
    variance: sum(yearly.map(({ variance }, index) => variance * slopes[index] ** 2)),
    resolution: Math.max(...yearly.map(({ resolution }, index) => resolution * periods[index].years)),
  };
}

/** One period's part of a plan: a single year, with streams of its own and an equal share of the effort. */
export function planOfPeriod(plan: MeasurePlan, period: number, periods: number): MeasurePlan {
  return {
    ...plan,
    horizon: 1,
    label: `${plan.label} ${period}`,
    precision: plan.precision * Math.sqrt(periods),
    maxSimulations: Math.ceil(plan.maxSimulations / periods),
  };
}

/** `measureCases` over a horizon. Every period has the same draws, in the same order, at its own thresholds. */
export async function measurePeriods(
  periods: readonly { years: number; cases: readonly Case[] }[],
  counts: readonly number[],
  plan: MeasurePlan,
): ReturnType<typeof measureCases> {
  if (periods.length === 1) return measureCases(periods[0].cases, counts, plan);
  const parts: Awaited<ReturnType<typeof measureCases>>[] = [];
  for (const [index, { cases }] of periods.entries())
    parts.push(await measureCases(cases, counts, planOfPeriod(plan, index, periods.length)));
  return {
    readings: parts[0].readings.map((row, count) =>
      row.map((_, draw) =>
        combine(
          periods,
          parts.map(({ readings }) => readings[count][draw]),
        ),
      ),
    ),
    simulations: sum(parts.map(({ simulations }) => simulations)),
  };
}
