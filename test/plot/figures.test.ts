import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { beforeAll, describe, expect, it } from 'vitest';
import { returnLevels } from '../../src';
import { galleryInputs, withTrend } from '../../scripts/pictures/gallery';
import * as plot from '../../src/plot';
import { columnOf, expectClose } from '../support/spatial';
import { everyFigure, HOSTILE, irishResult, study } from './cases';

const result = irishResult();
const select = (svg, selector): any[] => [
  ...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll(selector),
];
const centre = (circle) => ['cx', 'cy'].map((name) => Number(circle.getAttribute(name)));

/** Reads a mark's place back off the ticks of its panel's axis, as a reader would. */
function axisReader(panel, axis: 'x' | 'y'): (circle) => number {
  const side = Number(axis === 'y');
  const [first, second] = [...panel.querySelectorAll(`g[aria-label="${axis}-axis tick label"] text`)].map(
    (tick) => ({
      value: Number(tick.textContent.replace('−', '-')),
      pixel: Number(tick.getAttribute('transform').match(/[\d.]+/g)[side]),
    }),
  );
  const perPixel = (second.value - first.value) / (second.pixel - first.pixel);
  return (circle) => first.value + (centre(circle)[side] - first.pixel) * perPixel;
}

/** The [x, y] of the dots of a figure's first panel, in the units of its axes. */
function readDots(svg, selector = 'g[aria-label="dot"] circle'): number[][] {
  const [panel] = select(svg, 'g[text-anchor="middle"]');
  const readers = [axisReader(panel, 'x'), axisReader(panel, 'y')];
  return [...panel.querySelectorAll(selector)].map((circle) => readers.map((read) => read(circle)));
}

const ascending = (values) => values.toSorted((a, b) => a - b);

let checks, curve, figures;
beforeAll(() => {
  ({ checks, curve } = galleryInputs());
  figures = everyFigure(
    plot,
    result,
    checks,
    curve,
    returnLevels(result, { returnPeriod: 50 }),
    study,
    withTrend(result),
    {
      title: HOSTILE,
    },
  );
});

describe('the figures', () => {
  it('are whole SVG files, whose title stays text', () => {
    expect(Object.keys(figures).sort()).toEqual(
      Object.keys(plot)
        .filter((name) => name.startsWith('plot'))
        .sort(),
    );
    for (const svg of Object.values<string>(figures)) {
      expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<\/svg>$/);
      expect(svg).not.toMatch(/NaN|undefined|Infinity|<script|<img/);
    }
  });

  it("put each round's probability where the axes say", () => {
    const dots = readDots(figures.plotProbabilities, 'g[fill="#d55e00"] circle');
    expect(dots).toHaveLength(result.rounds.length);
    dots.forEach(([round, probability], index) => {
      expectClose(round, index, 0, 0.03);
      expectClose(probability, result.rounds[index].probabilities['brown-resnick'], 0, 0.003);
    });
  });

  it("put each pair at its distance and its madogram's coefficient", () => {
    const { maxima } = result.data;
    const years = maxima.length;
    const shares = result.planarSites.map((_, site) => {
      const own = columnOf(maxima, site);
      const rank = (value) => own.reduce((total, other) => total + (1 + Math.sign(value - other)) / 2, 0.5);
      return own.map((value) => rank(value) / (years + 1));
    });
    const pairs = result.planarSites.flatMap(([x, y], site) =>
      result.planarSites.slice(0, site).map(([otherX, otherY], other) => {
        const gaps = shares[site].reduce(
          (total, share, year) => total + Math.abs(share - shares[other][year]),
          0,
        );
        const doubled = gaps / (years - 1);
        return [Math.hypot(x - otherX, y - otherY), (1 + doubled) / (1 - doubled)];
      }),
    );
    const dots = readDots(figures.plotExtremalCoefficients);
    expect(dots).toHaveLength(66);
    pairs
      .sort((a, b) => a[0] - b[0])
      .forEach(([distance, coefficient], pair) => {
        expectClose(dots[pair][0], distance, 0, 1);
        expectClose(dots[pair][1], coefficient, 0, 0.01);
      });
  });

  it("put each pair's observed madogram over its predictive mean", () => {
    const dots = readDots(figures.plotPredictive);
    ['mean', 'observed'].forEach((name, axis) => {
      const drawn = ascending(columnOf(dots, axis));
      ascending(checks.posterior.pairs.map(({ madogram }) => madogram[name])).forEach((value, pair) =>
        expectClose(drawn[pair], value, 0, 5e-4),
      );
    });
  });

  it('give a model one colour, and axes their units', () => {
    for (const name of [
      'plotProbabilities',
      'plotPosterior',
      'plotExtremalCoefficients',
      'plotAnisotropy',
      'plotStudy',
    ])
      expect(figures[name], name).toContain('#d55e00');
    expect(figures.plotExtremalCoefficients).toContain('Distance (km)');
    expect(figures.plotPosterior).toContain('range (km)');
    expect(figures.plotExtremalCoefficients.match(/>t copula \(/g)).toHaveLength(2);
  });

  it('map north upwards, at one scale in both directions', () => {
    const dots = select(figures.plotStations, 'circle').map(centre);
    const sites = result.planarSites;
    const scale = (dots[2][0] - dots[1][0]) / (sites[2][0] - sites[1][0]);
    expect(scale).toBeGreaterThan(0);
    sites.forEach(([x, y], site) => {
      expectClose(dots[site][0] - dots[0][0], scale * (x - sites[0][0]), 0, 0.3);
      expectClose(dots[0][1] - dots[site][1], scale * (y - sites[0][1]), 0, 0.3);
    });
  });

  it('colour the highest quarter of return levels darkest, and leave off stations not asked for', () => {
    const levels = returnLevels(result, {
      returnPeriod: 50,
      stations: result.data.ids.slice(0, 8).reverse(),
    });
    const svg = plot.plotReturnLevels(result, levels);
    const highest = levels.stations.toSorted((a, b) => b.estimate - a.estimate).slice(0, 2);
    const darkest = select(svg, 'g[fill="#440154"] title').map(
      ({ textContent }) => /\((\w+)\)/.exec(textContent)![1],
    );
    expect(darkest.sort()).toEqual(highest.map(({ id }) => id).sort());
    expect(select(svg, 'circle title')).toHaveLength(8);
  });

  it('draw chances on a logarithmic axis, and leave off those of 0', () => {
    const points = [0.1, 0.01, 0.001, 0].map((probability, index) => ({
      ...curve.points[index],
      probability,
      lower: 0,
    }));
    const svg = plot.plotJointExceedance({ ...curve, points });
    const heights = select(svg, 'g[aria-label="dot"] circle').map((circle) => centre(circle)[1]);
    expect(heights).toHaveLength(3);
    expect(heights[1]).toBeGreaterThan(heights[0]);
    expectClose(heights[2] - heights[1], heights[1] - heights[0], 0, 0.2);
    expect(svg).not.toMatch(/NaN|Infinity/);
  });

  it('draw an outlying pair among thousands', () => {
    const inside = checks.posterior.pairs.find(
      ({ kendallTau: tau, madogram }) => !tau.outlying && !madogram.outlying,
    );
    const pairs = Array(3000)
      .fill(inside)
      .with(1, { ...inside, kendallTau: { ...inside.kendallTau, outlying: 'stronger' } });
    const svg = plot.plotPredictive(result, { ...checks, posterior: { ...checks.posterior, pairs } });
    expect(svg).toContain('1 of 3,000 pairs outside');
    expect(select(svg, 'g[fill="#332288"] circle')).toHaveLength(1);
  });

  it('keep any title as valid text', () => {
    const xmlCharacters = /^[\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u;
    const count = (svg) => svg.split('<').length;
    const plain = count(plot.plotProbabilities(result, { title: 'a' }));
    const unit = fc.constantFrom('<', '>', '&', '"', '\0', '\ud800', '\uffff', 'é', '😀', ']]>');
    fc.assert(
      fc.property(fc.string({ unit, minLength: 1 }), (title) => {
        const svg = plot.plotProbabilities(result, { title });
        return count(svg) === plain && xmlCharacters.test(svg) && !/&(?!amp;|lt;|gt;|quot;)/.test(svg);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it.each([
    [() => plot.plotStations({} as any), /result of selectModel/],
    [() => plot.plotStations(result, { titel: '' } as any), /unknown key "titel"/],
    [() => plot.plotPosterior(result, { model: 'smith' }), /model must be one of/],
    [() => plot.plotQuantiles(result, { ...checks, margins: checks.margins.slice(1) }), /other stations/],
    [() => plot.plotJointExceedance(Promise.resolve(curve) as any), /await jointExceedanceCurve/],
    [() => plot.plotReturnLevels(result, curve), /returnLevels/],
    [() => plot.plotStudy({ ...study, runs: [{ model: 'x', probabilities: {} }] }), /runs\[0\].model/],
  ])('refuse bad input %#', (call, message) => expect(call).toThrow(message));
});
