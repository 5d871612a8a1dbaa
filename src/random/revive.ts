import { refuse } from '../validation/errors';
import { beta } from './beta';
import { discreteUniform } from './discrete-uniform';
import type { Distribution, DistributionDescription } from './distribution';
import { exponential } from './exponential';
import { gamma } from './gamma';
import { logNormal } from './log-normal';
import { logUniform } from './log-uniform';
import { normal } from './normal';
import { truncated } from './truncated';
import { uniform } from './uniform';

/** Rebuilds one of the library's distributions from its `description`. Each checks its own arguments. */
export function reviveDistribution(description: DistributionDescription): Distribution {
  if (!Array.isArray(description?.args))
    refuse('A distribution', 'an object with name and args', description);
  const { name, args } = description;
  if (name === 'truncated') {
    const [inner, lower, upper] = args as [DistributionDescription, number | null, number | null];
    return truncated(reviveDistribution(inner), lower ?? -Infinity, upper ?? Infinity);
  }
  const makers: Record<string, (first: number, second: number) => Distribution> = {
    beta,
    discreteUniform,
    exponential,
    gamma,
    logNormal,
    logUniform,
    normal,
    uniform,
  };
  if (!Object.hasOwn(makers, name)) {
    refuse("A distribution's name", `one of ${Object.keys(makers).join(', ')}, truncated`, name);
  }
  return makers[name](...(args as [number, number]));
}
