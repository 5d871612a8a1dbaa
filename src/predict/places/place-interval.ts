import { mean } from '../../numeric/sample';
import { student, tailAngle } from '../../numeric/student';
import type { Estimate } from '../common';
import { dot } from '../../numeric/dense';
import { unitScores } from '../levels/unit-scores';
import { yearsOnRecord } from './surface-likelihood';
import type { Gauge } from './surface-terms';

/** The variance of an interpolated level about a place's true one, in two parts. */
export interface LevelVariance {
  /** From having only these years. */
  sampling: number;
  /** From having no station at the place. */
  local: number;
}

/**
 * A record that happens to lack a great year understates both a level and its error, so a symmetric interval is too
 * low one time in five. The error is therefore taken to grow with the true level, by `SKEW` tanh(gumbel / 4) /
 * sqrt(effective years) per unit of itself, and to shrink half as fast below. The constant was set by simulation at 14
 * stations, with 18 and 50 years, shapes of -0.15 and 0.15, and weak to strong dependence.
 */
const SKEW = 6.5;

function criticalValue(level: number, dof: number): number {
  return Math.sqrt(dof) * Math.sinh(tailAngle(student(dof), Math.log((1 - level) / 2)).value);
}

/** The independent values that the network is worth: its years if the stations move as one, and more if not. */
function effectiveYears(gauges: readonly Gauge[]): number {
  const scores = gauges.map(({ series }) => unitScores(series));
  const shared = scores[0].map((_, year) => mean(scores.map((own) => own[year])));
  return mean(gauges.map(({ moments }) => moments.count)) / Math.max(1 / gauges.length, dot(shared, shared));
}

export function placeInterval(
  gauges: readonly Gauge[],
  gumbel: number,
  level: number,
): (estimate: number, variance: LevelVariance) => Estimate {
  const overYears = criticalValue(level, yearsOnRecord(gauges) - 1);
  const overStations = criticalValue(level, gauges.length - gauges[0].all.length);
  const skew = (SKEW * Math.tanh(gumbel / 4)) / Math.sqrt(effectiveYears(gauges));
  const [down, up] = [-skew / 2, skew].map((rate) =>
    rate === 0 ? overYears : Math.expm1(rate * overYears) / rate,
  );
  return (estimate, { sampling, local }) => {
    const reach = (errors: number): number => Math.sqrt(errors ** 2 * sampling + overStations ** 2 * local);
    return { estimate, lower: estimate - reach(down), upper: estimate + reach(up) };
  };
}
