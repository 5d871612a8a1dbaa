/* The chances of at least 1, 2, ... exceedances at the two ends of dependence. */

/** Sites exceed independently: the Poisson-binomial law. `given` indexes `chances`, or is -1. */
export function underIndependence(chances: readonly number[], counted: number, given: number): number[] {
  const atLeast = new Array<number>(counted + 1).fill(0).fill(1, 0, 1);
  for (let site = 0; site < counted; site++) {
    const chance = site === given ? 1 : chances[site];
    for (let count = site + 1; count > 0; count--)
      atLeast[count] = chance * atLeast[count - 1] + (1 - chance) * atLeast[count];
  }
  return atLeast.slice(1);
}

/** Every site has the same rank each year, so k exceed exactly when the k-th likeliest does. */
export function underCompleteDependence(
  chances: readonly number[],
  counted: number,
  given: number,
): number[] {
  const descending = chances.slice(0, counted).sort((first, second) => second - first);
  return given < 0 ? descending : descending.map((chance) => Math.min(1, chance / chances[given]));
}
