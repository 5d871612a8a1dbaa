/*
 * The GEVs that one record leaves plausible: the posterior under the prior 1 / scale, flat in location and shape. At a
 * known shape its intervals and predictions have exactly their stated odds, whatever the length of the record.
 *
 * Write -log F(x) = rate h(x), with h(x) = (1 + shape (x - centre) / width)^(-1 / shape) and the record's mean as the
 * centre. Given shape and width, rate H is a Gamma(n) variable, H being the sum of h over the n values. That leaves
 *
 *   p(shape, width) ~ (width H)^-n prod h^(1 + shape),
 *
 * which is tabulated: a row for each of a few shapes, and along it the width at fixed normal scores.
 */
import { normalCdf } from '../numeric/normal';
import { indices, mean, standardDeviation, sum } from '../numeric/sample';
import { fromGumbel, type GevParams } from './gev';

/** The shapes that a table spans. */
export interface ShapeRange {
  least: number;
  most: number;
}

export interface StationPosterior {
  /** The log-likelihood of each of `tabulatedShapes`, with location and scale integrated out. */
  evidence: number[];
  /** The GEV of this shape whose width and height lie at these standard normal scores. */
  at(shape: number, widthScore: number, heightScore: number): GevParams;
}

const ROWS = 17;
const SCORES = { most: 4, step: 0.5 };
const SCORE_LEVELS = indices(1 + (2 * SCORES.most) / SCORES.step).map((step) =>
  normalCdf(step * SCORES.step - SCORES.most),
);
/** A row is followed until its log density has fallen by this much. */
const DEPTH = 10;
/** Of the log of the width's excess, in standard deviations of the record. Ties can put the mode at 0. */
const LEAST_LOG_EXCESS = -25;

function tabulatedShapes({ least, most }: ShapeRange): number[] {
  return indices(ROWS).map((row) => least + ((most - least) * row) / (ROWS - 1));
}

/** The likelihood is unbounded below -1, and a GEV above 1 has no mean. A fit near that gets room beyond it. */
export function shapeRange(estimate: number, reach: number): ShapeRange {
  return {
    least: Math.max(-1, estimate - reach),
    most: Math.min(Math.max(1, estimate + 0.6), estimate + reach),
  };
}

interface Node {
  /** The log of the width's excess over the least that holds every value. */
  at: number;
  logDensity: number;
  logWidth: number;
  logTotal: number;
}

function nodesOf(sorted: Float64Array, shape: number): (at: number) => Node {
  const count = sorted.length;
  const least = -shape * sorted[shape > 0 ? 0 : count - 1];
  return (at) => {
    const width = least + Math.exp(at);
    let [total, gumbels] = [0, 0];
    for (let index = 0; index < count; index++) {
      const standard = sorted[index] / width;
      const gumbel = Math.abs(shape) < 1e-9 ? standard : Math.log1p(shape * standard) / shape;
      total += Math.exp(-gumbel);
      gumbels += gumbel;
    }
    const [logWidth, logTotal] = [Math.log(width), Math.log(total)];
    const logDensity = at - count * (logWidth + logTotal) - (1 + shape) * gumbels;
    return { at, logDensity: logDensity > -Infinity ? logDensity : -Infinity, logWidth, logTotal };
  };
}

/** A node near the mode, and the density's standard deviation there, by parabolas through three nodes. */
function findMode(
  nodeAt: (at: number) => Node,
  start: number,
  guess: number,
): { mode: Node; spread: number } {
  let [mode, spread] = [nodeAt(start), guess];
  for (let iteration = 0; iteration < 60 && mode.at > LEAST_LOG_EXCESS; iteration++) {
    const step = spread / 2;
    const [below, above] = [nodeAt(mode.at - step).logDensity, nodeAt(mode.at + step).logDensity];
    const bend = 2 * mode.logDensity - below - above;
    const isConcave = bend > 0 && bend < Infinity;
    const move = isConcave ? (step * (above - below)) / (2 * bend) : below > above ? -1 : 1;
    if (isConcave) spread = Math.max(guess / 4, Math.min(1.5, step / Math.sqrt(bend)));
    if (isConcave && Math.abs(move) < spread / 2) break;
    mode = nodeAt(mode.at + Math.max(-1, Math.min(1, move)));
  }
  return { mode, spread };
}

/** Where a density whose log is linear between points reaches each of the rising `levels`, in fractional indices. */
function invert(positions: number[], logDensities: number[], levels: readonly number[]): number[] {
  const top = Math.max(...logDensities);
  const rises = positions.slice(1).map((_, cell) => logDensities[cell + 1] - logDensities[cell] || 1e-9);
  const masses = rises.map(
    (rise, cell) =>
      ((positions[cell + 1] - positions[cell]) * Math.exp(logDensities[cell] - top) * Math.expm1(rise)) /
      rise,
  );
  const total = sum(masses);
  let [cell, before] = [0, 0];
  return levels.map((level) => {
    while (cell < masses.length - 1 && before + masses[cell] < level * total) before += masses[cell++];
    const share = Math.min(1, (level * total - before) / masses[cell]);
    return cell + Math.min(1, Math.log1p(share * Math.expm1(rises[cell])) / rises[cell]);
  });
}

function interpolate(values: ArrayLike<number>, position: number): number {
  const below = Math.max(0, Math.min(values.length - 2, Math.floor(position)));
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}

interface Row {
  mode: number;
  evidence: number;
  /** At each of `SCORE_LEVELS`. */
  logWidths: number[];
  logTotals: number[];
}

function tabulateRow(sorted: Float64Array, shape: number, start: number): Row {
  const nodeAt = nodesOf(sorted, shape);
  const { mode, spread } = findMode(nodeAt, start, 1.5 / Math.sqrt(sorted.length));
  const step = 0.6 * spread;
  const floor = mode.logDensity - DEPTH;
  function walk(side: number): Node[] {
    const nodes = [];
    for (let node = mode; node.logDensity > floor && nodes.length < 40;) {
      node = nodeAt(node.at + side * step);
      if (node.logDensity > -Infinity) nodes.push(node);
    }
    return nodes;
  }
  const nodes = [...walk(-1).reverse(), mode, ...walk(1)];
  const [positions, logDensities, logWidths, logTotals] = (
    ['at', 'logDensity', 'logWidth', 'logTotal'] as const
  ).map((name) => nodes.map((node) => node[name]));
  const places = invert(positions, logDensities, SCORE_LEVELS);
  const top = Math.max(...logDensities);
  return {
    mode: mode.at,
    evidence: top + Math.log(step * sum(logDensities.map((value) => Math.exp(value - top)))),
    logWidths: places.map((place) => interpolate(logWidths, place)),
    logTotals: places.map((place) => interpolate(logTotals, place)),
  };
}

/** `series` has the extreme end upwards, and `NaN` for missing. */
export function stationPosterior(series: Float64Array, range: ShapeRange): StationPosterior {
  const present = series.filter((value) => !Number.isNaN(value));
  const [count, centre, unit] = [present.length, mean(present), standardDeviation(present)];
  const sorted = present.map((value) => (value - centre) / unit).sort();
  let start = -1;
  const rows = tabulatedShapes(range).map((shape) => {
    const row = tabulateRow(sorted, shape, start);
    start = Math.max(-5, row.mode);
    return row;
  });
  return {
    evidence: rows.map(({ evidence }) => evidence),
    at(shape, widthScore, heightScore) {
      const position = ((ROWS - 1) * (shape - range.least)) / (range.most - range.least);
      const row = Math.max(0, Math.min(ROWS - 2, Math.floor(position)));
      const place = (widthScore + SCORES.most) / SCORES.step;
      const between = (below: number[], above: number[]): number =>
        (row + 1 - position) * interpolate(below, place) + (position - row) * interpolate(above, place);
      const width = unit * Math.exp(between(rows[row].logWidths, rows[row + 1].logWidths));
      // Wilson and Hilferty's quantile of the gamma distribution.
      const cubeRoot = Math.max(0.01, 1 - 1 / (9 * count) + heightScore / (3 * Math.sqrt(count)));
      const logRate = Math.log(count * cubeRoot ** 3) - between(rows[row].logTotals, rows[row + 1].logTotals);
      return {
        location: fromGumbel(logRate, { location: centre, scale: width, shape }),
        scale: width * Math.exp(shape * logRate),
        shape,
      };
    },
  };
}

/** The distribution of a shape. */
export interface ShapePosterior {
  /** The shape at a standard normal score. */
  at(score: number): number;
  /** The signed root of the likelihood ratio: about standard normal if this is the true shape, and positive if the record favours a larger. */
  signedRoot(shape: number): number;
}

/** Points between two rows of the table. */
const REFINEMENT = 8;

/** From the evidence at the tabulated shapes, joined by cubics. */
export function shapePosterior(evidence: readonly number[], { least, most }: ShapeRange): ShapePosterior {
  const last = (ROWS - 1) * REFINEMENT;
  const fine = indices(last + 1).map((point) => {
    const first = Math.max(0, Math.min(ROWS - 4, Math.floor(point / REFINEMENT) - 1));
    const t = point / REFINEMENT - first;
    const [a, b, c, d] = evidence.slice(first, first + 4);
    return a + t * (b - a + ((t - 1) / 2) * (c - 2 * b + a + ((t - 2) / 3) * (d - 3 * c + 3 * b - a)));
  });
  const top = Math.max(...fine);
  const bounded = fine.map((value) => Math.max(value, top - 500));
  const places = invert(indices(last + 1), bounded, SCORE_LEVELS);
  return {
    at(score) {
      const place = interpolate(places, (score + SCORES.most) / SCORES.step);
      return least + (most - least) * Math.max(0, Math.min(1, place / last));
    },
    signedRoot(shape) {
      const place = (last * (shape - least)) / (most - least);
      return (
        Math.sign(fine.indexOf(top) - place) * Math.sqrt(2 * Math.max(0, top - interpolate(fine, place)))
      );
    },
  };
}
