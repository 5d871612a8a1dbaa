/** Over a shorter span, starting workers and compiling code would decide the forecast. */
const SHORTEST_MILLISECONDS = 2000;

/** Forecasts time from the speed of the latter half of the work so far. What came before the first record is left out. */
export class Pace {
  private readonly records: { time: number; done: number }[] = [];

  record(done: number, time = performance.now()): void {
    const { records } = this;
    records.push({ time, done });
    // The first record stays as the start, and the second is the last one before half time.
    const halfTime = (records[0].time + time) / 2;
    if (records.length === 1) records.push(records[0]);
    while (records[2] && records[2].time <= halfTime && records[2].done < done) records.splice(1, 1);
  }

  /** `null` until the speed has been measured for long enough, unless `isWanted` asks for a forecast even so. */
  secondsFor(work: number, isWanted = false): number | null {
    if (work <= 0) return 0;
    const [start, middle] = this.records;
    const now = this.records.at(-1);
    if (!now || now.done <= middle.done) return null;
    if (now.time - start.time < SHORTEST_MILLISECONDS && !isWanted) return null;
    return (work * (now.time - middle.time)) / (1000 * (now.done - middle.done));
  }
}
