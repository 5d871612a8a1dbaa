import type { Job } from '../../execution/executor';
import { isParametric, readParams } from '../../correlation/parameters';
import { familyOf } from '../../families/look-up';
import type { Estimator, Event, RareSetting } from '../../families/rare-events/estimator';
import type { Model } from '../../models/model';
import { createRandom, type Random } from '../../random/generator';
import { drawChecked, drawColumns, emptyColumns } from '../../simulate/draw';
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
  /** The number of rare-event estimates. */
  estimates: number;
  /** Their sum; for a user's own simulator, the hits again. */
  totals: Float64Array;
  squares: Float64Array;
}

export function emptyTally(counted: number): Tally {
  const zeros = (): Float64Array => new Float64Array(counted);
  return { years: 0, hits: zeros(), estimates: 0, totals: zeros(), squares: zeros() };
}

export function addTally(target: Tally, tally: Tally): void {
  target.years += tally.years;
  target.estimates += tally.estimates;
  for (const name of ['hits', 'totals', 'squares'] as const)
    tally[name].forEach((value, index) => (target[name][index] += value));
}

function createEstimator(
  model: Model,
  event: Event,
  { params: given, thresholds }: Batch,
  random: Random,
): Estimator | undefined {
  if (!isParametric(model)) return undefined;
  const { estimator } = familyOf(model);
  const params = readParams(model, given);
  const drawYears: RareSetting['drawYears'] = (part, out) =>
    drawChecked(part, params, event.layout, random, out);
  return estimator?.({ model, params, event, thresholds, random, drawYears });
}

function tallyBatch(model: Model, event: Event, batch: Batch, random: Random): Tally {
  const { layout, counted, given } = event;
  const { params, thresholds } = batch;
  if (given >= 0 ? thresholds[given] === Infinity : thresholds.every((value) => value === Infinity))
    return { ...emptyTally(counted), years: batch.years, estimates: batch.years };

  const estimator = createEstimator(model, event, batch, random);
  const span = estimator?.years ?? 1;
  // Two estimates are the fewest that show their own error.
  const estimates = span > 1 ? Math.max(2, Math.round(batch.years / span)) : batch.years;
  const years = estimates * span;
  const { hits, totals, squares } = emptyTally(counted);
  const { values } = drawColumns(model, params, layout, random, emptyColumns(years, layout.count));
  const plain = new Float64Array(span * layout.count);
  const estimate = new Float64Array(counted);
  for (let year = 0; year < years; year++) {
    const row = (year % span) * layout.count;
    for (let site = 0; site < layout.count; site++) plain[row + site] = values[site * years + year];
    if (given < 0 || plain[row + given] > thresholds[given]) {
      for (let site = 0, count = 0; site < counted; site++)
        if (plain[row + site] > thresholds[site]) hits[count++]++;
    }
    if (!estimator || (year + 1) % span > 0) continue;
    estimator.estimate(plain, estimate);
    for (let index = 0; index < counted; index++) {
      totals[index] += estimate[index];
      squares[index] += estimate[index] * estimate[index];
      estimate[index] = 0;
    }
  }
  return { years, hits, estimates, ...(estimator ? { totals, squares } : { totals: hits, squares: hits }) };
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
