import { dot, frame, line, text, type Markish } from '@observablehq/plot';
import { indices, quantile } from '../numeric/sample';
import type { SelectionResult } from '../selection/result';
import { GREY, INK, PALE, QUARTILES } from './colours';
import { withLegend } from './figure';
import { digitsFor, formatNumber, shorten, stationName, withUnit } from './format';
import { outlines } from './outlines';
import { CHARACTER_WIDTH, drawPanel, FONT_SIZE, MARGINS, PANEL_WIDTH, type Panel } from './panel';

/** The part of the plane that every map of a result shows, at one scale in both directions. */
export interface MapView {
  x: [number, number];
  y: [number, number];
  /** Pixels for a unit of distance. */
  scale: number;
}

const INNER_WIDTH = PANEL_WIDTH - MARGINS.marginLeft - MARGINS.marginRight;
const INNER_HEIGHT = { least: 130, most: 340 };
/** Pixels left clear around the outermost stations. */
const BORDER = 20;

export function mapView({ planarSites }: SelectionResult): MapView {
  const [x, y] = [0, 1].map((axis) => {
    const values = planarSites.map((site) => site[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { centre: (least + most) / 2, span: most - least };
  });
  const scale = Math.min((INNER_WIDTH - 2 * BORDER) / x.span, (INNER_HEIGHT.most - 2 * BORDER) / y.span);
  const height = Math.max(INNER_HEIGHT.least, Math.round(y.span * scale + 2 * BORDER));
  const around = (centre: number, pixels: number): [number, number] => [
    centre - pixels / scale / 2,
    centre + pixels / scale / 2,
  ];
  return { x: around(x.centre, INNER_WIDTH), y: around(y.centre, height), scale };
}

function axisLabels({ projection, data }: SelectionResult): [string, string] {
  if (!projection) return [withUnit('x', data.distanceUnit), withUnit('y', data.distanceUnit)];
  const degrees = (value: number, sides: string): string =>
    `${Math.abs(value).toFixed(1)}°${sides[Number(value < 0)]}`;
  return [
    `km east of ${degrees(projection.longitude, 'EW')}`,
    `km north of ${degrees(projection.latitude, 'NS')}`,
  ];
}

/** Coastlines, and dashed borders, each as one path with gaps in it. */
function outlineMarks({ projection }: SelectionResult, view: MapView, stroke: string): Markish[] {
  if (!projection) return [];
  return (['coast', 'border'] as const).flatMap((kind) => {
    const points = outlines(kind, projection, view).flatMap((piece) => [...piece, [NaN, NaN]]);
    const style = { stroke, strokeWidth: 0.7, strokeDasharray: kind === 'border' ? '3 2' : undefined };
    return points.length > 0 ? [line(points, { ...style, className: kind })] : [];
  });
}

/** `ground` lies under the coastlines and borders, and `marks` over them. */
export function drawMap(
  result: SelectionResult,
  title: string,
  marks: Markish[],
  ground: Markish[] = [],
): Panel {
  const view = mapView(result);
  const labels = axisLabels(result);
  const inner = Math.round((view.y[1] - view.y[0]) * view.scale);
  // Coordinates in metres are too long to write out.
  const tickFormat = (domain: number[]): string | undefined =>
    Math.max(...domain.map(Math.abs)) >= 1e5 ? '~s' : undefined;
  return drawPanel(title, {
    height: inner + MARGINS.marginTop + MARGINS.marginBottom,
    x: { domain: view.x, label: labels[0], ticks: 5, tickFormat: tickFormat(view.x) },
    y: { domain: view.y, label: labels[1], ticks: Math.ceil(inner / 60), tickFormat: tickFormat(view.y) },
    marks: [
      ...ground,
      ...outlineMarks(result, view, ground.length > 0 ? INK : GREY),
      ...marks,
      frame({ stroke: PALE }),
    ],
  });
}

export function dotRadius({ planarSites }: SelectionResult): number {
  return Math.max(1.5, Math.min(5.5, 32 / Math.sqrt(planarSites.length)));
}

export function stationDots(result: SelectionResult, fill = INK, r = 0.6 * dotRadius(result)): Markish {
  return dot(result.planarSites, { r, fill, title: (_, station: number) => stationName(result, station) });
}

type Box = [left: number, bottom: number, right: number, top: number];

/** A name is set this many pixels from its station, and must be farther from every other. */
const GAP = 5;

/**
 * Names beside stations, in the order given, each on the first side where it hides nothing. The rest go unnamed.
 * Names of ringed stations cannot be mistaken, and may cover other stations.
 */
export function stationLabels(
  result: SelectionResult,
  stations: readonly number[],
  areRinged = false,
): Markish[] {
  const { x, y, scale } = mapView(result);
  const pixels = result.planarSites.map((site) => [(site[0] - x[0]) * scale, (site[1] - y[0]) * scale]);
  const taken: Box[] = [];
  const around = ([across, up]: number[]): Box => [across - GAP, up - GAP, across + GAP, up + GAP];
  const isFree = ([left, bottom, right, top]: Box, station: number): boolean =>
    Math.min(left, bottom, INNER_WIDTH - right, (y[1] - y[0]) * scale - top) >= 0 &&
    [...taken, ...pixels.filter((_, other) => !areRinged && other !== station).map(around)].every(
      (box) => box[0] >= right || box[2] <= left || box[1] >= top || box[3] <= bottom,
    );

  return stations.flatMap((station) => {
    const label = shorten(result.data.ids[station], 14);
    const [halfWidth, halfHeight] = [(label.length * CHARACTER_WIDTH) / 2 + 1, FONT_SIZE / 2];
    const gap = areRinged ? GAP + 3 : GAP;
    const [aside, above] = [halfWidth + gap, halfHeight + gap];
    const sides = [
      [0, above],
      [aside, 0],
      [-aside, 0],
      [0, -above],
      [aside, above],
      [-aside, above],
      [aside, -above],
      [-aside, -above],
    ];
    for (const [dx, dy] of sides) {
      const [across, up] = [pixels[station][0] + dx, pixels[station][1] + dy];
      const box: Box = [across - halfWidth, up - halfHeight, across + halfWidth, up + halfHeight];
      if (!isFree(box, station)) continue;
      taken.push(box);
      const style = { fill: INK, stroke: '#fff', strokeWidth: areRinged ? 5 : 2.5, fontSize: 10 };
      return [text([result.planarSites[station]], { text: [label], dx, dy: -dy, ...style })];
    }
    return [];
  });
}

/** One value a station, coloured by its quartile. A station whose value is NaN is left off. */
export function quartileMap(result: SelectionResult, title: string, values: readonly number[]): Panel {
  const shown = indices(values.length).filter((station) => Number.isFinite(values[station]));
  const known = shown.map((station) => values[station]);
  const cuts = [0.25, 0.5, 0.75].map((share) => quantile(known, share));
  const groups = indices(4).map((group) =>
    shown.filter((station) => cuts.filter((cut) => values[station] > cut).length === group),
  );
  const digits = digitsFor(known);
  const dots = groups.map((stations, group) =>
    dot(stations, {
      x: (station: number) => result.planarSites[station][0],
      y: (station: number) => result.planarSites[station][1],
      title: (station: number) => `${stationName(result, station)}: ${formatNumber(values[station], digits)}`,
      r: dotRadius(result),
      fill: QUARTILES[group],
      stroke: INK,
      strokeWidth: dotRadius(result) / 9,
    }),
  );
  const keys = groups.flatMap((stations, group) => {
    if (stations.length === 0) return [];
    const own = stations.map((station) => values[station]);
    const ends = new Set([Math.min(...own), Math.max(...own)].map((value) => formatNumber(value, digits)));
    return [{ label: [...ends].join(' to '), colour: QUARTILES[group], shape: 'dot' as const }];
  });
  return withLegend(drawMap(result, title, dots), keys);
}
