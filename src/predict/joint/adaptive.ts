import { mapInOrder, type ExecutionOptions } from '../../execution/executor';
import type { Model } from '../../models/model';
import { checkInteger, checkNumber } from '../../validation/checks';
import type { Summary, TalliedDraw } from './chances';
import type { Event } from '../../families/rare-events/estimator';
import { addTally, tallyJob, type Batch, type TallyTask } from './tally';

export interface Plan extends ExecutionOptions {
  models: readonly Model[];
  event: Event;
  seed: number | string;
  /** Names this run's streams. */
  label: string;
  precision: number;
  maxSimulations: number;
  /** The size of the first round. */
  firstYears?: number;
}

const FIRST_YEARS = 100_000;
const FEWEST_YEARS_A_DRAW = 32;
const YEARS_A_TASK = 8_192;
/** Noise up to this share of the spread is taken out of an interval well enough. */
const LARGEST_NOISE_SHARE = 0.25;

/** The time of a simulated year, in about nanoseconds. */
function costOfYear(sites: number): number {
  return 500 + 120 * sites + sites * sites;
}

/** Nanoseconds. */
const DEFAULT_EFFORT = 4e9;

type Effort = Pick<Plan, 'precision' | 'maxSimulations'>;

/** The options that say how long to simulate, with their defaults for so many sites. */
export function readEffort({ precision, maxSimulations }: Partial<Effort>, sites: number): Effort {
  const defaultYears = Math.max(20_000, Math.round(DEFAULT_EFFORT / costOfYear(sites)));
  return {
    precision: checkNumber('precision', precision ?? 0.01, { above: 0, below: 1 }),
    maxSimulations: checkInteger('maxSimulations', maxSimulations ?? defaultYears, { min: 1000, max: 1e10 }),
  };
}

function isPrecise(summary: Summary, precision: number): boolean {
  const { probability, lower, innerError, noiseShare, readingError, isLowerRough } = summary;
  const tolerance = precision * probability;
  const isSpreadClear = noiseShare <= LARGEST_NOISE_SHARE || readingError <= 3 * tolerance;
  return innerError <= tolerance && isSpreadClear && (!isLowerRough || lower <= tolerance);
}

/** Cuts the years of one round into tasks of about equal size, each with the draws that its batches belong to. */
function splitRound(draws: readonly TalliedDraw[], years: number): [Batch, TalliedDraw][][] {
  const tasks: [Batch, TalliedDraw][][] = [];
  let room = 0;
  for (const draw of draws) {
    const { model, params, thresholds, weight } = draw;
    // Heavy draws matter most to the mean, but every draw matters to its own model's answer.
    let left = Math.max(FEWEST_YEARS_A_DRAW, Math.round(years * (0.75 * weight + 0.25 / draws.length)));
    while (left > 0) {
      if (room <= 0) {
        tasks.push([]);
        room = YEARS_A_TASK;
      }
      const batch = { model, params, thresholds, years: Math.min(left, YEARS_A_TASK) };
      tasks[tasks.length - 1].push([batch, draw]);
      left -= batch.years;
      room -= batch.years;
    }
  }
  return tasks;
}

/** Adds to the draws' tallies, doubling the years until every summary is precise. Returns the years simulated. */
export async function simulateUntilPrecise(
  draws: readonly TalliedDraw[],
  summaries: () => Summary[],
  { models, event, seed, label, precision, maxSimulations, firstYears = FIRST_YEARS, executor, signal }: Plan,
): Promise<number> {
  const job = tallyJob(models);
  let simulated = 0;
  for (let round = 0; ; round++) {
    const groups = splitRound(draws, Math.min(simulated || firstYears, maxSimulations - simulated));
    const tasks = groups.map((group, index): TallyTask => ({
      event,
      batches: group.map(([batch]) => batch),
      seed,
      path: [label, round, index],
    }));
    let task = 0;
    for await (const tallies of mapInOrder(job, tasks, { executor, signal })) {
      groups[task++].forEach(([, draw], index) => {
        addTally(draw.tally, tallies[index]);
        simulated += tallies[index].years;
      });
    }
    const isSpent = simulated > 0.9 * maxSimulations;
    if (isSpent || summaries().every((summary) => isPrecise(summary, precision))) return simulated;
  }
}
