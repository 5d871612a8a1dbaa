import fc from 'fast-check';
import { expect, it } from 'vitest';
import { brownResnick, poweredExponential, tCopula } from '../../src';
import { fillDissimilarities } from '../../src/correlation/dissimilarity';
import { readLayout } from '../../src/correlation/sites';
import { binary } from '../../src/kernels/simulate.generated';
import { createWorkspace } from '../../src/kernels/workspace';
import { pivotedCholesky } from '../../src/numeric/cholesky';
import { normalCdf, normalQuantile } from '../../src/numeric/normal';
import { indices } from '../../src/numeric/sample';
import { student } from '../../src/numeric/student';
import { millsTable, studentTable, TABLE_LENGTH } from '../../src/numeric/tail-table';
import {
  huserWadsworthToFrechet,
  invert,
  normalToFrechet,
  studentToFrechet,
} from '../../src/families/margins';
import { fillTuned } from '../../src/simulate/tuned';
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

it.each([0.06, 0.5, 2.3, 8, 13])('the Student transform at dof %d agrees with plain code', (dof) => {
  const inputs = [
    0,
    ...indices(400).map(
      (index) => (index % 2 ? 1 : -1) * Math.exp(((index - 200) / 200) ** 3 * Math.min(500, 30 / dof)),
    ),
  ];
  const { values, table } = arrange({
    values: [Float64Array, inputs.length],
    table: [Float64Array, TABLE_LENGTH],
  });
  values.set(inputs);
  table.set(studentTable(dof));
  kernels.studentToFrechet(values.byteOffset, values.length, dof, table.byteOffset);
  inputs.forEach((input, index) => expectClose(values[index], studentToFrechet(student(dof), input), 1e-12));
});

it.each([
  [1, 24],
  [2, 2],
])('the factor at smooth %d has rank about %d and agrees with plain code', (smooth, rank) => {
  const gamma = (a, b) =>
    Math.hypot(benchmarkSites[a][0] - benchmarkSites[b][0], benchmarkSites[a][1] - benchmarkSites[b][1]) **
    smooth;
  const covariance = (a, b) => gamma(a, 0) + gamma(b, 0) - gamma(a, b);
  const { matrix, order, factor } = arrange({
    matrix: [Float64Array, 576],
    order: [Int32Array, 24],
    factor: [Float64Array, 1176],
  });
  matrix.set(indices(576).map((cell) => gamma(Math.floor(cell / 24), cell % 24)));
  kernels.factorise(24, true, matrix.byteOffset, order.byteOffset, factor.byteOffset);
  const plain = pivotedCholesky(24, covariance);
  expect(plain.rank).toBe(Math.min(rank, 23)); // the first site is pinned
  plain.rows.forEach((row, a) => {
    row.forEach((entry, column) => expectClose(factor[a * 24 + column], entry, 0, 1e-12));
    plain.rows.forEach((other, b) =>
      expectClose(
        row.reduce((total, entry, k) => total + entry * other[k], 0),
        covariance(a, b),
        0,
        1e-12,
      ),
    );
  });
});

it.each([brownResnick, tCopula(poweredExponential)])(
  'the dissimilarities of $id agree with plain code, at any scale',
  (model) => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const scale = fc.oneof(between(-3, 3), fc.integer({ min: -152, max: 152 })).map((power) => 10 ** power);
    const params = fc.record({
      range: scale,
      smooth: between(1e-3, 2),
      angle: between(-4, 4),
      ratio: between(0.1, 10),
      nugget: fc.oneof(fc.constant(0), between(0, 0.99)),
    });
    const agrees = (params, count) => {
      const layout = readLayout(benchmarkSites.slice(0, count));
      const square = [Float64Array, count * count] as const;
      const buffers = arrange({
        matrix: square,
        factor: square,
        x: [Float64Array, count],
        y: [Float64Array, count],
      });
      const plain = new Float64Array(count * count);
      fillDissimilarities(model, params, layout, plain);
      fillTuned(kernels, model, params, layout, buffers);
      // exp turns a rounding of its argument, which reaches 700, into a relative error.
      plain.forEach((value, cell) =>
        value === Infinity
          ? expect(buffers.matrix[cell]).toBe(value)
          : expectClose(buffers.matrix[cell], value, 1e-12, model.correlation ? 1e-15 : 0),
      );
      expect(buffers.matrix.every((value) => value >= 0)).toBe(true);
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
