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
