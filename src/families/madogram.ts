import { tanhSinhRule } from '../numeric/quadrature';

/** Enough for four decimals. */
const DENSITY = 3;

/**
 * The F-madogram E |U1 - U2| / 2 is the integral over p of the chance that one site exceeds the level of chance p
 * and the other does not. `bothExceed` and the result take the same measure of the sites' separation.
 */
export function integrateMadogram(
  bothExceed: (chance: number) => (separation: number) => number,
  weightOf: (chance: number) => number = () => 1,
): (separation: number) => number {
  const { nodes, weights } = tanhSinhRule(DENSITY);
  const levels = nodes.map((chance, index) => ({
    chance,
    weight: weights[index] * weightOf(chance),
    both: bothExceed(chance),
  }));
  return (separation) =>
    levels.reduce((total, { chance, weight, both }) => total + weight * (chance - both(separation)), 0);
}
