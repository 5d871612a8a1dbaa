import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromUnitFrechet, midranks, ranksToFrechet, toUnitFrechet } from '../../src/margins';
import reference from '../fixtures/reference/gev.json';

const [regular, runaway]: any[] = [reference.cases[0], reference.cases.find((item) => !item.mleExists)];
const maxima = [...regular.data.map((value, year) => [value, runaway.data[year]]), [null, NaN]];

it('gives the midranks that counting gives', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.integer({ min: -3, max: 3 }))), (values) => {
      const present = values.filter((value) => value !== null);
      const ranks = values.map((value) =>
        value === null
          ? null
          : present.reduce((rank, other) => rank + (Math.sign(value - other) + 1) / 2, 0.5),
      );
      expect(midranks(values)).toEqual(ranks);
      expect(ranksToFrechet(values)).toEqual(
        ranks.map((rank) => rank && -1 / Math.log(rank / (present.length + 1))),
      );
    }),
    { seed: 1 },
  );
});

it('uses ranks by default', () => {
  const { frechet, fits } = toUnitFrechet(maxima);
  expect(frechet.map((row) => row[1])).toEqual(ranksToFrechet(maxima.map((row) => row[1])));
  expect(fits).toBeNull();
});

it('goes through fitted margins and back, naming the station of a warning', () => {
  const result = toUnitFrechet(maxima, { margins: 'gev', ids: ['Hill', 'Coast'] });
  regular.frechet.forEach((value, year) => expect(result.frechet[year][0]).toBeCloseTo(value, 6));
  expect(result.warnings).toEqual([expect.stringMatching(/^Station Coast: .*constrained/)]);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(fromUnitFrechet(result.frechet, result.fits!)).toEqual(
    maxima.map((row) => row.map((value) => (value ? expect.closeTo(value, 10) : null))),
  );
});

it('passes Frechet values through, and doubts raw ones', () => {
  const { frechet } = toUnitFrechet(maxima);
  expect(toUnitFrechet(frechet, { margins: 'frechet' })).toEqual({
    frechet,
    fits: null,
    warnings: [],
    notices: [],
  });
  expect(toUnitFrechet(maxima, { margins: 'frechet' }).warnings).toEqual([
    expect.stringMatching(/do not look unit Frechet/),
  ]);
});

it.each([
  [
    () =>
      toUnitFrechet(
        [
          [1, 5],
          [2, 5],
          [3, 5],
        ],
        { ids: ['A', 'B'] },
      ),
    /Station B must not be constant/,
  ],
  [() => toUnitFrechet([[1], [2], [3]], { margins: 'gev' }), /Station 0 must have at least 5/],
  [() => toUnitFrechet([[1], [-2], [3]], { margins: 'frechet' }), /Station 0 must be positive/],
  [() => toUnitFrechet(maxima, { margins: 'rank' as any }), /margins must be one of/],
  [() => toUnitFrechet(maxima, { ids: ['A'] }), /2 ids/],
  [() => fromUnitFrechet([[1, 2]], [regular.mle]), /must have 1 values/],
])('refuses bad input %#', (call, message) => expect(call).toThrow(message));
