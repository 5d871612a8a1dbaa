import type { ParameterName } from '../correlation/parameters';
import type { Prior } from '../random/distribution';
import { logNormal } from '../random/log-normal';
import { truncated } from '../random/truncated';
import { uniform } from '../random/uniform';
import { checkNumber } from '../validation/checks';

/**
 * The paper's priors. Its prior for the range suits a network whose median distance is 2, so that one is moved with
 * the network's scale, and metres and kilometres give the same answer.
 */
export function defaultPrior(
  parameters: readonly ParameterName[],
  medianDistance: number,
  maxSmooth = 2,
): Prior {
  checkNumber('medianDistance', medianDistance, { above: 0 });
  const priors = {
    range: logNormal(1 + Math.log(medianDistance / 2), 2),
    smooth: uniform(0, Math.min(2, maxSmooth)),
    angle: uniform(0, Math.PI / 2),
    ratio: logNormal(0, Math.sqrt(8)),
    dof: truncated(logNormal(0, 1), Math.exp(-2.5), Math.exp(2.5)),
  };
  return Object.fromEntries(parameters.map((name) => [name, priors[name]]));
}
