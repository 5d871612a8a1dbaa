// The pictures of docs/concepts.md.
import {
  contour,
  dot,
  frame,
  identity,
  line,
  rect,
  rectY,
  binX,
  ruleX,
  ruleY,
  text,
} from '@observablehq/plot';
import { brownResnick, createRandom, kendallTau, simulate } from '../../src';
import { indices, mean } from '../../src/numeric/sample';
import { GREY, INK, PALE, RARITIES, STRONGER, WEAKER } from '../../src/plot/colours';
import { toSvg, type Key } from '../../src/plot/figure';
import { drawPanel, type Panel } from '../../src/plot/panel';

const BLUE = '#0072b2';
const SMALL = { width: 240, height: 240 };

const picture = (name: string, panels: Panel[], legend: Key[] = []): string =>
  toSvg({ name, panels, legend }, {});
const returnPeriodOf = (frechet: number): number => -1 / Math.expm1(-1 / frechet);
const twoSites = (distance: number): number[][] => [
  [0, 0],
  [distance, 0],
];
const periodAxis = (label: string) => ({
  type: 'log' as const,
  label,
  ticks: [1, 10, 100, 1000],
  tickFormat: ',d',
});

function jointExtremes(): string {
  const [years, rare] = [500, 20];
  const cases = { 'Far apart': 100, Nearer: 1, Neighbours: 0.1 };
  const panels = Object.entries(cases).map(([title, distance]) => {
    const values = simulate(brownResnick, { range: 1, smooth: 1 }, twoSites(distance), { years, seed: 3 });
    const periods = values.map((year) => year.map(returnPeriodOf));
    const isJoint = (year: number[]): boolean => Math.min(...year) > rare;
    const joint = periods.filter(isJoint);
    const domain = [1, Math.max(1500, ...periods.flat())];
    return drawPanel(`${title}: both in ${joint.length} year${joint.length === 1 ? '' : 's'}`, {
      ...SMALL,
      x: { ...periodAxis('Return period at one station'), domain },
      y: { ...periodAxis('At the other'), domain },
      marks: [
        frame({ stroke: PALE }),
        ruleX([rare], { stroke: GREY, strokeDasharray: '4,3' }),
        ruleY([rare], { stroke: GREY, strokeDasharray: '4,3' }),
        dot(
          periods.filter((year) => !isJoint(year)),
          { r: 1.4, fill: INK, fillOpacity: 0.5 },
        ),
        dot(joint, { r: 2.4, fill: WEAKER }),
      ],
    });
  });
  return picture('Yearly maxima of three pairs of stations', panels, [
    { label: `One of ${years} years`, colour: GREY, shape: 'dot' },
    { label: `The ${rare}-year level`, colour: GREY, shape: 'dashed' },
    { label: 'Both stations pass it', colour: WEAKER, shape: 'dot' },
  ]);
}

/** Smith's model on a line: bell-shaped storms whose strengths are the points of a Poisson process. */
function storms(): string {
  const random = createRandom(8);
  const places = indices(101).map((step) => step / 10);
  let arrival = 0;
  const profiles = indices(25).map(() => {
    const [strength, centre] = [1 / (arrival += random.exponential()), 10 * random()];
    return places.map((place) => [place, strength * Math.exp(-(((place - centre) / 1.1) ** 2))]);
  });
  const maximum = places.map((place, index) => [
    place,
    Math.max(...profiles.map((storm) => storm[index][1])),
  ]);
  const top = Math.max(...maximum.map(([, value]) => value));
  const panel = drawPanel('', {
    width: 620,
    height: 210,
    marginLeft: 14,
    x: { label: 'Place along a line', ticks: [] },
    y: { label: 'Intensity', ticks: [] },
    marks: [
      profiles.map((storm) =>
        line(
          storm.filter(([, value]) => value > top / 300),
          { stroke: GREY, strokeWidth: 0.8 },
        ),
      ),
      line(maximum, { stroke: BLUE, strokeWidth: 3 }),
      ruleY([0]),
    ],
  });
  return picture(
    "A year's storms and their maximum",
    [panel],
    [
      { label: 'One storm', colour: GREY, shape: 'line' },
      { label: "The year's maximum", colour: BLUE, shape: 'line' },
    ],
  );
}

/** Both curves are exact: Brown-Resnick, and its inverted form with the same chance at five years. */
function lastingAndFading(): string {
  const [coefficient, matchedAt, record] = [1.5, 5, 30];
  const lasting = (period: number): number => (2 / period - 1 + (1 - 1 / period) ** coefficient) * period;
  const fading = (period: number): number => period ** (Math.log(lasting(matchedAt)) / Math.log(matchedAt));
  const periods = indices(61).map((step) => 2 * 500 ** (step / 60));
  const curve = (chance: (period: number) => number): number[][] =>
    periods.map((period) => [period, chance(period)]);
  const panel = drawPanel('', {
    width: 520,
    height: 260,
    x: { ...periodAxis('Return period of the level (years)'), ticks: [2, 10, 30, 100, 300, 1000] },
    y: { domain: [0, 1], label: 'Chance that the second station passes it, if the first does', ticks: 5 },
    marks: [
      rect([0], { x1: 2, x2: record, y1: 0, y2: 1, fill: PALE, fillOpacity: 0.4 }),
      text([[Math.sqrt(2 * record), 0.94]], { text: [`What ${record} years can show`] }),
      line(curve(lasting), { stroke: STRONGER, strokeWidth: 2.5 }),
      line(curve(fading), { stroke: WEAKER, strokeWidth: 2.5 }),
      line(
        curve((period) => 1 / period),
        { stroke: GREY, strokeDasharray: '4,3' },
      ),
      ruleY([0]),
    ],
  });
  return picture(
    'Lasting and fading dependence',
    [panel],
    [
      { label: 'Dependence lasts', colour: STRONGER, shape: 'line' },
      { label: 'Dependence fades', colour: WEAKER, shape: 'line' },
      { label: 'Independence', colour: GREY, shape: 'dashed' },
    ],
  );
}

function parameters(): string {
  const side = 26;
  const sites = indices(side * side).map((cell) => [cell % side, Math.floor(cell / side)]);
  const cases = {
    'smooth 1.7': { range: 8, smooth: 1.7 },
    'smooth 0.7': { range: 8, smooth: 0.7 },
    'smooth 1.7, angle 30°, ratio 0.3': { range: 14, smooth: 1.7, angle: Math.PI / 6, ratio: 0.3 },
  };
  const panels = Object.entries(cases).map(([title, params]) => {
    const [year] = simulate(brownResnick, params, sites, { years: 1, seed: 2 });
    // Ranks, so that each panel uses all its colours.
    const shares = year.map((value) => year.filter((other) => other < value).length / year.length);
    const thresholds = [0, 0.3, 0.55, 0.75, 0.9];
    return drawPanel(title, {
      ...SMALL,
      ...{ marginTop: 2, marginRight: 2, marginBottom: 2, marginLeft: 2 },
      axis: null,
      color: { type: 'threshold', domain: thresholds.slice(1), range: RARITIES.slice(1, 6) },
      marks: [contour(shares, { width: side, height: side, fill: identity, thresholds })],
    });
  });
  return picture('Three simulated maps of yearly maxima', panels, [
    { label: "The year's mildest places", colour: RARITIES[1], shape: 'square' },
    { label: 'Its most extreme', colour: RARITIES[5], shape: 'square' },
  ]);
}

/** Rejection ABC for one parameter, on one summary. */
function abc(): string {
  const random = createRandom(1);
  const sites = indices(8).map((step) => [step, 0]);
  const summarize = (range: number, seed: number): number => {
    const values = simulate(brownResnick, { range, smooth: 1 }, sites, { years: 30, seed });
    const station = (site: number): number[] => values.map((year) => year[site]);
    return mean(indices(sites.length - 1).map((site) => kendallTau(station(site), station(site + 1))));
  };
  const [observed, tolerance, domain] = [0.45, 0.04, [-1, 1]];
  const draws = indices(900).map((seed) => {
    const logRange = domain[0] + (domain[1] - domain[0]) * random();
    return [logRange, summarize(10 ** logRange, seed)];
  });
  const isKept = ([, summary]: number[]): boolean => Math.abs(summary - observed) < tolerance;
  const x = {
    domain,
    label: 'range, log scale',
    ticks: [-1, 0, 1],
    tickFormat: (power: number) => String(10 ** power),
  };
  const simulated = drawPanel('Simulate from the prior', {
    x,
    y: { label: 'Summary: mean rank correlation of neighbours', ticks: 5 },
    marks: [
      dot(
        draws.filter((draw) => !isKept(draw)),
        { r: 1.3, fill: GREY, fillOpacity: 0.6 },
      ),
      dot(draws.filter(isKept), { r: 1.8, fill: BLUE }),
      ruleY([observed], { stroke: WEAKER }),
    ],
  });
  const thresholds = indices(33).map((step) => domain[0] + step / 16);
  const kept = drawPanel('The kept draws are the posterior', {
    x,
    y: { label: 'Draws', ticks: 4 },
    marks: [
      rectY(draws.filter(isKept), { ...binX({ y: 'count' }, { x: '0', thresholds }), fill: BLUE }),
      ruleY([0]),
    ],
  });
  return picture(
    'Approximate Bayesian computation',
    [simulated, kept],
    [
      { label: 'The summary of the observed data', colour: WEAKER, shape: 'line' },
      { label: 'Kept', colour: BLUE, shape: 'dot' },
      { label: 'Rejected', colour: GREY, shape: 'dot' },
    ],
  );
}

/** SVG text by file name. */
export function conceptPictures(): Record<string, string> {
  return {
    'joint-extremes': jointExtremes(),
    storms: storms(),
    'lasting-and-fading': lastingAndFading(),
    parameters: parameters(),
    abc: abc(),
  };
}
