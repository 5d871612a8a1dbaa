import type { Job } from '../../execution/executor';
import { isParametric, readParams } from '../../correlation/parameters';
import { familyOf } from '../../families/look-up';
import type { Event } from '../../families/rare-events/estimator';
import type { Model } from '../../models/model';
import { createRandom, type Random } from '../../random/generator';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import { sourceOf, type Source } from '../../validation/source';

/** Years to simulate at one value of the posterior. */
export interface Batch {
  model: number;
  params: Record<string, number>;
  /** Unit Frechet, one a site of the event. */
  thresholds: Float64Array;
  years: number;
}

export interface TallyTask {
  event: Event;
  batches: Batch[];
  seed: number | string;
  path: (number | string)[];
}

/** Sums over simulated years. Entry k - 1 is for at least k sites. */
export interface Tally {
  years: number;
  /** The plain years in which it happened. */
  hits: Float64Array;
  /** The rare-event estimates; for a user's own simulator, the hits again. */
  totals: Float64Array;
  squares: Float64Array;
}

export function emptyTally(counted: number): Tally {
  const zeros = (): Float64Array => new Float64Array(counted);
  return { years: 0, hits: zeros(), totals: zeros(), squares: zeros() };
}

export function addTally(target: Tally, tally: Tally): void {
  target.years += tally.years;
  for (const name of ['hits', 'totals', 'squares'] as const)
    tally[name].forEach((value, index) => (target[name][index] += value));
}

function tallyBatch(model: Model, event: Event, { params, thresholds, years }: Batch, random: Random): Tally {
  const { layout, counted, given } = event;
  const tally = { ...emptyTally(counted), years };
  if (given >= 0 ? thresholds[given] === Infinity : thresholds.every((value) => value === Infinity))
    return tally;

  const { hits, totals, squares } = tally;
  const { values } = drawColumns(model, params, layout, random, emptyColumns(years, layout.count));
  const estimate = isParametric(model)
    ? familyOf(model).estimator?.(model, readParams(model, params), event, thresholds, random)
    : undefined;
  const row = new Float64Array(layout.count);
  const estimates = new Float64Array(counted);
  for (let year = 0; year < years; year++) {
    for (let site = 0; site < row.length; site++) row[site] = values[site * years + year];
    if (given < 0 || row[given] > thresholds[given]) {
      for (let site = 0, count = 0; site < counted; site++) if (row[site] > thresholds[site]) hits[count++]++;
    }
    if (!estimate) continue;
    estimate(row, estimates);
    for (let index = 0; index < counted; index++) {
      totals[index] += estimates[index];
      squares[index] += estimates[index] * estimates[index];
      estimates[index] = 0;
    }
  }
  return estimate ? tally : { years, hits, totals: hits, squares: hits };
}

export function sourcesOf(models: readonly Model[]): Source[] {
  return models.map((model) => sourceOf(`The model "${model.id}"`, model));
}

export function tallyJob(models: readonly Model[]): Job<TallyTask, Tally[]> {
  return {
    run({ event, batches, seed, path }) {
      const random = createRandom(seed, ...path);
      return batches.map((batch) => tallyBatch(models[batch.model], event, batch, random));
    },
    describe: () => ({ builtin: 'predict.tally', args: sourcesOf(models) }),
  };
}
