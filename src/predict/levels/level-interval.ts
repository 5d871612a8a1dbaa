import type { GevFit } from '../../margins/fit';
import { fromGumbel } from '../../margins/gev';
import { normalQuantile } from '../../numeric/normal';
import type { Estimate } from '../../stations/tail';
import type { SignedRoot } from './profile';
import { findRoot, type Probe } from '../../numeric/root';

/** The standard Gumbel value of the median, where the signed root has no bias. */
const MEDIAN = 0.37;

/**
 * Brings the signed root closer to a standard normal. Short records understate the tails, so in simulations with
 * 10 to 50 years and shapes from -0.3 to 0.3 its mean is about 1 / sqrt(years) far above the median, and its
 * standard deviation about 1 + 0.6 / years. `bench/constants.ts root` measures both.
 */
export function calibrate(root: number, gumbel: number, years: number): number {
  return (root - Math.tanh(gumbel - MEDIAN) / Math.sqrt(years)) / (1 + 0.6 / years);
}

/** The GEV quantile at a standard Gumbel value, with its profile-likelihood interval. */
export function levelInterval(
  signedRoot: SignedRoot,
  fit: GevFit,
  gumbel: number,
  level: number,
  isCalibrated = true,
): Estimate {
  const estimate = fromGumbel(gumbel, fit);
  const critical = -normalQuantile((1 - level) / 2);

  function limit(side: 1 | -1): number {
    // Steps grow exponentially, since an upper limit can be thousands of scales away.
    const valueAt = (step: number): number => estimate + side * fit.scale * Math.sinh(step);
    function excess(step: number): number {
      const root = signedRoot(valueAt(step), gumbel);
      return side * (isCalibrated ? calibrate(root, gumbel, fit.count) : root) - critical;
    }
    let inside: Probe = [0, excess(0)];
    if (inside[1] >= 0) return estimate;
    for (let step = 0.5; step < 500; step *= 2) {
      const probe: Probe = [step, excess(step)];
      if (probe[1] >= 0) return valueAt(findRoot(excess, inside, probe, 1e-4));
      inside = probe;
    }
    return valueAt(inside[0]);
  }
  return { estimate, lower: limit(-1), upper: limit(1) };
}
