/**
 * How many times likelier an event is in the second climate. It is `Infinity` if the event lies beyond the first
 * climate's upper end, and `JSON.stringify` then writes `"Infinity"`, which `Number()` reads back.
 */
export interface Ratio {
  /** At the fitted margins; `null` if there the event happens in neither climate, or is too rare to simulate. */
  estimate: number | null;
  /** The lower end of its interval. */
  lower: number;
  /** The upper end. */
  upper: number;
}

/** An event in two climates, under one set of parameters. */
export interface Outcome {
  from: number;
  to: number;
  /** How far the thresholds must move to keep their rarity, with the extreme end upwards. */
  move: number;
  weight: number;
}

/** An event beyond both upper ends takes the limit of the ratio as its threshold rises to the higher of them. */
function ratioOf({ from, to, move }: Outcome): number {
  if (from > 0 || to > 0) return to / from;
  return move === 0 ? 1 : move > 0 ? Infinity : 0;
}

/** The ends of the equal-tailed interval. They are values of the sample, so infinities need no arithmetic. */
export function endsOf(
  outcomes: readonly Outcome[],
  valueOf: (outcome: Outcome) => number,
  level: number,
): [lower: number, upper: number] {
  const sorted = outcomes
    .map((outcome) => ({ value: valueOf(outcome), weight: outcome.weight }))
    .sort((left, right) => (left.value < right.value ? -1 : Number(left.value > right.value)));
  const tail = (sorted.reduce((total, { weight }) => total + weight, 0) * (1 - level)) / 2;
  const [lower, upper] = [sorted, sorted.toReversed()].map((order) => {
    let beyond = 0;
    return order.find(({ weight }) => (beyond += weight) >= tail)!.value;
  });
  return [lower, upper];
}

export function toRatio(estimate: number | null, outcomes: readonly Outcome[], level: number): Ratio {
  const [lower, upper] = endsOf(outcomes, ratioOf, level);
  const ratio = {
    estimate,
    lower: Math.min(lower, estimate ?? lower),
    upper: Math.max(upper, estimate ?? upper),
  };
  return Object.defineProperty(ratio, 'toJSON', { value: spellInfinity });
}

/** JSON would turn `Infinity` into `null`, which here means "no estimate". */
function spellInfinity(this: Ratio): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(this).map(([name, value]) => [name, value === Infinity ? 'Infinity' : value]),
  );
}
