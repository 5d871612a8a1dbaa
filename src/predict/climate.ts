/* The climate in which a question is asked. */
import { moveMargin } from '../margins/drift';
import type { GevParams } from '../margins/gev';
import { indices, mean } from '../numeric/sample';
import { covariateOf } from '../stations/covariate';
import { MARGIN_OPTIONS, type MarginOptions } from '../stations/margin-types';
import { recordedYears } from '../stations/network';
import { checkNumber } from '../validation/checks';
import { InputError } from '../validation/errors';
import { option, type Notice } from '../validation/notices';
import type { Source } from './source';

/** One climate. Give at most one of the two. With a trend and neither, it is that of the last year on record. */
export interface ClimateChoice {
  /** The climate of this year. A covariate must have a value for it. */
  year?: number;
  /** The climate in which the trend's covariate has this value, such as 2 for two degrees of global warming. */
  covariateValue?: number;
}

/** The margins, and the climate. A result remembers its own `trend`, `shape` and `covariate`; others refit the margins. */
export interface ClimateOptions extends MarginOptions, ClimateChoice {}

export const CLIMATE_OPTIONS = [...MARGIN_OPTIONS, 'year', 'covariateValue'] as const;

/** The climate that an answer is for. */
export interface Climate {
  /** `null` if it was chosen by the covariate's value. */
  year: number | null;
  /** The covariate there. Without a covariate of your own, it is the year. */
  covariateValue: number;
}

export interface ChosenClimate {
  /** `null` without a trend. */
  climate: Climate | null;
  /** The covariate, less that of the last year on record. */
  change: number;
  /** Every station's GEV there. */
  margins: GevParams[];
  notices: Notice[];
}

const round = (value: number): number => Number(value.toPrecision(6));

export function describeClimate({ year, covariateValue }: Climate): string {
  return year === null ? `covariate value ${round(covariateValue)}` : String(year);
}

function noticesOfExtrapolation(source: Source, what: string, changes: readonly number[]): Notice[] {
  const { covariate, covariateValue } = source.fitted.trend!;
  const seen = covariateOf(covariate, recordedYears(source), 'which is on record');
  const [least, most] = [Math.min(...seen), Math.max(...seen)];
  const slack = 1e-9 * (most - least);
  if (
    changes.every(
      (change) => Math.abs(covariateValue + change - (least + most) / 2) <= (most - least) / 2 + slack,
    )
  )
    return [];
  return [
    {
      code: 'covariate-extrapolated',
      message:
        `${what} extrapolates the trend: on record, ` +
        `${covariate ? 'the covariate runs' : 'the years run'} from ${round(least)} to ${round(most)}. ` +
        'The intervals take it to continue unchanged, which nothing in the data tests.',
    },
  ];
}

export function marginsAt({ network }: Source, change: number): GevParams[] {
  const margins = network.margins.map((margin) => moveMargin(margin, network.drift, change));
  if (margins.every(({ location, scale }) => Number.isFinite(location + scale) && scale > 0)) return margins;
  throw new InputError(
    'That climate lies so far beyond the record that the GEV scale is 0 or infinite there.',
    {
      code: 'covariate-extrapolated',
    },
  );
}

/** `prefix` names the argument that holds the choice, if that is not the options themselves. */
export function readClimate(source: Source, choice: ClimateChoice, prefix = ''): ChosenClimate {
  const { trend } = source.fitted;
  const given = (['year', 'covariateValue'] as const).filter((name) => choice[name] !== undefined);
  for (const name of given) checkNumber(prefix + name, choice[name]);
  if (given.length > 1)
    throw new InputError(`Give either ${option('year')} or ${option('covariateValue')}, and not both.`);
  if (!trend) {
    if (given.length === 0) return { climate: null, change: 0, margins: marginsAt(source, 0), notices: [] };
    throw new InputError(
      `These margins have no trend, so every year has the same climate. To choose one, give ${option('trend')}.`,
      { code: 'no-trend' },
    );
  }
  const year = choice.covariateValue === undefined ? (choice.year ?? trend.year) : null;
  const covariateValue =
    choice.covariateValue ?? covariateOf(trend.covariate, [year!], 'which was asked for')[0];
  const climate = { year, covariateValue };
  const change = covariateValue - trend.covariateValue;
  const notices = noticesOfExtrapolation(source, `The climate of ${describeClimate(climate)}`, [change]);
  if (given.length === 0) {
    notices.push({
      code: 'last-year',
      message:
        `This is for the climate of ${year}, the last year of the record. ` +
        `Choose another with ${option('year')} or ${option('covariateValue')}.`,
    });
  }
  return { climate, change, margins: marginsAt(source, change), notices };
}

/** A climate that stands for so many years of a horizon. */
export interface Stretch {
  change: number;
  years: number;
}

const MOST_STRETCHES = 12;
const LONGEST_FOLLOWED_HORIZON = 10_000;

/** Two climates with the mean, variance and skewness of many, so that a sum over them is exact for a cubic. */
function twoPoints(changes: readonly number[]): Stretch[] {
  const centre = mean(changes);
  const [variance, third] = [2, 3].map((power) => mean(changes.map((change) => (change - centre) ** power)));
  if (changes[0] === changes.at(-1)) return [{ change: changes[0], years: changes.length }];
  const middle = third / (2 * variance);
  const half = Math.sqrt(middle ** 2 + variance);
  return [-1, 1].map((side) => ({
    change: centre + middle + side * half,
    years: (changes.length * (half - side * middle)) / (2 * half),
  }));
}

/** The climates of `horizon` years from the chosen one on. A climate chosen by the covariate's value stays as it is. */
export function followTrend(
  source: Source,
  { climate, change }: ChosenClimate,
  horizon: number,
): { stretches: Stretch[]; notices: Notice[] } {
  const { trend } = source.fitted;
  if (!trend || !climate || climate.year === null || horizon === 1)
    return { stretches: [{ change, years: horizon }], notices: [] };
  checkNumber('With a trend, horizon', horizon, { max: LONGEST_FOLLOWED_HORIZON });
  const years = indices(horizon).map((step) => climate.year! + step);
  const changes = covariateOf(trend.covariate, years, 'which the horizon reaches')
    .map((value) => value - trend.covariateValue)
    .sort((left, right) => left - right);
  const groups = Math.min(MOST_STRETCHES / 2, Math.ceil(horizon / 2));
  const edge = (group: number): number => Math.round((group * horizon) / groups);
  return {
    stretches: indices(groups).flatMap((group) => twoPoints(changes.slice(edge(group), edge(group + 1)))),
    notices: noticesOfExtrapolation(source, `The horizon, ${years[0]} to ${years.at(-1)},`, changes),
  };
}
