import type { Chance } from '../predict/joint/chances';
import type { ExceedancePoint, JointExceedanceCurve } from '../predict/joint/exceedance';
import type { ReturnLevels } from '../predict/levels/return-levels';
import { exceedanceFigure, returnLevelFigure } from '../plot/figures/risk';
import {
  digitsFor,
  formatLevel,
  formatNumber,
  formatPercent,
  formatRange,
  stationName,
  withUnit,
} from '../plot/format';
import { markup, type Content } from '../plot/markup';
import { assumedTail } from '../selection/lasting';
import { noticesOf } from '../validation/notices';
import type { Evidence } from './evidence';
import { figure, folded, list, paragraph, table } from './html';
import { tailParagraph } from './tail';

function oneIn(chance: number): string {
  if (chance > 0.95) return 'nearly certain';
  return chance < 1e-6 ? 'under 1 in a million' : `1 in ${formatNumber(1 / chance, 2)}`;
}

function withInterval({ probability, lower, upper }: Chance, level: number, more = ''): string {
  return `${oneIn(probability)} (${formatLevel(level)} interval: ${oneIn(lower)} to ${oneIn(upper)}${more})`;
}

function curveSentences({ points, level, note }: JointExceedanceCurve, passes: string): Content {
  const half = points[Math.ceil(points.length / 2) - 1];
  const describe = (point: ExceedancePoint): string =>
    withInterval(point, level, `; if independent, ${oneIn(point.independence)}`);
  const { lasting, fading } = half.byTail ?? {};
  return [
    paragraph([
      `The yearly chance that at least one station ${passes} is ${describe(points[0])}. `,
      half.reliable && `For at least ${half.atLeast} of the ${points.length} it is ${describe(half)}. `,
      half.reliable &&
        half.gaussian !== null &&
        'A Gaussian copula fitted to the same data, ' +
          `whose dependence fades as events grow rarer, gives ${oneIn(half.gaussian)}. `,
      note,
    ]),
    !!lasting &&
      !!fading &&
      paragraph(
        'If dependence lasts into the far tail, which has a probability of about ' +
          `${formatPercent(lasting.weight)}, the chance for at least ${half.atLeast} is ` +
          `${withInterval(lasting, level)}. If it fades, it is ${withInterval(fading, level)}.`,
      ),
  ];
}

function inClimate({ climate }: ReturnLevels): string {
  if (!climate) return '';
  return climate.year === null
    ? ` at a covariate of ${formatNumber(climate.covariateValue, 6)}`
    : ` in the climate of ${climate.year}`;
}

export function riskSection({ result, curve, levels, lasting }: Evidence): Content {
  const period = formatNumber(levels.returnPeriod, 6);
  const passes = `${result.data.tail === 'lower' ? 'falls below' : 'exceeds'} its ${period}-year level`;
  const digits = digitsFor(levels.stations.map(({ estimate }) => estimate));
  const rows = levels.stations.map(({ estimate, lower, upper, predictive, years }, station) => [
    stationName(result, station),
    formatNumber(estimate, digits),
    formatRange(lower, upper, digits),
    formatNumber(predictive, digits),
    years,
  ]);
  // The report shows no chances by model, and says in its own words what the models assume.
  const assumed = assumedTail(lasting);
  const curveWarnings = noticesOf(curve ?? {})
    .filter(({ code }) => code !== 'rare-models' && code !== `assumes-${assumed}-dependence`)
    .map(({ message }) => message);
  return [
    curve && curveSentences(curve, passes),
    assumed && tailParagraph(lasting),
    markup`<div class="beside">${[
      curve &&
        figure('exceedance', exceedanceFigure(curve), 'Averaged over the models and their parameters.'),
      figure(
        'return-levels',
        returnLevelFigure(result, levels),
        `From each station's GEV fit${inClimate(levels)}, by quartile. See the intervals before comparing two stations.`,
      ),
    ]}</div>`,
    list(
      [...new Set([...curveWarnings, ...levels.warnings])].filter((text) => !result.warnings.includes(text)),
      'notes',
    ),
    folded(
      'Return levels with their intervals',
      table(
        [
          'Station',
          withUnit('Level', levels.unit),
          `${formatLevel(levels.level)} interval`,
          'Predictive level',
          'Years',
        ],
        rows,
      ),
    ),
  ];
}
