/** A point with the function's value there. */
export type Probe = readonly [x: number, value: number];

/** A root between two probes of opposite sign, to within `tolerance` of the value 0, by the Illinois method. */
export function findRoot(evaluate: (x: number) => number, from: Probe, to: Probe, tolerance: number): number {
  let [kept, keptValue] = from;
  let [last, lastValue] = to;
  for (let iteration = 0; iteration < 60 && Math.abs(lastValue) > tolerance; iteration++) {
    const share = lastValue / (lastValue - keptValue);
    const next = last + (share > 0 && share < 1 ? share : 0.5) * (kept - last);
    if (next === last) break;
    const value = evaluate(next);
    if (value > 0 === lastValue > 0) keptValue /= 2;
    else [kept, keptValue] = [last, lastValue];
    [last, lastValue] = [next, value];
  }
  return last;
}
