/**
 * Regression adjustment and the rescaling distance on ten normal means, whose posterior is known.
 *
 *   npx ts-node bench/adjustment.ts
 */
import { rejectionAbc, smcAbc, type AbcResult, type PosteriorTable } from '../src/abc';
import { meansInDimensions } from '../test/abc/toys';

const { problem, exact } = meansInDimensions(10);
const loud = { ...problem, summarize: ([first, ...rest]: number[]) => [1e6 * first, ...rest] };

/** The least and the greatest of the ten sds, each over the exact one. */
function ratios({ means }: PosteriorTable): string {
  const values = Object.entries(exact).map(([name, { sd }]) => means[name].sd / sd);
  return `${Math.min(...values).toFixed(3)} to ${Math.max(...values).toFixed(3)}`;
}

function print(
  title: string,
  { posterior, unadjustedPosterior, effectiveSize, simulations }: AbcResult,
): void {
  const before = unadjustedPosterior ? ` (unadjusted ${ratios(unadjustedPosterior)})` : '';
  console.log(
    `${title}: sd over exact ${ratios(posterior)}${before}; size ${effectiveSize.toFixed(0)}, ${simulations} simulations`,
  );
}

async function main(): Promise<void> {
  const budget = { seed: 1, maxSimulations: 100_000 };
  const defaults = { ...budget, sampler: 'importance' } as const;
  print('importance, linear', await smcAbc(problem, { ...defaults, adjustment: 'linear' }));
  print('importance, heteroscedastic', await smcAbc(problem, { ...defaults, adjustment: 'heteroscedastic' }));
  print('replenishment, linear', await smcAbc(problem, { ...budget, adjustment: 'linear' }));
  print(
    'rejection, linear',
    await rejectionAbc(problem, { ...budget, particles: 2000, adjustment: 'linear' }),
  );
  print('importance', await smcAbc(problem, defaults));
  print('one summary x 1e6', await smcAbc(loud, defaults));
  print('one summary x 1e6, rescaled', await smcAbc(loud, { ...defaults, rescale: true }));
  print('as it is, rescaled', await smcAbc(problem, { ...defaults, rescale: true }));
}

void main();
