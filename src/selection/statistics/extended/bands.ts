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
/** The order in which the kernel writes the sums of d^4, d^4 s, f and f^2, where f = ||a| - |b||. */
const TAIL = { fourth: 0, fourthByLevel: 1, folded: 2, foldedSquare: 3 };

/**
 * The joint law of a pair's level s and difference d, in bands of fitted distance. The level at which differences
 * occur shows which tail is the more dependent, and the spread of their sizes shows the degrees of freedom.
 *
 * With scores a and b, d = |a - b| and s = (a + b) / 2. Each weight w gives log mean w and sum(w s^k) / sum w for k = 1
 * to 3. The weights are max(0, 1 - 2 d / mean d), d, d^2 and sqrt(d).
 */
export function distanceBands(bank: Bank, fitted: Fitted): Part {
  const { kernels, field } = bank;
  const { absoluteDifferences, nearMoments, sizeMoments, squareMoments, rootMoments, tailMoments } =
    bank.arrays;
  const { years, stride, row, scores, step } = field;
  // In the order of WEIGHTS. Each floor is about what one swap of neighbouring ranks adds.
  const weights = [
    { moments: nearMoments, floor: 0.5 },
    { moments: sizeMoments, floor: step },
    { moments: squareMoments, floor: step * step },
    { moments: rootMoments, floor: 0.5 },
  ];
  const ends = [...new Set(BAND_ENDS.map((share) => Math.ceil(share * bank.groups.pairs.count)))];

  function writeBand(start: number, end: number, out: Float64Array, at: number): number {
    const { order, pairs } = bank.under(fitted.anisotropy);
    const count = end - start;
    let total = 0,
      squares = 0;
    for (let place = start; place < end; place++) {
      const size = absoluteDifferences[order[place]];
      total += size;
      squares += size * size;
    }
    total /= count * years;
    squares /= count * years * years;
    const band = pairs.byteOffset + 2 * pairs.BYTES_PER_ELEMENT * start;
    const width = (total + step) / 2;
    kernels.sumLevelMoments(
      nearMoments.byteOffset,
      sizeMoments.byteOffset,
      squareMoments.byteOffset,
      scores.byteOffset,
      row,
      band,
      count,
      width,
    );
    kernels.sumShapeMoments(
      rootMoments.byteOffset,
      tailMoments.byteOffset,
      scores.byteOffset,
      row,
      band,
      count,
    );
    nearMoments[0] -= count * (stride - years);

    for (const { moments, floor } of weights) {
      const mass = moments[0] + floor;
      out[at++] = Math.log(mass / (count * years));
      for (let power = 1; power < moments.length; power++) out[at++] = moments[power] / mass;
    }
    const size = sizeMoments[0] + step;
    const square = squareMoments[0] + step * step;
    const fourth = tailMoments[TAIL.fourth] + step ** 4;
    out[at++] = Math.log((fourth * size * size) / (square * square * square));
    out[at++] = tailMoments[TAIL.fourthByLevel] / fourth;
    out[at++] = (tailMoments[TAIL.folded] + step) / size;
    out[at++] = (tailMoments[TAIL.foldedSquare] + step * step) / square;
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
