import { trendFigure } from '../plot/figures/trend';
import { digitsFor, formatNumber, formatRange, stationName, withUnit } from '../plot/format';
import type { Content } from '../plot/markup';
import { levelsThenAndNow } from '../predict/climates/then-and-now';
import type { SelectionResult } from '../selection/result';
import type { NetworkTrend, SharedEstimate, SharingTest } from '../stations/margin-types';
import type { Evidence } from './evidence';
import { figure, folded, paragraph, table } from './html';

const YEARS_A_DECADE = 10;

function withInterval(
  { estimate, lower, upper }: SharedEstimate,
  convert: (value: number) => number,
  unit: string,
): string {
  return `${formatNumber(convert(estimate), 2)}${unit} (95% interval: ${formatRange(convert(lower), convert(upper), 2)})`;
}

function describeTest({ pValue, disagreeing }: SharingTest): string {
  const count = disagreeing.length;
  const apart = count > 0 ? `; ${count} plainly ${count === 1 ? 'disagrees' : 'disagree'}` : '';
  return (
    'A test of whether the stations share it gives p ' +
    `${pValue < 0.001 ? '< 0.001' : `= ${formatNumber(pValue, 2)}`}${apart}. `
  );
}

function describeTrend({ kind, covariate, slope, scaleSlope, test }: NetworkTrend, unit: string): Content {
  const [span, step] = covariate ? [1, 'for each unit of the covariate'] : [YEARS_A_DECADE, 'a decade'];
  const growth = (rate: SharedEstimate): string =>
    withInterval(rate, (value) => 100 * Math.expm1(span * value), '%');
  const shift = (): string => withInterval(slope, (value) => span * value, unit && ` ${unit}`);
  return paragraph([
    kind === 'proportional'
      ? `Under the fitted trend, every station's values change by ${growth(slope)} ${step}. `
      : `Under the fitted trend, every station's location changes by ${shift()} ${step}`,
    kind !== 'proportional' && (scaleSlope ? `, and its scale by ${growth(scaleSlope)}. ` : '. '),
    slope.lower < 0 && slope.upper > 0 && 'The record does not settle whether it rises or falls. ',
    describeTest(test),
    'The dependence was estimated with this trend taken out.',
  ]);
}

function thenAndNow(result: SelectionResult, returnPeriod: number): Content {
  const { first, last, stations } = levelsThenAndNow(result, returnPeriod);
  const period = formatNumber(returnPeriod, 6);
  const digits = digitsFor(stations.flatMap(({ earlier, later }) => [earlier, later]));
  const rows = stations.map(({ earlier, later, chance }, station) => [
    stationName(result, station),
    formatNumber(earlier, digits),
    formatNumber(later, digits),
    chance > 0 ? formatNumber(1 / chance, 2) : 'never',
  ]);
  const { unit } = result.data;
  return [
    figure(
      'trend',
      trendFigure(result, returnPeriod),
      `The trend over the data, and the ${period}-year levels in the climates of ${first} and ${last}.`,
    ),
    folded(
      'Return levels then and now',
      table(
        [
          'Station',
          withUnit(`In ${first}`, unit),
          withUnit(`In ${last}`, unit),
          `Return period in ${last} of the level of ${first}`,
        ],
        rows,
      ),
    ),
  ];
}

/** Only for margins that share something. */
export function climateSection({ result, levels }: Evidence): Content {
  const { trend, shape, data } = result;
  if (!trend && !shape) return false;
  return [
    trend ? [describeTrend(trend, data.unit), thenAndNow(result, levels.returnPeriod)] : [],
    shape
      ? paragraph([
          `The stations have one GEV shape, ${withInterval(shape, (value) => value, '')}. `,
          describeTest(shape.test),
        ])
      : [],
  ];
}
