/*!
 * Coastlines and borders for maps: Natural Earth's at 1:50 million (public domain), as packaged in world-atlas. The
 * build copies them into this module, under this licence:
 *
 * Copyright 2013-2019 Michael Bostock
 *
 * Permission to use, copy, modify, and/or distribute this software for any purpose
 * with or without fee is hereby granted, provided that the above copyright notice
 * and this permission notice appear in all copies.
 *
 * THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH
 * REGARD TO THIS SOFTWARE INCLUDING ALL IMPLIED WARRANTIES OF MERCHANTABILITY AND
 * FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR ANY SPECIAL, DIRECT,
 * INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES WHATSOEVER RESULTING FROM LOSS
 * OF USE, DATA OR PROFITS, WHETHER IN AN ACTION OF CONTRACT, NEGLIGENCE OR OTHER
 * TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE USE OR PERFORMANCE OF
 * THIS SOFTWARE.
 */
import { mesh } from 'topojson-client';
import world from 'world-atlas/countries-50m.json';
import { type Projection, projectSites } from '../correlation/projection';
import { arcBetween } from '../io/text/places';

type Point = [number, number];

/** A rectangle of the projected plane, in kilometres. */
interface View {
  x: Point;
  y: Point;
  /** Pixels for a kilometre. */
  scale: number;
}

export type OutlineKind = 'coast' | 'border';

/** The lines are good to a few kilometres. On a closer map they would put stations in the sea. */
const MOST_PIXELS_PER_KILOMETRE = 6;
/** Points closer together than this many pixels add bytes and no detail. */
const LEAST_STEP = 1.2;
/** Degrees beyond the view within which a straight piece of border may start. */
const MARGIN = 5;
const KILOMETRES_IN_A_DEGREE = 111;

const decoded: Partial<Record<OutlineKind, Point[][]>> = {};

/** A line that belongs to one country alone is its coast. */
function worldLines(kind: OutlineKind): Point[][] {
  const countries = world.objects.countries as Parameters<typeof mesh>[1];
  return (decoded[kind] ??= mesh(
    world,
    countries,
    (first, second) => (first === second) === (kind === 'coast'),
  ).coordinates as Point[][]);
}

/** The part of a segment within the view (Liang and Barsky's method), if any. */
function clip(from: Point, to: Point, view: View): [Point, Point] | undefined {
  let [enter, leave] = [0, 1];
  for (const [axis, [least, most]] of [view.x, view.y].entries()) {
    const step = to[axis] - from[axis];
    if (step === 0 && (from[axis] < least || from[axis] > most)) return undefined;
    if (step === 0) continue;
    const ends = [(least - from[axis]) / step, (most - from[axis]) / step];
    [enter, leave] = [Math.max(enter, Math.min(...ends)), Math.min(leave, Math.max(...ends))];
  }
  const at = (share: number): Point => [
    from[0] + share * (to[0] - from[0]),
    from[1] + share * (to[1] - from[1]),
  ];
  return enter < leave ? [enter === 0 ? from : at(enter), leave === 1 ? to : at(leave)] : undefined;
}

function thin(line: Point[], { scale }: View): Point[] {
  let last = line[0];
  return line.filter((point, index) => {
    const isEnd = index === 0 || index === line.length - 1;
    const isKept = isEnd || scale * Math.hypot(point[0] - last[0], point[1] - last[1]) >= LEAST_STEP;
    if (isKept) last = point;
    return isKept;
  });
}

/** The coastlines or borders within a view, projected as the stations are. */
export function outlines(kind: OutlineKind, projection: Projection, view: View): Point[][] {
  if (view.scale > MOST_PIXELS_PER_KILOMETRE) return [];
  const corner = Math.hypot(...[view.x, view.y].map((ends) => Math.max(...ends.map(Math.abs))));
  const reach = Math.min(89, corner / KILOMETRES_IN_A_DEGREE + MARGIN);
  const centre: Point = [projection.longitude, projection.latitude];
  const isNear = (point: Point): boolean =>
    Math.abs(point[1] - centre[1]) < reach && arcBetween(point, centre) < reach;
  // The atlas cuts land that crosses the 180th meridian, and the cut is no coast.
  const isOnCut = ([longitude]: Point): boolean => Math.abs(longitude) > 179.99;

  const visible: Point[][] = [];
  for (const line of worldLines(kind)) {
    const near = [...line.keys()].filter((index) => isNear(line[index]));
    if (near.length < 2) continue;
    const { sites } = projectSites(
      near.map((index) => line[index]),
      { projection },
    );
    for (let at = 1; at < near.length; at++) {
      const isJoined =
        near[at] === near[at - 1] + 1 && !(isOnCut(line[near[at]]) && isOnCut(line[near[at - 1]]));
      const segment = isJoined ? clip(sites[at - 1], sites[at], view) : undefined;
      if (!segment) continue;
      const open = visible.at(-1);
      if (open?.at(-1) === segment[0]) open.push(segment[1]);
      else visible.push(segment);
    }
  }
  // An island smaller than a pixel or two thins to a dot.
  return visible
    .map((line) => thin(line, view))
    .filter((line) => line.length > 2 || String(line[0]) !== String(line[1]));
}
