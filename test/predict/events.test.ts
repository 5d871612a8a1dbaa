import { describe, expect, it } from 'vitest';
import {
  brownResnick,
  eventSet,
  extremalCoefficient,
  gevQuantile,
  gridPlaces,
  projectSites,
  returnLevelsAt,
} from '../../src';
import { expectClose } from '../support/spatial';
import { average, BROWN, collect, irish, mirrored, withParticles } from './helpers';

function expectShare(flags, chance) {
  expectClose(average(flags), chance, 0, 4 * Math.sqrt((chance * (1 - chance)) / flags.length));
}

describe('eventSet', () => {
  const result = withParticles(['brown-resnick', BROWN]);

  it('has the margins and the dependence of the stations asked for', async () => {
    const years = await collect(
      eventSet(result, { years: 10_000, stations: ['DUB', 'RPT', 'VAL', 'MAL', 'BEL'], seed: 1 }),
    );
    const [first, second] = [6, 0].map((site) => gevQuantile(0.8, result.margins[site]));
    const theta = extremalCoefficient(brownResnick, BROWN, [result.planarSites[6], result.planarSites[0]]);
    expectShare(
      years.map(({ values }) => values[0] <= first),
      0.8,
    );
    expectShare(
      years.map(({ values }) => values[0] <= first && values[1] <= second),
      0.8 ** theta,
    );
    expect(years.map(({ year }) => year)).toEqual(years.map((_, index) => index + 1));
    expect(new Set(years.map(({ values }) => values[0])).size).toBe(10_000);
  });

  it('has them on a grid', async () => {
    const places = gridPlaces(result, { columns: 4 });
    const events = eventSet(result, { years: 10_000, places, method: 'kriging', seed: 1 });
    const levels = returnLevelsAt(result, places, { returnPeriod: 5, method: 'kriging' }).places;
    const { sites } = projectSites(places.sites, { projection: result.projection });
    const isBelow = (await collect(events)).map(({ values }) =>
      [5, 10].every((place) => values[place] <= levels[place].estimate),
    );
    expectShare(isBelow, 0.8 ** extremalCoefficient(brownResnick, BROWN, [sites[5], sites[10]]));
    expect(events.warnings.join()).toMatch(/Extrapolation at \d+ of 16 places/);
  });

  it('draws models by their probabilities, or one alone', async () => {
    const years = await collect(eventSet(irish(), { years: 3000, seed: 1 }));
    for (const [id, probability] of Object.entries<number>(irish().probabilities))
      expectClose(average(years.map(({ model }) => model === id)), probability, 0, 0.005);
    const alone = await collect(eventSet(irish(), { years: 20, model: 't-copula-matern', seed: 1 }));
    expect(new Set(alone.map(({ model }) => model))).toEqual(new Set(['t-copula-matern']));
  });

  it('repeats, mirrors for minima, and makes only the years that are read', async () => {
    const events = eventSet(irish(), { years: 10 });
    const years = await collect(events);
    expect(await collect(events)).toEqual(years);
    for await (const { year, values } of eventSet(mirrored(irish()), { years: 1e15, seed: events.seed })) {
      expect(values).toEqual(years[year - 1].values.map((value) => -value));
      if (year === 10) break;
    }
  });

  it('stops on a signal', async () => {
    const events = eventSet(result, { years: 1e15, signal: AbortSignal.abort(new Error('enough')) });
    await expect(collect(events)).rejects.toThrow('enough');
  });

  it.each([
    [{ years: 0 }, /years must be an integer/],
    [{ stations: ['XYZ'] }, /unknown station "XYZ"/],
    [{ model: 'smith' }, /model must be one of "brown-resnick"/],
    [{ method: 'kriging' }, /method needs places/],
    [{ places: { sites: [[-8, 53]] }, stations: ['DUB'] }, /not both/],
  ])('refuses %j at once', (options: any, message) => {
    expect(() => eventSet(result, { years: 5, ...options })).toThrow(message);
  });
});
