import { formatCsv } from '../io/tables/csv';
import { checkResult } from '../selection/open-result';
import type { SelectionResult } from '../selection/result';

/**
 * The posterior sample as CSV: a row a particle, with its model, weight, distance and parameters, in full precision.
 * A parameter that its model lacks is empty. Use the weights: the importance sampler's are unequal.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`.
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import type { SelectionResult } from 'maxstable';
 * import { formatParticles } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * writeFileSync('particles.csv', formatParticles(result));
 * ```
 */
export function formatParticles(result: SelectionResult): string {
  checkResult(result);
  const own = ['model', 'weight', 'distance'];
  const names = [...new Set(result.models.flatMap(({ prior }) => Object.keys(prior)))];
  return formatCsv([
    [...own, ...names.map((name) => (own.includes(name) ? `params.${name}` : name))],
    ...result.particles.map(({ model, weight, distance, params }) => [
      model,
      weight,
      distance,
      ...names.map((name) => params[name]),
    ]),
  ]);
}
