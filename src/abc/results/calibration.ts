// Whether posteriors are honest about data whose truth is known.
import { indices, mean, sum } from '../../numeric/sample';
import { show } from '../../validation/errors';
import type { Notice } from '../../validation/notices';
import { wilson } from './intervals';
import type { Interval } from './sison-glaz';

/** The ranks of one true value among its posterior draws, over the data sets. */
export interface RankCheck {
  /** For each data set, the share of the posterior below the truth, with ties split at random. Honest ranks are uniform. */
  ranks: number[];
  /** Of Neyman's smooth test that they are uniform, which sees a shift and a wrong spread; `null` under 10 ranks. */
  pValue: number | null;
  /** What that test found, once it is allowed for that many are made; `null` if nothing. */
  fault: 'too-low' | 'too-high' | 'too-narrow' | 'too-wide' | null;
}

/** The check of one parameter, over the data sets of its model. */
export interface ParameterCheck extends RankCheck {
  /** The share of credible intervals that held the truth, and that share's own interval. For an integer it may exceed the level. */
  coverage: Interval & { value: number };
}

/** The chance that an honest method gets any notice of a fault. */
const FALSE_ALARM_RATE = 0.01;
const FEWEST_RANKS = 10;

const FAULTS = {
  'too-low': 'lies too low',
  'too-high': 'lies too high',
  'too-narrow': 'is too narrow',
  'too-wide': 'is too wide',
} as const;

/**
 * With u = 2 rank - 1, the scores sqrt(3 n) mean(u) and sqrt(5 n) mean(3 u² - 1) / 2 are standard normal for uniform
 * ranks, so the sum of their squares is chi-squared with two degrees of freedom. `tests` counts all those made.
 */
export function checkRanks(ranks: number[], tests: number): RankCheck {
  if (ranks.length < FEWEST_RANKS) return { ranks, pValue: null, fault: null };
  const centred = ranks.map((rank) => 2 * rank - 1);
  const shift = Math.sqrt(3 * ranks.length) * mean(centred);
  const spread = (Math.sqrt(5 * ranks.length) * mean(centred.map((value) => 3 * value ** 2 - 1))) / 2;
  const pValue = Math.exp(-(shift ** 2 + spread ** 2) / 2);
  if (pValue >= FALSE_ALARM_RATE / tests) return { ranks, pValue, fault: null };
  // A posterior that lies too low leaves the truth with high ranks.
  if (Math.abs(shift) > Math.abs(spread)) return { ranks, pValue, fault: shift > 0 ? 'too-low' : 'too-high' };
  return { ranks, pValue, fault: spread > 0 ? 'too-narrow' : 'too-wide' };
}

export function coverageOf(isCovered: boolean[], level: number): ParameterCheck['coverage'] {
  const value = mean(isCovered.map(Number));
  return { value, ...wilson(value, isCovered.length, level) };
}

/** The weight below the truth, and a uniform share of the weight that is tied with it. */
export function rankOf(truth: number, values: number[], weights: number[], uniform: number): number {
  const shares = indices(values.length).map((index) =>
    values[index] < truth ? 1 : values[index] === truth ? uniform : 0,
  );
  return sum(shares.map((share, index) => share * weights[index])) / sum(weights);
}

export function parameterNotices(model: string, name: string, { fault, pValue, ranks }: RankCheck): Notice[] {
  const subject = `${name} in model ${show(model)}`;
  if (pValue === null)
    return [
      {
        code: 'few-data-sets',
        model,
        message: `Only ${ranks.length} data sets give a rank for ${subject}, too few to test.`,
      },
    ];
  if (!fault) return [];
  const message =
    `The posterior of ${subject} ${FAULTS[fault]} (p = ` +
    `${pValue.toPrecision(1)} over ${ranks.length} data sets).`;
  return [{ code: 'miscalibrated', model, message }];
}
