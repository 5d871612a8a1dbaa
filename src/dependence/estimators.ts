// The paper's estimators on unit Frechet series with NaN for missing values. Each is NaN without enough common years.

export function commonYears(series: readonly Float64Array[]): number[] {
  return [...series[0].keys()].filter((year) => series.every((values) => !Number.isNaN(values[year])));
}

export function estimateMadogram(first: Float64Array, second: Float64Array): number {
  const years = commonYears([first, second]);
  let total = 0;
  for (const year of years) total += Math.abs(Math.exp(-1 / first[year]) - Math.exp(-1 / second[year]));
  return total / (2 * years.length);
}

export function estimateCoefficient(series: readonly Float64Array[]): number {
  const years = commonYears(series);
  let total = 0;
  for (const year of years) total += 1 / series.reduce((most, values) => Math.max(most, values[year]), 0);
  return years.length / total;
}

/** Tau-a. With `blockYears`, only years within one block of that length are compared. */
export function estimateTau(first: Float64Array, second: Float64Array, blockYears = Infinity): number {
  const years = commonYears([first, second]);
  let total = 0;
  let comparisons = 0;
  for (const later of years) {
    for (const earlier of years) {
      if (earlier === later) break;
      if (Math.floor(earlier / blockYears) !== Math.floor(later / blockYears)) continue;
      total += Math.sign(first[later] - first[earlier]) * Math.sign(second[later] - second[earlier]);
      comparisons++;
    }
  }
  return total / comparisons;
}
