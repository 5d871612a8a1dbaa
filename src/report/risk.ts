import type { JointExceedanceCurve } from '../predict/joint/exceedance';
import { exceedanceFigure, returnLevelFigure } from '../plot/figures/risk';
import { digitsFor, formatLevel, formatNumber, formatRange, stationName, withUnit } from '../plot/format';
import { markup, type Content } from '../plot/markup';
import { noticesOf } from '../validation/notices';
import type { Evidence } from './evidence';
import { figure, folded, list, paragraph, table } from './html';

function oneIn(chance: number): string {
  if (chance > 0.95) return 'nearly certain';
  return chance < 1e-6 ? 'under 1 in a million' : `1 in ${formatNumber(1 / chance, 2)}`;
}

function curveSentences({ points, level, note }: JointExceedanceCurve, passes: string): Content {
  const half = points[Math.ceil(points.length / 2) - 1];
  const describe = ({ probability, lower, upper, independence }: typeof half): string =>
    `${oneIn(probability)} (${formatLevel(level)} interval: ${oneIn(lower)} to ${oneIn(upper)}; if independent, ${oneIn(independence)})`;
  return paragraph([
    `The yearly chance that at least one station ${passes} is ${describe(points[0])}. `,
    half.reliable && `For at least ${half.atLeast} of the ${points.length} it is ${describe(half)}. `,
    note,
  ]);
}

export function riskSection({ result, curve, levels }: Evidence): Content {
  const period = formatNumber(levels.returnPeriod, 6);
  const passes = `${result.data.tail === 'lower' ? 'falls below' : 'exceeds'} its ${period}-year level`;
  const digits = digitsFor(levels.stations.map(({ estimate }) => estimate));
  const rows = levels.stations.map(({ estimate, lower, upper, years }, station) => [
    stationName(result, station),
    formatNumber(estimate, digits),
    formatRange(lower, upper, digits),
    years,
  ]);
  // The report shows no chances by model.
  const curveWarnings = noticesOf(curve ?? {})
    .filter(({ code }) => code !== 'rare-models')
    .map(({ message }) => message);
  return [
    curve && curveSentences(curve, passes),
    markup`<div class="beside">${[
      curve &&
        figure('exceedance', exceedanceFigure(curve), 'Averaged over the models and their parameters.'),
      figure(
        'return-levels',
        returnLevelFigure(result, levels),
        "From each station's own GEV fit, by quartile. See the intervals before comparing two stations.",
      ),
    ]}</div>`,
    list([...curveWarnings, ...levels.warnings], 'notes'),
    folded(
      'Return levels with their intervals',
      table(
        ['Station', withUnit('Level', levels.unit), `${formatLevel(levels.level)} interval`, 'Years'],
        rows,
      ),
    ),
  ];
}
