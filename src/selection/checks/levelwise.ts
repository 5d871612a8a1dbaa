/*
 * The level-wise extremal coefficient theta(u) = log P(U1 <= u, U2 <= u) / log u, pooled over pairs at like distances.
 * It is constant for a max-stable model, and rises towards 2 when dependence fades. Ranks of a short record bias it,
 * so it is only ever compared with simulated data that was treated alike.
 */
import { pairDistances } from '../../correlation/pairs';
import type { Columns } from '../../validation/table';
import { distanceBands } from './bands';
import type { CheckPlan } from './plan';
import type { LevelwiseBand, PredictedMeasure } from './types';

const LEVELS = [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98];
/** A level is used if a full record has about so many years on its shorter side. */
const FEWEST_YEARS_BEYOND = 1.5;

export function levelsOf({ template }: CheckPlan): number[] {
  return LEVELS.filter((level) => (template.years + 1) * Math.min(level, 1 - level) >= FEWEST_YEARS_BEYOND);
}

/** Gives theta(u) band by band, each at every level; NaN where ties leave no value on one side of the level. */
export function levelwiseMeasurer(plan: CheckPlan): (frechet: Columns) => Float32Array {
  const { years, sites } = plan.template;
  const { first, second } = plan.pairs;
  const bands = distanceBands(plan);
  const bounds = levelsOf(plan).map((level) => -1 / Math.log(level));
  const gap = bounds.length + 1;
  /** For each value, the number of levels that it lies above. */
  const steps = new Uint8Array(years * sites);
  const [pairsAt, valuesAt] = [new Int32Array(gap), new Int32Array(gap)];

  function countSteps(start: number, end: number): number {
    pairsAt.fill(0);
    valuesAt.fill(0);
    let count = 0;
    for (let pair = start; pair < end; pair++) {
      for (let year = 0; year < years; year++) {
        const one = steps[first[pair] * years + year];
        const other = steps[second[pair] * years + year];
        const higher = Math.max(one, other);
        if (higher === gap) continue;
        pairsAt[higher]++;
        valuesAt[one]++;
        valuesAt[other]++;
        count++;
      }
    }
    return count;
  }

  return ({ values }) => {
    for (let cell = 0; cell < values.length; cell++) {
      let step = 0;
      while (step < bounds.length && values[cell] > bounds[step]) step++;
      steps[cell] = Number.isNaN(values[cell]) ? gap : step;
    }
    const coefficients = new Float32Array(bands.length * bounds.length);
    bands.forEach(({ start, end }, band) => {
      const count = countSteps(start, end);
      for (let level = 0, both = 0, each = 0; level < bounds.length; level++) {
        both += pairsAt[level];
        each += valuesAt[level] / 2;
        // The share of values below the level stands for u. Half a year keeps the logarithm finite.
        coefficients[band * bounds.length + level] =
          each > 0 && each < count ? Math.log(Math.max(0.5, both) / count) / Math.log(each / count) : NaN;
      }
    });
    return coefficients;
  };
}

/** How much theta(u) of the nearest band is higher above the median than at and below it. */
export function levelwiseRise(plan: CheckPlan, coefficients: Float32Array): number {
  const levels = levelsOf(plan);
  const meanWhere = (isWanted: (level: number) => boolean): number => {
    const wanted = levels.flatMap((level, index) => (isWanted(level) && coefficients[index]) || []);
    return wanted.reduce((total, value) => total + value, 0) / wanted.length;
  };
  return meanWhere((level) => level > 0.5) - meanWhere((level) => level <= 0.5) || 0;
}

/** `compare` takes a place in the measurer's output. */
export function describeLevelwise(
  plan: CheckPlan,
  compare: (index: number) => PredictedMeasure,
): LevelwiseBand[] {
  const levels = levelsOf(plan);
  const distances = pairDistances(plan.layout, plan.pairs);
  return distanceBands(plan).map(({ name, start, end }, band) => ({
    name,
    pairs: end - start,
    distances: [distances[start], distances[end - 1]],
    points: levels
      .map((level, index) => ({ level, ...compare(band * levels.length + index) }))
      .filter(({ observed }) => !Number.isNaN(observed)),
  }));
}
