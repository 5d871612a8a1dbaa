import type { Bank } from './bank';
import type { Fitted, Part } from './search';

/** Where the bands end, as shares of the pairs. Close pairs say most, so their bands are narrow. */
const BAND_ENDS = [0.04, 0.12, 0.28, 0.58, 1];
const WEIGHTS = ['closeness', 'difference', 'squared difference', 'root difference'];
const OTHERS = [
  'kurtosis',
  'level of the largest',
  'difference of sizes',
  'squared difference of sizes',
  'unevenness',
];

/**
 * The joint law of a pair's level s and difference d, in bands of fitted distance. The level at which differences
 * occur shows which tail is the more dependent, and the spread of their sizes shows the degrees of freedom.
 */
export function distanceBands(bank: Bank, fitted: Fitted): Part {
  const { kernels, field, length } = bank;
  const { sums, differences } = bank.arrays;
  const { years, stride, step, scores } = field;
  const ends = [...new Set(BAND_ENDS.map((share) => Math.ceil(share * bank.groups.pairs.count)))];

  function writeBand(start: number, end: number, out: Float64Array, at: number): number {
    const { order, pairs } = bank.under(fitted.anisotropy);
    const count = end - start;
    let [total, squares] = [0, 0];
    for (let place = start; place < end; place++) {
      const size = differences[2 * length + order[place]] / years;
      total += size / count;
      squares += (size * size) / count;
    }
    const band = pairs.byteOffset + 8 * start;
    const width = (total + step) / 2;
    kernels.sumLevelMoments(sums.byteOffset, scores.byteOffset, 4 * stride, band, count, width);
    kernels.sumShapeMoments(sums.byteOffset + 48, scores.byteOffset, 4 * stride, band, count);
    sums[0] -= count * (stride - years);

    // Each floor is about what one swap of neighbouring ranks adds.
    const size = sums[4] + step;
    const square = sums[8] + step * step;
    for (let weight = 0; weight < WEIGHTS.length; weight++) {
      const mass = weight === 1 ? size : weight === 2 ? square : sums[4 * weight] + 0.5;
      out[at++] = Math.log(mass / (count * years));
      for (let power = 1; power < 4; power++) out[at++] = sums[4 * weight + power] / mass;
    }
    const fourth = sums[16] + step ** 4;
    out[at++] = Math.log((fourth * size * size) / (square * square * square));
    out[at++] = sums[17] / fourth;
    out[at++] = (sums[18] + step) / size;
    out[at++] = (sums[19] + step * step) / square;
    if (count > 1) out[at++] = Math.sqrt(Math.max(0, squares - total * total)) / (total + step / years);
    return at;
  }

  return {
    names: ends.flatMap((end, band) =>
      [
        ...WEIGHTS.flatMap((weight) => [weight, ...[1, 2, 3].map((power) => `level^${power} by ${weight}`)]),
        ...(end - (ends[band - 1] ?? 0) > 1 ? OTHERS : OTHERS.slice(0, -1)),
      ].map((name) => `band ${band + 1} ${name}`),
    ),
    write(out) {
      for (let band = 0, at = 0; band < ends.length; band++)
        at = writeBand(band > 0 ? ends[band - 1] : 0, ends[band], out, at);
    },
  };
}
