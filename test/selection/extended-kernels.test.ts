import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src';
import { indices, mean, sum } from '../../src/numeric/sample';
import { binary } from '../../src/kernels/features.generated';
import { createWorkspace } from '../../src/kernels/workspace';
import { SCALES } from '../../src/selection/statistics/extended/field';
import { expectClose } from '../support/spatial';

describe('the kernels, against plain double precision', () => {
  const [sites, stride, length] = [6, 20, 16];
  const ends = indices(sites).flatMap((site) => indices(site).map((other) => [site, other]));
  const { kernels, arrange } = createWorkspace(binary);
  const { scores, weights, pairs, out, members, warped } = arrange({
    members: [Int32Array, sites],
    warped: [Float32Array, 6 * sites * stride],
    scores: [Float32Array, sites * stride],
    weights: [Float32Array, 2 * length],
    pairs: [Int32Array, 2 * ends.length],
    out: [Float32Array, 7 * stride],
  });
  const random = createRandom(1);
  scores.set(scores.map(() => random.normal()));
  weights.set(weights.map(random));
  pairs.set(ends.flat().map((site) => 4 * stride * site));
  const [row, count] = [4 * stride, ends.length];
  const overYears = ([first, second], term) =>
    sum(
      indices(stride).map((year) =>
        term(scores[first * stride + year], scores[second * stride + year], year),
      ),
    );
  const overAll = (term) =>
    sum(ends.map((pair) => overYears(pair, (a, b) => term(Math.abs(a - b), (a + b) / 2, a, b))));
  const byPowers = (weight) => [0, 1, 2, 3].map((power) => overAll((d, s) => weight(d) * s ** power));
  // Some hundred roundings of 6e-8 each, on terms of size 1 that partly cancel.
  const expectOutput = (expected, from = 0) =>
    expected.forEach((value, index) => expectClose(out[from + index], value, 1e-5, 1e-4));

  const runs = (count, size) => indices(count).map((run) => out.byteOffset + 4 * size * run);
  const byYear = (term) =>
    indices(stride).map((year) =>
      term(
        indices(sites).map((site) => scores[site * stride + year]),
        year,
      ),
    );

  it('describes each year', () => {
    kernels.describeYears(scores.byteOffset, row, sites, ...runs(6, stride));
    const about = (form) => (z) => mean(z.map((value) => form(value - mean(z))));
    const terms = [mean, (z) => Math.max(...z), (z) => Math.min(...z)];
    expectOutput([...terms, about(Math.abs), about((d) => d ** 2), about((d) => d ** 3)].flatMap(byYear));
  });

  it('sums sizes exactly', () => {
    kernels.sumSizes(out.byteOffset, scores.byteOffset, row, sites);
    expect([...new Float64Array(out.buffer, out.byteOffset, stride)]).toEqual(
      byYear((z) => sum(z.map(Math.abs))),
    );
  });

  it('describes residuals by year and by prediction', () => {
    members.set(indices(sites));
    const contrasts = warped.subarray(0, sites * stride);
    contrasts.set(contrasts.map(() => random.normal()));
    const [roots, precisions] = [weights, weights.subarray(sites)];
    const inputs = [
      contrasts.byteOffset,
      scores.byteOffset,
      row,
      members.byteOffset,
      sites,
      roots.byteOffset,
    ];
    const overSites = (term) =>
      byYear((z, year) =>
        sum(
          z.map((score, site) => {
            const contrast = contrasts[site * stride + year];
            return term(contrast * roots[site], score - contrast / precisions[site], contrast * score);
          }),
        ),
      );
    const forms = [Math.abs, (r) => r * r, (r) => r * Math.abs(r), (r) => r / (0.3 + Math.abs(r))];
    kernels.describeResiduals(...inputs, ...runs(4, stride));
    expectOutput([(r, p, form) => form, ...forms.slice(0, 3)].flatMap(overSites));
    kernels.sumResidualMoments(out.byteOffset, ...inputs, precisions.byteOffset, 2);
    expectOutput(
      [0, 1, 2].flatMap((power) => forms.map((form) => sum(overSites((r, p) => form(r / 2) * p ** power)))),
    );
  });

  it('sums quadratic forms on other scales', () => {
    const warps = SCALES.map(({ skew, weight, bound }, scale) => {
      const warp = (z) => (z + skew * z ** 2 + weight * z ** 3) / Math.sqrt(1 + bound * z ** 2);
      kernels.warpScores(
        warped.byteOffset,
        scale,
        scores.byteOffset,
        row,
        sites,
        skew,
        weight,
        bound,
        out.byteOffset,
      );
      expectOutput(byYear((z) => mean(z.map(warp))));
      return warp;
    });
    kernels.sumWarpedForms(
      out.byteOffset,
      warped.byteOffset,
      row,
      weights.byteOffset,
      pairs.byteOffset,
      count,
    );
    expectOutput(
      warps.flatMap((warp) =>
        byYear((z) => sum(ends.map(([a, b], pair) => weights[pair] * (warp(z[a]) - warp(z[b])) ** 2))),
      ),
    );
  });

  it('sums differences by pair', () => {
    kernels.sumDifferences(
      ...runs(3, length),
      scores.byteOffset,
      row,
      weights.byteOffset,
      pairs.byteOffset,
      count,
    );
    [(a, b, year) => weights[year] * (a - b) ** 2, (a, b) => (a - b) ** 2, (a, b) => Math.abs(a - b)].forEach(
      (term, run) =>
        expectOutput(
          ends.map((pair) => overYears(pair, term)),
          run * length,
        ),
    );
  });

  it('multiplies rows', () => {
    members.set(indices(3).map((index) => scores.byteOffset + 8 * length * index));
    kernels.multiplyRows(out.byteOffset, members.byteOffset, 3, weights.byteOffset, 2 * length);
    expectOutput(
      indices(3).map((index) => sum(weights.map((weight, at) => weight * scores[2 * length * index + at]))),
    );
  });

  it('finds the least form, and weighs traits by it', () => {
    warped.set([0.3, -0.1, 0.002, 0, 0.05]);
    members.set([4, 3, 2, 1, 0]);
    expect(kernels.findLeast(warped.byteOffset, 5)).toBe(1);
    const shares = [0, 1, 1.002 ** -64, 1, 1.05 ** -64];
    const total = kernels.weighTraits(
      out.byteOffset,
      warped.byteOffset,
      members.byteOffset,
      5,
      scores.byteOffset,
      0,
      1,
    );
    expectClose(total, sum(shares), 1e-5);
    expectOutput(
      indices(8).map((trait) =>
        sum(shares.map((share, index) => share * scores[8 * members[index] + trait])),
      ),
    );
  });

  it('adds contrasts', () => {
    out.fill(0);
    kernels.addContrasts(out.byteOffset, scores.byteOffset, row, weights.byteOffset, pairs.byteOffset, count);
    const contrast = (site, year) =>
      sum(
        ends.map((pair, index) =>
          pair.includes(site)
            ? weights[index] *
              (scores[site * stride + year] - scores[(pair[0] + pair[1] - site) * stride + year])
            : 0,
        ),
      );
    expectOutput(indices(sites).flatMap((site) => indices(stride).map((year) => contrast(site, year))));
  });

  it('sums the moments of level and shape', () => {
    kernels.sumLevelMoments(...runs(3, 4), scores.byteOffset, row, pairs.byteOffset, count, 0.75);
    expectOutput([(d) => Math.max(0, 1 - d / 0.75), (d) => d, (d) => d * d].flatMap(byPowers));
    kernels.sumShapeMoments(...runs(2, 4), scores.byteOffset, row, pairs.byteOffset, count);
    const folded = (a, b) => Math.abs(Math.abs(a) - Math.abs(b));
    const others = [
      (d) => d ** 4,
      (d, s) => d ** 4 * s,
      (d, s, a, b) => folded(a, b),
      (d, s, a, b) => folded(a, b) ** 2,
    ];
    expectOutput([...byPowers(Math.sqrt), ...others.map(overAll)]);
  });
});
