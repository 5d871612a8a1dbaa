// The simulated climates that the studies of trends share.
import type { GevParams, StationData, TrendKind } from '../src';
import { distanceBetween, readLayout } from '../src/correlation/sites';
import { moveMargin, type Drift } from '../src/margins/drift';
import { indices } from '../src/numeric/sample';
import { BENCHMARK_SITES, simulateMaxima } from './margins';

export const RANGE = 0.5;
export const MARGIN = { location: 35, scale: 1.5, shape: -0.2 };
export const [FIRST, LAST] = [1961, 2020];
/** Three degrees over the 60 years. */
export const WARMING: Drift = { kind: 'shift', shift: 3 / (LAST - FIRST), growth: 0 };
export const LAYOUT = readLayout(BENCHMARK_SITES);

interface Climate {
  margin?: GevParams;
  drift?: Drift;
  years?: number;
  range?: number;
}

/** Brown-Resnick at the benchmark sites, ending in `LAST`. `margin` is that of the first year. */
export function simulateClimate(
  seed: string,
  { margin = MARGIN, drift, years = 60, range = RANGE }: Climate,
): StationData {
  const unit = BENCHMARK_SITES.map(() => ({ ...margin, location: 0, scale: 1 }));
  const maxima = simulateMaxima(BENCHMARK_SITES, unit, range, years, seed).map((row, year) => {
    const { location, scale } = moveMargin(margin, drift, year);
    return row.map((value) => location + scale * value);
  });
  return { sites: BENCHMARK_SITES, maxima, years: indices(years).map((year) => LAST + 1 - years + year) };
}

export function pairsAt(least: number, most: number): number[][] {
  return indices(LAYOUT.count).flatMap((first) =>
    indices(first).flatMap((second) => {
      const distance = distanceBetween(LAYOUT, first, second);
      return distance >= least && distance < most ? [[first, second]] : [];
    }),
  );
}

const RAIN = { location: 30, scale: 9, shape: 0.1 };
export const KINDS: Record<TrendKind, Climate> = {
  shift: { drift: WARMING },
  proportional: { margin: RAIN, drift: { kind: 'proportional', shift: 0, growth: 0.005 } },
  'shift-scale': { drift: { kind: 'shift-scale', shift: 0.05, growth: 0.008 } },
};
