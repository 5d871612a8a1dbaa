import { indices } from '../../numeric/sample';
import type {
  Chance,
  CrossValidation,
  Estimate,
  JointExceedanceCurve,
  NetworkReturnLevels,
  PlaceLevels,
  ReturnLevels,
  TrendSurface,
} from '../../predict';
import { describeClimate } from '../../predict/climate';
import type { Doubts } from '../../validation/notices';
import { describeThresholds } from './thresholds';
import type { SelectionResult } from '../../selection/result';
import { formatNumber, formatTable } from './table';

/** What `maxstable risk --json` prints. A part that was not asked for is `null`. */
export interface RiskAnswers extends Doubts {
  joint: JointExceedanceCurve;
  levels: ReturnLevels;
  network: NetworkReturnLevels | null;
  surface: TrendSurface | null;
  validation: CrossValidation | null;
  places: PlaceLevels | null;
}

const MOST = { counts: 12, countsByModel: 4, countsByTail: 5, places: 50 };

/** At most so many, evenly spaced, with the first and the last. */
function spaced<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return indices(most).map((step) => items[Math.round((step * (items.length - 1)) / (most - 1))]);
}

export function formatChance(chance: number, digits = 3): string {
  if (chance === 0) return '0';
  return chance < 1e-4 ? chance.toExponential(1) : chance.toPrecision(digits);
}

/** A third digit is noise once the Monte Carlo error is over this share of the chance. */
const THIRD_DIGIT_ERROR = 0.02;

const digitsOf = ({ probability, monteCarloError }: Chance): number =>
  monteCarloError > THIRD_DIGIT_ERROR * probability ? 2 : 3;
const formatMean = (chance: Chance): string =>
  `${chance.reliable ? '' : '~'}${formatChance(chance.probability, digitsOf(chance))}`;
const formatInterval = (chance: Chance): string =>
  [chance.lower, chance.upper].map((end) => formatChance(end, digitsOf(chance))).join(' to ');
export const intervalHeading = (level: number): string =>
  `${Number((100 * level).toPrecision(12))}% interval`;
export const inUnit = (unit: string): string => (unit ? ` (${unit})` : '');

/** With the decimals that the interval's width calls for, so that 1013.2 hPa does not become 1,010. */
export function estimateCells(estimates: (Estimate & { predictive?: number })[]): string[][] {
  const narrowest = Math.min(...estimates.map(({ lower, upper }) => upper - lower || Infinity));
  const decimals = Math.max(0, Math.min(20, Math.ceil(1.5 - Math.log10(narrowest))));
  const format = (value: number): string =>
    Math.abs(value) < 1e9 ? value.toFixed(decimals) : value.toExponential(2);
  return estimates.map(({ estimate, lower, upper, predictive }) => [
    format(estimate),
    `${format(lower)} to ${format(upper)}`,
    ...(predictive === undefined ? [] : [format(predictive)]),
  ]);
}

function rankedModels(
  { models }: SelectionResult,
  byModel: Record<string, { weight: number }>,
): { id: string; cells: string[] }[] {
  return models
    .filter(({ id }) => id in byModel)
    .sort((first, second) => byModel[second.id].weight - byModel[first.id].weight)
    .map(({ id, label }) => ({ id, cells: [label, byModel[id].weight.toFixed(3)] }));
}

const GAUSSIAN_NOTE =
  'Gaussian is a Gaussian copula fitted to the same data, whose dependence fades as events grow rarer.';

/** The chances if dependence lasts and if it fades, where the result holds both. */
function tailTable({ points, level }: JointExceedanceCurve): string[] {
  const rows = spaced(points, MOST.countsByTail).flatMap(({ atLeast, byTail }) =>
    byTail?.lasting && byTail.fading ? [{ atLeast, chances: [byTail.lasting, byTail.fading] }] : [],
  );
  if (rows.length === 0) return [];
  const interval = intervalHeading(level);
  return [
    `The probability that dependence lasts into the far tail is about ${rows[0].chances[0].weight.toFixed(2)}.`,
    formatTable(
      [
        ['At least', 'If it lasts', interval, 'If it fades', interval],
        ...rows.map(({ atLeast, chances }) => [
          String(atLeast),
          ...chances.flatMap((chance) => [formatMean(chance), formatInterval(chance)]),
        ]),
      ],
      0,
    ),
  ];
}

function jointSection(result: SelectionResult, joint: JointExceedanceCurve): string[] {
  const { points, returnPeriod, stations, given, horizon } = joint;
  const isLower = result.data.tail === 'lower';
  const what =
    returnPeriod === null
      ? describeThresholds(stations, result.data.unit)
      : `their own ${returnPeriod}-year level`;
  const within = horizon > 1 ? `in the same year, at least once in ${horizon} years` : 'in one year';
  const when = given ? `in a year in which ${given.id} does` : within;
  const some = spaced(points, MOST.countsByModel);
  const isRough = points.some((point) =>
    [point, ...Object.values(point.byModel)].some(({ reliable }) => !reliable),
  );
  return [
    `The chance that at least so many of ${stations.length} stations ${isLower ? 'fall below' : 'exceed'} ${what} ${when}`,
    formatTable(
      [
        [
          'At least',
          'Chance',
          intervalHeading(joint.level),
          'Monte Carlo error',
          'Independent',
          'Gaussian',
          'Fully dependent',
        ],
        ...spaced(points, MOST.counts).map((point) => [
          String(point.atLeast),
          formatMean(point),
          formatInterval(point),
          point.monteCarloError === 0 ? '0' : point.monteCarloError.toExponential(0),
          formatChance(point.independence),
          point.gaussian === null ? '-' : formatChance(point.gaussian),
          formatChance(point.completeDependence),
        ]),
      ],
      0,
    ),
    ...tailTable(joint),
    formatTable([
      ['Model', 'Probability', ...some.map(({ atLeast }) => `At least ${atLeast}`)],
      ...rankedModels(result, points[0].byModel).map(({ id, cells }) => [
        ...cells,
        ...some.map(({ byModel }) => formatMean(byModel[id])),
      ]),
    ]),
    `${GAUSSIAN_NOTE}\n${joint.note}${isRough ? '\nA chance marked ~ is an order of magnitude at best.' : ''}`,
  ];
}

function levelSection({ returnPeriod, unit, level, stations }: ReturnLevels): string[] {
  const cells = estimateCells(stations);
  const rows = stations.map(({ id, name, years }, site) => [
    name === id ? id : `${id} ${name}`,
    String(years),
    ...cells[site],
  ]);
  return [
    `${returnPeriod}-year return levels${inUnit(unit)}`,
    formatTable([['Station', 'Years', 'Level', intervalHeading(level), 'Predictive'], ...rows]),
    'The predictive level allows for the error of the fit, and so keeps the stated odds.',
  ];
}

function networkSection(result: SelectionResult, { maximum, mean, level }: NetworkReturnLevels): string[] {
  const models = rankedModels(result, maximum.byModel);
  const [maxima, means] = [maximum, mean].map((own) =>
    estimateCells([own, ...models.map(({ id }) => own.byModel[id])]),
  );
  const labels = [['All models', ''], ...models.map(({ cells }) => cells)];
  const extreme = result.data.tail === 'lower' ? 'Minimum' : 'Maximum';
  return [
    formatTable([
      [
        'The network',
        'Probability',
        extreme,
        intervalHeading(level),
        'Predictive',
        'Mean',
        intervalHeading(level),
        'Predictive',
      ],
      ...labels.map((label, row) => [...label, ...maxima[row], ...means[row]]),
    ]),
  ];
}

function surfaceSection({ projection }: SelectionResult, surface: TrendSurface): string[] {
  const rows = (['location', 'scale', 'shape'] as const).flatMap((part) =>
    [surface[part]]
      .flat()
      .map(({ term, estimate, standardError }) => [
        part,
        term,
        estimate.toPrecision(4),
        formatNumber(standardError),
      ]),
  );
  const of = surface.tail === 'lower' ? ' of the negated values' : '';
  const axes = projection ? ", with x and y in km from the network's centre" : '';
  return [
    `Trend surface${of}${axes} (CLIC ${surface.clic.toFixed(1)})`,
    formatTable([['GEV', 'Term', 'Estimate', 'Standard error'], ...rows], 2),
  ];
}

function validationSection(validation: CrossValidation): string[] {
  const rows = (['trend', 'kriging'] as const).map((method) => {
    const { crps, rootMeanSquareError, bias, exceedanceRate } = validation[method];
    return [
      method,
      crps.toPrecision(4),
      formatNumber(rootMeanSquareError),
      formatNumber(bias),
      formatChance(exceedanceRate),
    ];
  });
  return [
    `Stations left out in ${validation.folds} folds: --method ${validation.best} has the better CRPS`,
    formatTable([
      [
        'Method',
        'CRPS',
        'RMSE of level',
        'Bias',
        `Exceeded (ideally ${formatChance(1 / validation.returnPeriod)})`,
      ],
      ...rows,
    ]),
  ];
}

function placeSection(
  { projection }: SelectionResult,
  { returnPeriod, unit, level, method, places }: PlaceLevels,
): string[] {
  const shown = places.slice(0, MOST.places);
  const cells = estimateCells(shown);
  const rows = shown.map(({ id, site, extrapolated }, place) => [
    id,
    ...site.map((value) => String(Number(value.toPrecision(7)))),
    ...cells[place],
    extrapolated ? 'extrapolated' : '',
  ]);
  return [
    `${returnPeriod}-year return levels${inUnit(unit)} at places, ` +
      `by ${method === 'trend' ? 'the trend surface' : 'kriging'}`,
    formatTable([
      [
        'Place',
        ...(projection ? ['Longitude', 'Latitude'] : ['x', 'y']),
        'Level',
        intervalHeading(level),
        'Predictive',
        '',
      ],
      ...rows,
    ]),
    ...(places.length > shown.length
      ? [`These are the first ${shown.length} of ${places.length}; --json gives all.`]
      : []),
  ];
}

export function summarizeRisk(
  result: SelectionResult,
  { joint, levels, network, surface, validation, places }: RiskAnswers,
): string {
  return [
    ...(joint.climate
      ? [
          'In the climate of ' +
            `${describeClimate(joint.climate)}${joint.horizon > 1 && joint.climate.year !== null ? ' and the years that follow' : ''}`,
        ]
      : []),
    ...jointSection(result, joint),
    ...levelSection(levels),
    ...(network ? networkSection(result, network) : []),
    ...(surface ? surfaceSection(result, surface) : []),
    ...(validation ? validationSection(validation) : []),
    ...(places ? placeSection(result, places) : []),
    `Seed: ${joint.seed}`,
  ].join('\n\n');
}
