/** For each of many streams, its k-th smallest value so far, exactly, in k numbers a stream: a max-heap of them. */
class Smallest {
  private readonly heaps: Float32Array;
  /** Each heap's top, side by side, so that the usual case of a larger value stays in the cache. */
  readonly kth: Float32Array;

  constructor(
    streams: number,
    private readonly k: number,
  ) {
    this.heaps = new Float32Array(streams * k).fill(Infinity);
    this.kth = new Float32Array(streams).fill(Infinity);
  }

  replaceLargest(stream: number, value: number): void {
    const { heaps, k } = this;
    const root = stream * k;
    let node = 0;
    for (let child = 1; child < k; child = 2 * node + 1) {
      if (child + 1 < k && heaps[root + child + 1] > heaps[root + child]) child++;
      if (heaps[root + child] <= value) break;
      heaps[root + node] = heaps[root + child];
      node = child;
    }
    heaps[root + node] = value;
    this.kth[stream] = heaps[root];
  }
}

/** The mean and equal-tailed interval of each of many streams, keeping only the values in the tails. */
export class StreamSummaries {
  private readonly totals: Float64Array;
  private readonly low: Smallest;
  private readonly negatedHigh: Smallest;

  /** A further value from the same distribution falls outside the interval with a chance of at most 1 - level. */
  constructor(
    streams: number,
    private readonly count: number,
    level: number,
  ) {
    const k = Math.max(1, Math.floor(((count + 1) * (1 - level)) / 2 + 1e-9));
    this.totals = new Float64Array(streams);
    this.low = new Smallest(streams, k);
    this.negatedHigh = new Smallest(streams, k);
  }

  /** Takes rows of one value a stream. Going stream by stream touches each heap once for all the rows. */
  add(rows: readonly Float32Array[]): void {
    const { totals, low, negatedHigh } = this;
    for (let stream = 0; stream < totals.length; stream++) {
      for (let row = 0; row < rows.length; row++) {
        const value = rows[row][stream];
        totals[stream] += value;
        if (value < low.kth[stream]) low.replaceLargest(stream, value);
        if (-value < negatedHigh.kth[stream]) negatedHigh.replaceLargest(stream, -value);
      }
    }
  }

  /** Once all `count` rows are in. */
  summary(stream: number): { mean: number; lower: number; upper: number } {
    return {
      mean: this.totals[stream] / this.count,
      lower: this.low.kth[stream],
      upper: -this.negatedHigh.kth[stream],
    };
  }
}
