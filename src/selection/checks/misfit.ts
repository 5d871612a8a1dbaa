import { indices, mean, standardDeviation } from '../../numeric/sample';
import { featureNames } from './features';
import type { CheckPlan } from './plan';
import type { Misfit, OverallFit, StationMisfit } from './types';

type Row = ArrayLike<number>;

/** A spread below this is rounding error in single precision: the feature never varies. */
const LEAST_SPREAD = 1e-6;

/**
 * Scores each column of the observed row against the simulated rows, and refers each score to the distribution of a
 * row's largest (the single-step max-T of Westfall and Young 1993). The observed row is standardised with the rest,
 * so the rows stay exchangeable and the chance of any false flag is at most 1 - level.
 */
function scoreAgainstMaximum(observed: Row, simulated: readonly Row[], level: number): Misfit[] {
  const rows = [observed, ...simulated];
  const largest = new Float64Array(rows.length);
  const values = new Float64Array(rows.length);
  const scores = indices(observed.length).map((column) => {
    rows.forEach((row, index) => (values[index] = row[column]));
    const centre = mean(values);
    const spread = standardDeviation(values);
    if (!(spread > LEAST_SPREAD)) return 0;
    values.forEach(
      (value, row) => (largest[row] = Math.max(largest[row], Math.abs(value - centre) / spread)),
    );
    return (values[0] - centre) / spread;
  });
  return scores.map((score) => {
    const pValue = largest.reduce((count, size) => count + Number(size >= Math.abs(score)), 0) / rows.length;
    return { score, pValue, flagged: pValue <= 1 - level + 1e-12 };
  });
}

function worstFirst(left: Misfit, right: Misfit): number {
  return Math.abs(right.score) - Math.abs(left.score);
}

/**
 * Ranks stations by their mean tau with their neighbours, less the network's mean of the same. The same years move
 * all stations together, and taking that part out leaves a far sharper test of one.
 */
export function stationMisfits(
  { neighbours }: CheckPlan,
  ids: readonly string[],
  observed: Row,
  simulated: readonly Row[],
  level: number,
): StationMisfit[] {
  const stations = indices(ids.length).filter((station) => neighbours[station].length > 0);
  function contrast(row: Row): Float32Array {
    const taus = new Float32Array(stations.map((station) => row[station]));
    const network = mean(taus);
    return taus.map((tau) => tau - network);
  }
  const misfits = scoreAgainstMaximum(contrast(observed), simulated.map(contrast), level);
  return stations
    .map((station, index) => ({
      station,
      id: ids[station],
      observed: observed[station] + 0,
      expected: mean(simulated.map((row) => row[station])),
      ...misfits[index],
    }))
    .sort(worstFirst);
}

export function overallFit(
  plan: CheckPlan,
  observed: Row,
  simulated: readonly Row[],
  level: number,
): OverallFit {
  const names = featureNames(plan);
  const features = scoreAgainstMaximum(observed, simulated, level)
    .map((misfit, index) => ({ name: names[index], ...misfit }))
    .sort(worstFirst);
  return { flagged: features[0].flagged, pValue: features[0].pValue, features };
}
