/*
 * How rare a threshold in the data's unit is, is itself uncertain. Each station's profile likelihood gives a
 * confidence distribution of that rarity, and the stations' errors are correlated as their years are.
 */
import { indices } from '../../numeric/sample';
import { createRandom } from '../../random/generator';
import type { SelectionResult } from '../../selection/result';
import { readStations } from '../../stations/stations';
import { column } from '../../validation/table';
import { signOf } from '../../stations/tail';
import { resampleByModel, type ThinnedDraw } from '../posterior-draws';
import { calibrate } from '../levels/level-interval';
import { signedRootOf } from '../levels/profile';
import type { Question } from './question';
import { unitScores } from '../../margins/unit-scores';

const CASES = 800;
const FEWEST_CASES_A_MODEL = 120;
const LARGEST_ROOT = 40;

/** Standard Gumbel values from -3.5 (always exceeded) to 24 (never), closest where records can tell them apart. */
function gumbelGrid(): number[] {
  return indices(44).map((step) => 2 * Math.sinh(-1.33 + 0.105 * step));
}

/** Where the decreasing `roots` cross `target`. */
function invert(grid: number[], roots: number[], target: number): number {
  const after = roots.findIndex((root) => root <= target);
  if (after <= 0) return after === 0 ? -Infinity : Infinity;
  const share = (roots[after - 1] - target) / (roots[after - 1] - roots[after]);
  return grid[after - 1] + share * (grid[after] - grid[after - 1]);
}

/** Pairs values of the posterior with draws of each threshold's rarity, as standard Gumbel values. */
export function drawThresholds(
  result: SelectionResult,
  { columns, stations, event }: Question,
  draws: readonly ThinnedDraw[],
  seed: number | string,
): (ThinnedDraw & { gumbels: number[] })[] {
  const { data, upper } = readStations(result.data);
  const random = createRandom(seed, 'margins');
  const grid = gumbelGrid();
  const scores = columns.map((site) => unitScores(column(upper, site)));
  const roots = columns.map((site, index) => {
    const fit = result.margins[site];
    const signedRoot = signedRootOf(column(upper, site), fit);
    const threshold = signOf(data) * stations[index].threshold;
    return grid.map((gumbel) =>
      Math.max(
        -LARGEST_ROOT,
        Math.min(LARGEST_ROOT, calibrate(signedRoot(threshold, gumbel), gumbel, fit.count)),
      ),
    );
  });

  function drawGumbels(): number[] {
    const multipliers = data.years.map(() => random.normal());
    return scores.map((own, site) => {
      const error = own.reduce((total, score, year) => total + score * multipliers[year], 0);
      const gumbel = invert(grid, roots[site], error);
      // The given station is known to exceed, however rarely.
      return site === event.given ? Math.min(gumbel, grid[grid.length - 1]) : gumbel;
    });
  }

  return resampleByModel(draws, CASES, FEWEST_CASES_A_MODEL, random).map((draw) => ({
    ...draw,
    gumbels: drawGumbels(),
  }));
}
