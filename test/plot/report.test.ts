import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  discreteUniform,
  returnLevels,
  selectModel,
  simulate,
  smith,
  uniform,
} from '../../src';
import { galleryInputs, withTrend } from '../../scripts/pictures/gallery';
import { createReport } from '../../src/plot';
import { answerSection } from '../../src/report/answer';
import { markup } from '../../src/plot/markup';
import { tiny } from '../selection/checks/results';
import { irishResult, REPORT_FIGURES } from './cases';

async function open(result, options = {}) {
  const html = await createReport(result, { draws: 200, ...options });
  expect(html).not.toMatch(/NaN|undefined|Infinity|\[object/);
  const { document } = parseHTML(html);
  const figures = [...document.querySelectorAll('figure')].map((figure) =>
    figure.getAttribute('data-figure'),
  );
  return { figures: [...new Set(figures)], text: (id) => document.getElementById(id)?.textContent };
}

describe('the answer', () => {
  function answer(probabilities, changes = {}, evidence = {}) {
    const result = irishResult();
    result.probabilities = Object.fromEntries(
      result.models.map(({ id }, index) => [id, probabilities[index]]),
    );
    for (const [id, probability] of Object.entries<number>(result.probabilities))
      result.intervals[id] = {
        lower: Math.max(0, probability - 0.025),
        upper: Math.min(1, probability + 0.025),
      };
    const content = answerSection({
      result: { ...result, ...changes },
      checks: null,
      warnings: [],
      ...evidence,
    } as any);
    return markup`${content}`.text;
  }

  it.each([
    [
      [0, 0, 1, 0, 0],
      /Brown-Resnick is strongly favoured, with a probability of &gt;99%, against 20%[^]*No rival/,
    ],
    [
      [0.5, 0.3, 0.1, 0.1, 0],
      /extremal-t family is favoured.* 80%, against 40%[^]*Not ruled out: Brown-Resnick \(10%\) and t copula \(10%\)/,
    ],
    [
      [0.3, 0.3, 0.4, 0, 0],
      /choice is open: the extremal-t family leads.* 60%[^]*single model is Brown-Resnick, at 40%/,
    ],
  ])('says how sure %j is', (probabilities, sentence) => expect(answer(probabilities)).toMatch(sentence));

  it('names the models that the classifier confuses, and no others', () => {
    const alike = answer([0, 0, 1, 0, 0]).match(/.*look alike/g)!;
    expect(alike).toHaveLength(2);
    expect(alike.join()).not.toContain('Brown-Resnick');
  });

  it('leaves out of a label what the other models do not need to tell it apart', () => {
    const { models } = irishResult();
    const text = answer([0, 1, 0], { models: models.slice(1, 4), classifier: null, fits: {} });
    expect(text).toMatch(/class="lead">Extremal-t is strongly favoured/);
  });

  it('says first that no model fits', () => {
    const checks = { overall: { flagged: true }, stations: [] };
    expect(answer([0, 0, 1, 0, 0], {}, { checks })).toMatch(/^<p class="lead">No model fits well/);
  });
});

describe('the report', () => {
  const line = [0, 1, 2, 4, 7].map((step) => [500_000 + 1000 * step, 4_000_000]);
  const maxima = simulate(brownResnick, { range: 5000, smooth: 1 }, line, { years: 20, seed: 1 });

  it('holds every figure, CLIC beside the probabilities, and the settings', async () => {
    const result = irishResult();
    const { figures, text } = await open(result, { returnPeriod: 20 });
    const lowest = Math.min(...Object.values<any>(result.fits).map(({ clic }) => clic));
    expect(figures).toEqual(REPORT_FIGURES);
    expect(text('choice')).toContain(
      `Brown-Resnick0.70.6 to 0.8${(result.fits['brown-resnick'].clic - lowest).toFixed(1)}`,
    );
    expect(text('choice')).not.toContain('coefficients');
    expect(text('risk')).toContain(`if independent, 1 in ${(1 / (1 - 0.95 ** 12)).toFixed(1)}`);
    expect(text('risk')).not.toContain('by model');
    expect(text('reproduce')).toMatch(
      /maxstable 0\.2\.0[^]*seed1\n[^]*particles2000\n[^]*smooth ~ uniform\(0, 2\)/,
    );
  });

  it('gives risk in a chosen year, and promises no repeat of a run that the clock ended', async () => {
    const result = { ...withTrend(irishResult()), stopReason: 'maxSeconds' } as const;
    const { text } = await open(result, { year: 1961, checks: galleryInputs().checks });
    const [{ estimate }] = returnLevels(result, { returnPeriod: 50, year: 1961 }).stations;
    expect(text('risk')).toContain('in the climate of 1961');
    expect(text('risk')).not.toContain('1978');
    expect(text('risk')).toContain(`(RPT)${Number(estimate.toFixed(1))}`);
    expect(text('reproduce')).not.toContain('gives the same result');
  });

  it('copes with one model, minima with gaps, stations on a line and weighted particles', async () => {
    const minima = maxima.map((row, year) =>
      row.map((value, site) => (year === site ? null : -50 - Math.log(value))),
    );
    const data = { sites: line, maxima: minima, tail: 'lower' as const, distanceUnit: 'm' };
    const result = await selectModel(data, { ...tiny, models: [smith], sampler: 'importance', maxRounds: 2 });
    const { figures, text } = await open(result);
    expect(figures).toEqual(REPORT_FIGURES.slice(1));
    expect(text('answer')).toContain('Only Smith was fitted');
    expect(text('risk')).toMatch(/falls below its 50-year level[^]*−5\d\.\d+ to −5\d/);
    expect(text('stations')).toMatch(/x \(m\)[^]*GEV location[^]*−50\./);
  });

  it('shows a model of your own, and says what is left out without its code', async () => {
    const shock = {
      id: 'shock',
      prior: { share: uniform(0, 1), unused: discreteUniform(1, 3) },
      simulate: ({ share }, sites, { years, random }) =>
        Array.from({ length: years }, () => {
          const common = share / random.exponential();
          return sites.map(() => Math.max(common, (1 - share) / random.exponential()));
        }),
    };
    const models = [shock, brownResnick];
    const data = {
      sites: line,
      maxima: simulate(shock as any, { share: 0.7, unused: 1 } as any, line, { years: 40, seed: 1 }),
    };
    const result = await selectModel(data, { ...tiny, models: models as any, weights: { shock: 5 } });
    const whole = await open(result, { models });
    expect(whole.text('answer')).toMatch(/shock is (strongly )?favoured/);
    expect(whole.text('choice')).toContain('multinomial logit coefficients');
    expect(whole.figures).toEqual(expect.arrayContaining(['field', 'misfit', 'exceedance']));

    const partial = await open(result);
    expect(partial.text('answer')).toMatch(/The fit is unchecked.*your own "shock"/);
    expect(partial.figures).toEqual(expect.arrayContaining(['posterior', 'quantiles', 'return-levels']));
    expect(partial.figures).not.toContain('misfit');
  });

  it.each([
    [{ title: 3 }, /title must be a string/],
    [{ returnPeriod: 1 }, /returnPeriod/],
    [{ checks: {} }, /checkFit/],
    [{ draw: 1 }, /unknown key/],
  ])('refuses %j', (options, message) =>
    expect(createReport(irishResult(), options as any)).rejects.toThrow(message),
  );
});
