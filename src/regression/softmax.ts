/** Turns logits into probabilities, in place. */
export function softmax<Values extends number[] | Float64Array>(values: Values): Values {
  let largest = -Infinity;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, values[index]);
  let total = 0;
  for (let index = 0; index < values.length; index++)
    total += values[index] = Math.exp(values[index] - largest);
  for (let index = 0; index < values.length; index++) values[index] /= total;
  return values;
}

/** The lowest and highest temperature. Near-perfect classes would otherwise drive it to 0. */
const TEMPERATURES = [0.5, 10];

/** The divisor of the logits with the least log loss (Guo et al. 2017), by bisection on the slope of that loss. */
export function findTemperature(cases: readonly { logits: ArrayLike<number>; label: number }[]): number {
  const probabilities = new Float64Array(cases[0].logits.length);
  let [lower, upper] = TEMPERATURES;
  while (upper / lower > 1.001) {
    const temperature = Math.sqrt(lower * upper);
    let overconfidence = 0;
    for (const { logits, label } of cases) {
      for (let other = 0; other < logits.length; other++) probabilities[other] = logits[other] / temperature;
      softmax(probabilities);
      for (let other = 0; other < logits.length; other++)
        overconfidence += probabilities[other] * logits[other];
      overconfidence -= logits[label];
    }
    if (overconfidence > 0) lower = temperature;
    else upper = temperature;
  }
  return Math.sqrt(lower * upper);
}
