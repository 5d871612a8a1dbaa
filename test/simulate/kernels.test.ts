import fc from 'fast-check';
import { expect, it } from 'vitest';
import { brownResnick, cauchy, createRandom, matern, poweredExponential, tCopula } from '../../src';
import { listDissimilarities } from '../../src/correlation/dissimilarity';
import { readLayout } from '../../src/correlation/sites';
import { binary } from '../../src/kernels/simulate.generated';
import { createWorkspace } from '../../src/kernels/workspace';
import { pivotedCholesky } from '../../src/numeric/cholesky';
import { dot } from '../../src/numeric/dense';
import { normalCdf, normalQuantile } from '../../src/numeric/normal';
import { indices } from '../../src/numeric/sample';
import { student } from '../../src/numeric/student';
import { millsTable, TABLE_LENGTH } from '../../src/numeric/tail-table';
import {
  huserWadsworthToFrechet,
  invert,
  normalToFrechet,
  studentToFrechet,
} from '../../src/families/margins';
import { listTuned } from '../../src/simulate/tuned';
import { benchmarkSites, expectClose } from '../support/spatial';

const { kernels, arrange } = createWorkspace(binary);

it('the ziggurat is normal, in its tails too, with no serial correlation', () => {
  const count = 4_000_000;
  const { normals } = arrange({ normals: [Float64Array, count] });
  kernels.seed(0.25, 0.5);
  kernels.fillNormals(normals.byteOffset, 0, count);
  const lagged = normals.reduce((total, x, index) => total + x * (normals[index - 1] ?? 0), 0);
  expect(Math.abs(lagged) / Math.sqrt(count)).toBeLessThan(4);

  const edges = [
    -4.2,
    -3.85,
    -3.3,
    ...indices(199).map((index) => normalQuantile((index + 1) / 200)),
    3.3,
    3.85,
    4.2,
    Infinity,
  ];
  normals.sort();
  let [below, chiSquare] = [0, 0];
  edges.forEach((edge, bin) => {
    const start = below;
    while (normals[below] < edge) below++;
    const expected = count * (normalCdf(edge) - normalCdf(edges[bin - 1] ?? -Infinity));
    chiSquare += (below - start - expected) ** 2 / expected;
  });
  expectClose(chiSquare, edges.length - 1, 0, 4 * Math.sqrt(2 * edges.length));
});

it.each([0.06, 0.5, 2.3, 8, 13, 100])('the Student transform at dof %d agrees with plain code', (dof) => {
  const inputs = [
    0,
    ...indices(400).map(
      (index) =>
        ((index % 2 ? 1 : -1) * Math.exp(((index - 200) / 200) ** 3 * Math.min(500, 30 / dof))) /
        (dof > 13 ? 5 : 1),
    ),
  ];
  const { values } = arrange({ values: [Float64Array, inputs.length] });
  values.set(inputs);
  kernels.studentToFrechet(values.byteOffset, values.length, dof, student(dof).peak);
  inputs.forEach((input, index) => expectClose(values[index], studentToFrechet(student(dof), input), 1e-12));
});

it.each([
  [24, 1, 23], // the first site is pinned
  [24, 2, 2],
  [150, 1, 149], // three blocks
])('the factor of %d sites at smooth %d has rank %d and agrees with plain code', (count, smooth, rank) => {
  const random = createRandom(1);
  const sites = indices(count).map(() => [4 * random(), 4 * random()]);
  const gamma = (a, b) => Math.hypot(sites[a][0] - sites[b][0], sites[a][1] - sites[b][1]) ** smooth;
  const covariance = (a, b) => gamma(a, 0) + gamma(b, 0) - gamma(a, b);
  const pairs = indices(count).flatMap((a) => indices(a).map((b) => gamma(a, b)));
  const { list, order, factor, row } = arrange({
    list: [Float64Array, pairs.length],
    order: [Int32Array, count],
    factor: [Float64Array, (count + 18) ** 2],
    row: [Float64Array, count],
  });
  list.set(pairs);
  factor.fill(NaN); // nothing left over may be read
  kernels.factorise(count, true, list.byteOffset, order.byteOffset, factor.byteOffset);
  const plain = pivotedCholesky(count, covariance);
  expect(plain.rank).toBe(rank);
  order.forEach((original, site) => {
    kernels.copyFactorRow(row.byteOffset, site, rank);
    const own = plain.rows[original];
    expectClose(Math.max(...indices(rank).map((column) => Math.abs(row[column] - own[column]))), 0, 0, 1e-11);
    const errors = plain.rows.map((other, b) => Math.abs(dot(own, other) - covariance(original, b)));
    expectClose(Math.max(...errors), 0, 0, 1e-12);
  });
});

it.each([brownResnick, tCopula(poweredExponential), tCopula(matern), tCopula(cauchy)])(
  'the dissimilarities of $id agree with plain code, at any scale',
  (model) => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const scale = fc.oneof(between(-3, 3), fc.integer({ min: -152, max: 152 })).map((power) => 10 ** power);
    const params = fc.record({
      range: scale,
      smooth: fc
        .integer({ min: 1, max: 2000 })
        .map((step) => step / 1000)
        .chain((smooth) => fc.constantFrom(smooth, smooth * (model.correlation === matern ? 15 : 1))),
      angle: between(-4, 4),
      ratio: between(0.1, 10),
      nugget: fc.oneof(fc.constant(0), between(0, 0.99)),
    });
    const agrees = (params, count) => {
      const layout = readLayout(benchmarkSites.slice(0, count));
      const buffers = arrange({
        list: [Float64Array, (count * (count - 1)) / 2],
        table: [Float64Array, TABLE_LENGTH],
        x: [Float64Array, count],
        y: [Float64Array, count],
      });
      const plain = new Float64Array(buffers.list.length);
      listDissimilarities(model, params, layout, plain);
      listTuned(kernels, model, params, layout, buffers);
      // exp turns a rounding of its argument, which reaches 700, into a relative error.
      plain.forEach((value, pair) =>
        value === Infinity
          ? expect(buffers.list[pair]).toBe(value)
          : expectClose(
              buffers.list[pair],
              value,
              1e-12,
              !model.correlation ? 0 : model.correlation === matern ? 1e-14 : 1e-15,
            ),
      );
      expect(buffers.list.every((value) => value >= 0)).toBe(true);
    };
    fc.assert(fc.property(params, fc.integer({ min: 1, max: 7 }), agrees), { seed: 1, numRuns: 300 });
  },
);

const millsAt = (table) => (table.set(millsTable()), table.byteOffset);
const evenly = (from, to) => indices(301).map((index) => from + ((to - from) * index) / 300);

it.each<[string, number[], (at: number, count: number, table: Float64Array) => void, (x: number) => number]>([
  [
    'normal',
    evenly(-30, 30),
    (at, count, table) => kernels.normalToFrechet(at, count, millsAt(table)),
    normalToFrechet,
  ],
  ['inverting', evenly(-6, 40).map(Math.exp), (at, count) => kernels.invertFrechet(at, count), invert],
  ...[1e-6, 0.3, 0.499, 0.5, 0.9].map((delta): any => [
    `Huser-Wadsworth (${delta})`,
    evenly(-4, 4).map(Math.exp),
    (at, count) => kernels.huserWadsworthToFrechet(at, count, delta),
    (x) => huserWadsworthToFrechet(x, delta),
  ]),
])('the %s transform agrees with plain code', (_, inputs, transform, plain) => {
  const { values, table } = arrange({
    values: [Float64Array, inputs.length],
    table: [Float64Array, TABLE_LENGTH],
  });
  values.set(inputs);
  transform(values.byteOffset, values.length, table);
  inputs.forEach((input, index) => expectClose(values[index], plain(input), 1e-11));
});
