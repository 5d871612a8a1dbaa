import { mean } from '../../numeric/sample';
import { midrankColumn } from '../ranks';
import { countPresent } from '../series';

/** Ranks scaled to mean 0, so that long tails do not upset a test. */
export function centredRanks(values: Float64Array): Float64Array {
  const count = countPresent(values);
  return midrankColumn(values).map((rank) => rank / (count + 1) - 0.5);
}

/** Each year's mean rank. Stations share their weather, so they count as one series and not as many. */
export function networkSeries(ranks: readonly Float64Array[]): Float64Array {
  return ranks[0].map((_, row) => {
    const present = ranks.map((station) => station[row]).filter((rank) => !Number.isNaN(rank));
    return present.length > 0 ? mean(present) : NaN;
  });
}

const FEWEST_TESTED_YEARS = 10;

export function isTestable(series: Float64Array): boolean {
  const present = series.filter((value) => !Number.isNaN(value));
  return (
    present.length >= FEWEST_TESTED_YEARS && present.some((value) => Math.abs(value - present[0]) > 1e-9)
  );
}

export function describeP(pValue: number): string {
  return pValue < 0.001 ? 'p < 0.001' : `p = ${pValue.toFixed(3)}`;
}
