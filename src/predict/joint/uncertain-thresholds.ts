/*
 * How rare a threshold in the data's unit is, is itself uncertain. For stations that share nothing, each one's profile
 * likelihood gives a confidence distribution of that rarity; otherwise the posterior of the margins does. Either way,
 * the stations' errors are correlated as their years are.
 */
import { fromGumbel, toGumbel, type GevParams } from '../../margins/gev';
import { unitScores } from '../../margins/unit-scores';
import { dot } from '../../numeric/dense';
import { indices } from '../../numeric/sample';
import { createRandom, type Random } from '../../random/generator';
import { steadyColumns } from '../../stations/network';
import { signOf } from '../../stations/tail';
import { option, type Notice } from '../../validation/notices';
import { column } from '../../validation/table';
import { gumbelOf } from '../common';
import { calibrate } from '../levels/level-interval';
import { signedRootOf } from '../levels/profile';
import { resampleByModel, type ThinnedDraw } from '../posterior-draws';
import type { Source } from '../source';
import type { Case } from './measure';
import type { Question } from './question';

const CASES = 800;
const FEWEST_CASES_A_MODEL = 120;
const LARGEST_ROOT = 40;
/** Within these limits the intervals held the truth only 81% to 93% of the time: bench/coverage.ts thresholds. */
const NEARLY_ALL = { share: 0.75, fewestStations: 4, yearsBelow: 30 };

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

/** Each call gives a standard normal error for each station, correlated as the stations' values are. */
function drawErrors({ network }: Source, columns: readonly number[], random: Random): () => number[] {
  const steady = steadyColumns(network);
  const scores = columns.map((site) => unitScores(column(steady, site)));
  return () => {
    const multipliers = indices(steady.years).map(() => random.normal());
    return scores.map((own) => dot(own, multipliers));
  };
}

/** Each call gives one plausible set of the stations' margins, as a function of the climate. */
export function drawMargins(
  source: Source,
  columns: readonly number[],
  random: Random,
): () => (change: number) => GevParams[] {
  const posterior = source.posterior();
  const nextErrors = drawErrors(source, columns, random);
  return () => {
    const drift = posterior.driftAt(random.normal(), random.normal());
    const [shapes, widths, heights] = [nextErrors(), nextErrors(), nextErrors()];
    if (source.fitted.shape) shapes.fill(shapes[0]);
    const margins = columns.map((site, index) =>
      posterior.marginAt(site, [shapes[index], widths[index], heights[index]]),
    );
    return (change) => margins.map((marginIn) => marginIn(drift, change));
  };
}

/** Each call gives, for each period of the horizon, every threshold as a standard Gumbel value. */
type Rarities = () => number[][];

function byProfile({ source, columns, stations }: Question, random: Random): Rarities {
  const grid = gumbelGrid();
  const roots = columns.map((site, index) => {
    const fit = source.fitted.margins[site];
    const signedRoot = signedRootOf(column(source.upper, site), fit);
    const threshold = signOf(source.data) * stations[index].threshold;
    return grid.map((gumbel) =>
      Math.max(
        -LARGEST_ROOT,
        Math.min(LARGEST_ROOT, calibrate(signedRoot(threshold, gumbel), gumbel, fit.count)),
      ),
    );
  });
  const nextErrors = drawErrors(source, columns, random);
  return () => [nextErrors().map((error, site) => invert(grid, roots[site], error))];
}

function byPosterior(
  { source, chosen, columns, stations, periods, returnPeriod }: Question,
  random: Random,
): Rarities {
  const nextMargins = drawMargins(source, columns, random);
  return () => {
    const marginsIn = nextMargins();
    const thresholds =
      returnPeriod === null
        ? stations.map(({ threshold }) => signOf(source.data) * threshold)
        : marginsIn(chosen.change).map((margin) => fromGumbel(gumbelOf(returnPeriod), margin));
    return periods.map(({ change }) =>
      marginsIn(change).map((margin, site) => toGumbel(thresholds[site], margin)),
    );
  };
}

/** Pairs values of the posterior with draws of each threshold's rarity, in each period of the horizon. */
export function drawThresholds(
  question: Question,
  draws: readonly ThinnedDraw[],
  seed: number | string,
): { years: number; cases: Case[] }[] {
  const { source, periods, event } = question;
  const random = createRandom(seed, 'margins');
  const nextRarities = (source.fitted.trend || source.fitted.shape ? byPosterior : byProfile)(
    question,
    random,
  );
  const cases = resampleByModel(draws, CASES, FEWEST_CASES_A_MODEL, random);
  const rarities = cases.map(() => nextRarities());
  // The given station is known to exceed, however rarely.
  const rarest = gumbelGrid().at(-1)!;
  return periods.map(({ years }, period) => ({
    years,
    cases: cases.map((draw, index) => ({
      ...draw,
      gumbels: rarities[index][period].map((gumbel, site) =>
        site === event.given ? Math.min(gumbel, rarest) : gumbel,
      ),
    })),
  }));
}

/** That nearly all stations exceed turns on the few whose tails are most underestimated, and so is understated. */
export function nearlyAllNotices(
  { source, columns, event, returnPeriod }: Question,
  counts: readonly number[],
): Notice[] {
  const fewest = Math.ceil(NEARLY_ALL.share * event.counted);
  const years = Math.min(...columns.map((site) => source.fitted.margins[site].count));
  if (returnPeriod !== null || years >= NEARLY_ALL.yearsBelow) return [];
  if (event.counted < NEARLY_ALL.fewestStations || counts.every((count) => count < fewest)) return [];
  const message =
    `On records of ${years} years, the chance that ${fewest} or more of the ${event.counted} stations exceed ` +
    'can be too low, and its interval too narrow: it turns on the stations whose tails are most underestimated.' +
    (source.fitted.shape ? '' : ` It helps to use ${option('shape', 'shared')}.`);
  return [{ code: 'nearly-all-stations', message }];
}
