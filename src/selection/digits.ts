// Numbers of a result as text, with no more digits than their Monte Carlo error supports.
import type { ParameterSummary } from '../abc/results/posterior';
import type { Interval } from '../abc/results/sison-glaz';
import type { SelectionResult } from './result';

type Estimates = Pick<SelectionResult, 'probabilities' | 'intervals' | 'trainingNoise' | 'models'>;

const MOST_DECIMALS = 3;
/** Where the intervals omit the training's noise, a third decimal is never real. */
const MOST_DECIMALS_OF_ONE_TRAINING = 2;
/** A parameter's last digit is at about this share of its credible interval, a fifth of a standard deviation. */
const PARAMETER_STEP = 0.05;

/** A sample of particles never shows certainty, so a value that would round to 0 or 1 is given as a bound. */
function formatShare(share: number, decimals: number): string {
  const step = 10 ** -decimals;
  if (share < step / 2) return `<${step.toFixed(decimals)}`;
  return share >= 1 - step / 2 ? `>${(1 - step).toFixed(decimals)}` : share.toFixed(decimals);
}

/** The last decimal is that of the first digit of the interval's half-width. */
function decimalsOf({ lower, upper }: Interval, { trainingNoise }: Estimates): number {
  const most = trainingNoise ? MOST_DECIMALS : MOST_DECIMALS_OF_ONE_TRAINING;
  return Math.min(most, Math.max(1, Math.ceil(-Math.log10((upper - lower) / 2))));
}

export interface EstimateText {
  /** As in "0.6". */
  estimate: string;
  /** As in "0.5 to 0.7". */
  interval: string;
}

export function formatProbability(result: Estimates, id: string): EstimateText {
  const { lower, upper } = result.intervals[id];
  const decimals = decimalsOf({ lower, upper }, result);
  const unit = 10 ** decimals;
  // Ends that would round to one number are rounded outwards.
  const isPoint = lower.toFixed(decimals) === upper.toFixed(decimals);
  const ends = isPoint ? [Math.floor(lower * unit) / unit, Math.ceil(upper * unit) / unit] : [lower, upper];
  return {
    estimate: formatShare(result.probabilities[id], decimals),
    interval: ends.map((end) => end.toFixed(decimals)).join(' to '),
  };
}

/** The total of some models, such as a family. Its error is at most that of its members, and that of all the others. */
export function formatTotal(result: Estimates, ids: readonly string[]): string {
  const total = (isMember: boolean, value: (id: string) => number): number =>
    result.models.reduce((sum, { id }) => sum + (ids.includes(id) === isMember ? value(id) : 0), 0);
  const widthOf = (id: string): number => result.intervals[id].upper - result.intervals[id].lower;
  const width = Math.min(total(true, widthOf), total(false, widthOf));
  return formatShare(
    total(true, (id) => result.probabilities[id]),
    decimalsOf({ lower: 0, upper: width }, result),
  );
}

/** The same for a sentence, as in "about 60%" or "97%". */
export function formatTotalAsPercent(result: Estimates, ids: readonly string[]): string {
  const text = formatTotal(result, ids);
  return text.replace(/0\.(\d+)/, (share, decimals: string) => {
    const isRough = decimals.length === 1 && share === text;
    return `${isRough ? 'about ' : ''}${(100 * Number(share)).toFixed(Math.max(0, decimals.length - 2))}%`;
  });
}

/** What the intervals hold, in a sentence. */
export function describeIntervals({ trainingNoise }: Estimates): string {
  return trainingNoise
    ? 'The intervals hold all Monte Carlo noise: ' +
        `the sampler's, and that of ${trainingNoise.replicates} independent training sets.`
    : "The intervals hold only the sampler's noise, and omit that of training.";
}

function formatToStep(value: number, step: number): string {
  const size = Math.abs(value);
  if (!(step > 0) || size === 0) return String(Number(value.toPrecision(6)));
  const place = Math.floor(Math.log10(step));
  const digits = Math.min(15, Math.max(1, Math.floor(Math.log10(size)) - place + 1));
  if (size < 1e-4 || size >= 1e7) return value.toExponential(digits - 1);
  return value.toLocaleString('en', { minimumSignificantDigits: digits, maximumSignificantDigits: digits });
}

/** A parameter's median and credible interval. On a log scale the step is relative to each value. */
export function formatParameter({ median, lower, upper, logSd }: ParameterSummary): EstimateText {
  const widthAt = (value: number): number =>
    logSd === undefined ? upper - lower : value * Math.log(upper / lower);
  const [estimate, from, to] = [median, lower, upper].map((value) =>
    formatToStep(value, PARAMETER_STEP * widthAt(value)),
  );
  return { estimate, interval: `${from} to ${to}` };
}

/** As in "1.07 (0.14)": the mean to the place of its standard deviation's second digit. */
export function formatMoments(mean: number, sd: number): string {
  return `${formatToStep(mean, sd / 10)} (${formatToStep(sd, sd / 10)})`;
}
