/*
 * Whether a data set is like those that the summaries were learned from. Two measures are held to what prior
 * simulations reach: how far any one statistic lies outside its usual range, and how much the replicates disagree,
 * which grows along any combination of statistics that training never saw. Ranges over a whole prior are too wide to
 * say much, so each data set is compared with a stratum of simulations that resemble it in one key statistic.
 */
import { indices, mean, quantileOfSorted, standardDeviation } from '../../numeric/sample';
import type { Notice } from '../../validation/notices';
import { rowOf, rowsOfModel, type TrainingSet } from './training-set';
import { createReplicateSummarizer, replicateCount } from './summarizer';
import type { Familiarity, LearnedSummaries } from './learned';

/** Data from the models passes each limit this often. */
const FALSE_ALARMS = 0.005;
/** The usual range of a statistic leaves out this share at each end. */
const TAIL = 0.01;
const SMALLEST_STRATUM = 200;
const MOST_STRATA = 10;
/** Rounding also gives the width 0 to a statistic that varies only by rounding error. */
const STORED_DIGITS = 6;

type Stratum = Familiarity['strata'][number];
type Ranges = Pick<Stratum, 'lower' | 'upper'>;

/** The statistic that lies furthest outside its usual range, and by how many widths of that range. */
function findExcess(
  columns: number[],
  { lower, upper }: Ranges,
  statistics: ArrayLike<number>,
): { column: number; excess: number } {
  let furthest = { column: columns[0], excess: 0 };
  for (let place = 0; place < columns.length; place++) {
    const value = statistics[columns[place]];
    const width = upper[place] - lower[place];
    const excess = Math.max(lower[place] - value, value - upper[place]) / width;
    if (width > 0 && excess > furthest.excess) furthest = { column: columns[place], excess };
  }
  return furthest;
}

/** The mean over predictions of their standard deviation between replicates, in prior predictive standard deviations. */
function disagreementOf({ models, sds }: LearnedSummaries, replicates: readonly Float64Array[]): number {
  return mean(
    sds.map((sd, index) =>
      sd > 0 ? standardDeviation(replicates.map((own) => own[models.length + index])) / sd : 0,
    ),
  );
}

/** The value that one more draw passes with a chance of at most `FALSE_ALARMS`; with few draws, the largest. */
function limitOf(values: number[]): number {
  const rank = Math.ceil((values.length + 1) * (1 - FALSE_ALARMS));
  return Float64Array.from(values).sort()[Math.min(rank, values.length) - 1];
}

function measureStratum(rows: Float64Array[], columns: number[], key: number): Stratum {
  // The rows that set the ranges would flatter them, so others set the limit.
  const [ranging, judged] = [0, 1].map((half) => rows.filter((_, index) => index % 2 === half));
  const ranges: Ranges = { lower: [], upper: [] };
  const sorted = new Float64Array(ranging.length);
  const at = (probability: number): number =>
    Number(quantileOfSorted(sorted, probability).toPrecision(STORED_DIGITS)) + 0;
  for (const column of columns) {
    for (let row = 0; row < ranging.length; row++) sorted[row] = ranging[row][column];
    sorted.sort();
    ranges.lower.push(at(TAIL));
    ranges.upper.push(at(1 - TAIL));
  }
  const excess = limitOf(judged.map((row) => findExcess(columns, ranges, row).excess));
  return { end: rows[rows.length - 1][key] + 0, ...ranges, excess };
}

/** Sets the limits from prior simulations; `undefined` if they are too few, or the key statistic was dropped. */
export function measureFamiliarity(
  learned: LearnedSummaries,
  draws: TrainingSet,
  key: number,
): Familiarity | undefined {
  const { columns } = learned;
  const rows = draws.models
    .flatMap((_, model) => rowsOfModel(draws, model).map((row) => rowOf(draws, row)))
    .filter((row) => columns.every((column) => Number.isFinite(row[column])))
    .sort((first, second) => first[key] - second[key]);
  const count = Math.min(MOST_STRATA, Math.floor(rows.length / SMALLEST_STRATUM));
  if (count === 0 || !columns.includes(key)) return undefined;

  const start = (stratum: number): number => Math.round((stratum * rows.length) / count);
  const summarize = createReplicateSummarizer(learned);
  const canDisagree = replicateCount(learned) > 1 && learned.sds.length > 0;
  return {
    key,
    strata: indices(count).map((stratum) =>
      measureStratum(rows.slice(start(stratum), start(stratum + 1)), columns, key),
    ),
    disagreement: canDisagree ? limitOf(rows.map((row) => disagreementOf(learned, summarize(row)))) : null,
  };
}

/** Says so if the statistics are unlike those of every model. `replicates` are their summaries by each replicate. */
export function unfamiliarNotices(
  learned: LearnedSummaries,
  statistics: ArrayLike<number>,
  replicates: readonly Float64Array[],
): Notice[] {
  const { familiarity, columns, names } = learned;
  if (!familiarity) return [];
  const { key, strata } = familiarity;
  const stratum = strata.find(({ end }) => statistics[key] <= end) ?? strata[strata.length - 1];
  const { column, excess } = findExcess(columns, stratum, statistics);
  const isOutside = excess > stratum.excess;
  const isDisputed =
    familiarity.disagreement !== null && disagreementOf(learned, replicates) > familiarity.disagreement;
  if (!isOutside && !isDisputed) return [];
  const sign = isOutside
    ? `the statistic "${names[column]}" is far outside their range`
    : 'the networks disagree about it far more than usual';
  const message =
    'The data is unlike nearly all the simulations from these models: ' +
    `${sign}. The learned summaries are then extrapolating, ` +
    `so do not trust the probabilities. Check the data and the coordinates, or compare other models.`;
  return [{ code: 'unlike-every-model', message }];
}
