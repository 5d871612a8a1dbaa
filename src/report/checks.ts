// The sections on the fit of the dependence models and of the margins.
import { indices } from '../numeric/sample';
import type { FitChecks } from '../selection/checks/types';
import { describePValue } from '../selection/checks/warnings';
import { levelwiseFigure } from '../plot/figures/levelwise';
import { misfitFigure, predictiveFigure } from '../plot/figures/predictive';
import { quantilesFigure } from '../plot/figures/quantiles';
import { marginsFigure, stationsFigure } from '../plot/figures/stations';
import { formatLevel, formatNumber, formatPercent } from '../plot/format';
import type { Content } from '../plot/markup';
import type { Evidence } from './evidence';
import { figure, folded, paragraph, subheading, table } from './html';

/** A larger network shows the quantile plots of its worst fits, and folds the next ones away. */
const QUANTILE_PLOTS = { all: 24, worst: 12, most: 120 };

function overallPart({ overall }: FitChecks): Content {
  const rows = overall.features.map(({ name, score, pValue }) => [
    name,
    score.toFixed(1).replace('-', '−'),
    describePValue(pValue),
  ]);
  return [
    paragraph(
      `${overall.flagged ? 'The network as a whole is' : 'No feature of the whole network is'} ` +
        `out of line with the fitted models (${describePValue(overall.pValue)}).`,
    ),
    folded('The features compared', table(['Feature', 'Score (SD)', 'Allowing for all'], rows)),
  ];
}

export function checkSection({ result, checks }: Evidence): Content {
  if (!checks) return false;
  const expected = formatPercent(1 - checks.level);
  const caption = (source: string): string =>
    `Each pair of stations beside ${formatNumber(checks.draws, 9)} ` +
    `data sets simulated from the ${source}, averaged over models.`;
  return [
    overallPart(checks),
    checks.levelwise && [
      subheading('Towards the extremes'),
      figure(
        'levelwise',
        levelwiseFigure(result, checks),
        'How dependent two stations are at each level, ' +
          'from mild years on the left to extreme ones on the right. ' +
          'Points that climb above the band on the right mean that the models overstate joint risk.',
      ),
    ],
    subheading('Stations'),
    figure(
      'misfit',
      misfitFigure(result, checks),
      'The stations that fit worst. A negative score means less dependence on the nearest ' +
        'neighbours than the models give, relative to the rest of the network. The p-values ' +
        `allow for the number of stations, and a station is flagged, in colour, at ${expected}.`,
    ),
    subheading('Pairs'),
    figure(
      'posterior-predictive',
      predictiveFigure(result, checks, 'posterior'),
      `${caption('posterior')} Up to about ${expected} fall outside by chance; ` +
        'many that meet at one station point to that station.',
    ),
    checks.prior &&
      folded(
        'The same under the priors',
        figure(
          'prior-predictive',
          predictiveFigure(result, checks, 'prior'),
          `${caption('priors')} If most fall outside, the priors do not suit the data.`,
        ),
      ),
  ];
}

export function stationSection({ result, marginTests }: Evidence): Content {
  const { margins, level } = marginTests;
  const count = margins.length;
  const isLarge = count > QUANTILE_PLOTS.all;
  const order = indices(count).sort((a, b) => (isLarge ? margins[a].pValue - margins[b].pValue : 0));
  const shown = isLarge ? order.slice(0, QUANTILE_PLOTS.worst) : order;
  const rest = order.slice(shown.length, QUANTILE_PLOTS.most);
  const poor = margins.filter(({ pValue }) => pValue <= 1 - level).length;
  const isLower = result.data.tail === 'lower';
  return [
    figure('stations', stationsFigure(result), 'The stations, with their ids where there is room.'),
    figure('margins', marginsFigure(result), [
      "Each station's generalised extreme-value (GEV) fit, by quartile.",
      isLower && " The fits are to the negated minima; the location is given in the data's own sign.",
    ]),
    figure('quantiles', quantilesFigure(result, marginTests, shown), [
      `${isLarge ? `The ${shown.length} worst fits` : 'Each fit'} on the Gumbel scale, ` +
        'with bootstrap Kolmogorov-Smirnov p-values. ',
      `Of ${count} stations, ${poor} ${poor === 1 ? 'fails' : 'fail'} at ${formatLevel(1 - level)}, ` +
        `where chance alone gives ${formatNumber(count * (1 - level), 2)}.`,
      result.settings.margins === 'ranks' &&
        ' The choice of model rests on ranks, so these fits affect only CLIC, the pairwise fits and return levels.',
    ]),
    rest.length > 0 &&
      folded(
        `The next ${rest.length} stations`,
        figure('quantiles-rest', quantilesFigure(result, marginTests, rest), 'In rising order of p-value.'),
      ),
  ];
}
