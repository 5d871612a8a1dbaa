import { arrow, dot, line, ruleX, ruleY, text } from '@observablehq/plot';
import { thin } from '../../numeric/spacing';
import type { FitChecks, PairCheck, PredictiveCheck } from '../../selection/checks/types';
import type { SelectionResult } from '../../selection/result';
import { checkChoice } from '../../validation/checks';
import { InputError } from '../../validation/errors';
import { GREY, INK, PALE, STRONGER, WEAKER } from '../colours';
import { checkFigureOptions, toSvg, type Figure, type FigureOptions } from '../figure';
import { formatLevel, formatNumber, shorten, stationName } from '../format';
import { checkChecks } from '../inputs';
import { dotRadius, drawMap, stationDots, stationLabels } from '../map';
import { CHARACTER_WIDTH, drawPanel, MOST_POINTS, type Panel } from '../panel';

/** The options of {@link plotPredictive}. */
export interface PredictiveFigureOptions extends FigureOptions {
  /** Which predictive distribution to show. Defaults to `'posterior'`. */
  distribution?: 'posterior' | 'prior';
}

type Measure = 'madogram' | 'kendallTau';

const NAMES = { madogram: 'F-madogram', kendallTau: "Kendall's tau" };
const MEASURES = ['madogram', 'kendallTau'] as const;
const SIDES = [
  { side: 'weaker', colour: WEAKER, dash: undefined },
  { side: 'stronger', colour: STRONGER, dash: '4,3' },
] as const;

const MOST_NAMED = 12;

function scatterPanel({ pairs }: PredictiveCheck, measure: Measure): Panel {
  const all = pairs.map((pair) => pair[measure]);
  const outside = all.filter(({ outlying }) => outlying);
  const shown = [
    ...thin(
      all.filter(({ outlying }) => !outlying),
      MOST_POINTS,
    ),
    ...thin(outside, MOST_POINTS),
  ];
  const caution = `${formatNumber(shown.length, 9)} drawn`;
  const means = shown.map(({ mean }) => mean);
  const radius = shown.length > 300 ? 1.3 : 2;
  const points = (side: string | null, fill: string, r: number): ReturnType<typeof dot> =>
    dot(
      shown.filter(({ outlying }) => outlying === side),
      { x: 'mean', y: 'observed', r, fill, fillOpacity: side ? 1 : 0.55 },
    );
  return drawPanel(
    `${NAMES[measure]}: ${formatNumber(outside.length, 9)} of ${formatNumber(all.length, 9)} pairs outside`,
    {
      x: { label: 'Predictive mean', ticks: 5, inset: 6 },
      y: { label: 'Observed', ticks: 5, inset: 4 },
      marks: [
        ruleX(shown, {
          x: 'mean',
          y1: 'lower',
          y2: 'upper',
          stroke: PALE,
          strokeOpacity: 0.7,
          strokeWidth: 2,
        }),
        line(
          [Math.min(...means), Math.max(...means)].map((end) => [end, end]),
          { stroke: GREY, strokeWidth: 1 },
        ),
        points(null, INK, radius),
        shown.length < all.length ? text([caution], { frameAnchor: 'top-right', dy: -19 }) : null,
        SIDES.map(({ side, colour }) => points(side, colour, radius + 0.8)),
      ],
    },
  );
}

function outlierMap(
  result: SelectionResult,
  { pairs }: PredictiveCheck,
  measure: Measure,
  flagged: number[],
): Panel {
  const end = (station: 0 | 1, axis: number) => (pair: PairCheck) =>
    result.planarSites[pair.sites[station]][axis];
  const outlying = thin(
    pairs.filter((pair) => pair[measure].outlying),
    MOST_POINTS,
  );
  // Arcs, since a straight line would seem to join the stations that it passes through.
  const links = SIDES.map(({ side, colour, dash }) =>
    arrow(
      outlying.filter((pair) => pair[measure].outlying === side),
      {
        x1: end(0, 0),
        y1: end(0, 1),
        x2: end(1, 0),
        y2: end(1, 1),
        bend: 15,
        headLength: 0,
        stroke: colour,
        strokeDasharray: dash,
        strokeWidth: outlying.length > 60 ? 0.7 : 1.3,
        strokeOpacity: outlying.length > 60 ? 0.5 : 0.9,
      },
    ),
  );
  const title = `${NAMES[measure]}: ${outlying.length > 0 ? 'the pairs outside' : 'no pair is outside'}`;
  const ends = [...new Set(outlying.flatMap(({ sites }) => sites))];
  const named = flagged.length > 0 || ends.length > MOST_NAMED ? flagged.slice(0, MOST_NAMED / 2) : ends;
  return drawMap(result, title, [
    stationDots(result, PALE),
    links,
    dot(
      ends.map((station) => result.planarSites[station]),
      { r: 0.6 * dotRadius(result), fill: INK, title: ends.map((station) => stationName(result, station)) },
    ),
    dot(
      flagged.map((station) => result.planarSites[station]),
      { r: 6, stroke: INK, strokeWidth: 1.2 },
    ),
    stationLabels(result, named, flagged.length > 0),
  ]);
}

export function predictiveFigure(
  result: SelectionResult,
  checks: FitChecks,
  distribution: 'posterior' | 'prior',
): Figure {
  const check = checks[distribution];
  if (!check) throw new InputError('checks has no prior predictive distribution; its warnings say why.');
  const flagged =
    distribution === 'prior'
      ? []
      : checks.stations.filter((misfit) => misfit.flagged).map(({ station }) => station);
  const hasOutliers = check.outlyingShare.madogram + check.outlyingShare.kendallTau > 0;
  return {
    name: `Pairs of stations against their ${distribution} predictive distributions`,
    panels: [
      ...MEASURES.map((measure) => scatterPanel(check, measure)),
      ...(hasOutliers ? MEASURES.map((measure) => outlierMap(result, check, measure, flagged)) : []),
    ],
    legend: [
      {
        label: `${formatLevel(checks.level)} ${distribution} predictive interval`,
        colour: GREY,
        shape: 'band',
      },
      { label: 'Predictive mean', colour: GREY, shape: 'line' },
      { label: 'Less dependent than the interval', colour: WEAKER, shape: 'line' },
      { label: 'More dependent', colour: STRONGER, shape: 'dashed' },
      ...(hasOutliers && flagged.length > 0
        ? [{ label: 'Flagged station', colour: INK, shape: 'ring' as const }]
        : []),
    ],
    columns: 2,
  };
}

const WORST_SHOWN = 12;

export function misfitFigure(result: SelectionResult, checks: FitChecks): Figure {
  const worst = checks.stations.slice(0, WORST_SHOWN);
  const ids = worst.map(({ id }) => id);
  const reach = Math.max(4, 1.08 * Math.abs(worst[0].score));
  const colours = worst.map(({ flagged, score }) => (flagged ? (score < 0 ? WEAKER : STRONGER) : GREY));
  const title = worst.map(({ station }) => stationName(result, station));
  const panel = drawPanel('', {
    height: 62 + 19 * worst.length,
    marginLeft: Math.ceil(
      16 + (CHARACTER_WIDTH + 1) * Math.min(14, Math.max(...ids.map(({ length }) => length))),
    ),
    marginRight: 50,
    color: { type: 'identity' },
    x: { domain: [-reach, reach], ticks: 5, label: 'Dependence on neighbours (score)' },
    y: { type: 'point', domain: ids, label: null, tickSize: 0, tickFormat: (id: string) => shorten(id, 14) },
    marks: [
      ruleX([0], { stroke: PALE }),
      ruleY(worst, { y: 'id', x1: 0, x2: 'score', stroke: colours, strokeWidth: 2 }),
      dot(worst, { y: 'id', x: 'score', fill: colours, r: 4, title }),
      text(['p-value'], { frameAnchor: 'top-right', dx: 46, dy: -12 }),
      text(worst, {
        y: 'id',
        text: ({ pValue }) => (pValue < 0.001 ? '< 0.001' : pValue.toFixed(3)),
        frameAnchor: 'right',
        dx: 46,
      }),
    ],
  });
  return { name: 'The stations that fit worst', panels: [panel], legend: [] };
}

/**
 * Each pair's observed F-madogram and Kendall's tau against its predictive mean and interval (at most 1,000 pairs
 * inside and 1,000 outside are drawn), and maps of the pairs outside their intervals, if there are any.
 *
 * @throws {@link InputError} if `checks` is not from `checkFit` of this result, or an option is unusable.
 * @example
 * ```ts
 * import type { FitChecks, SelectionResult } from 'maxstable';
 * import { plotPredictive } from 'maxstable/plot';
 *
 * declare const result: SelectionResult, checks: FitChecks;
 * const svg = plotPredictive(result, checks, { distribution: 'prior' });
 * ```
 */
export function plotPredictive(
  result: SelectionResult,
  checks: FitChecks,
  options: PredictiveFigureOptions = {},
): string {
  checkChecks(result, checks);
  checkFigureOptions(options, ['distribution']);
  const distribution = checkChoice('distribution', options.distribution ?? 'posterior', [
    'posterior',
    'prior',
  ] as const);
  return toSvg(predictiveFigure(result, checks, distribution), options);
}

/**
 * The 12 stations that fit worst, with their scores and family-wise p-values. Flagged stations are in colour.
 *
 * @throws {@link InputError} if `checks` is not from `checkFit` of this result, or an option is unusable.
 * @example
 * ```ts
 * import type { FitChecks, SelectionResult } from 'maxstable';
 * import { plotStationMisfit } from 'maxstable/plot';
 *
 * declare const result: SelectionResult, checks: FitChecks;
 * const svg = plotStationMisfit(result, checks);
 * ```
 */
export function plotStationMisfit(
  result: SelectionResult,
  checks: FitChecks,
  options: FigureOptions = {},
): string {
  checkChecks(result, checks);
  checkFigureOptions(options);
  return toSvg(misfitFigure(result, checks), options);
}
