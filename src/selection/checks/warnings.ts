import type { StoredData } from '../../stations/stations';
import type { FitChecks, OverallFit, PredictiveCheck, StationMisfit } from './types';

/** Beyond this share of pairs outside their prior predictive intervals, the priors are in question. */
const MOST_OUTSIDE_PRIOR = 0.5;
/** Further flagged stations share one warning. */
const MOST_DESCRIBED = 3;

export function describePValue(pValue: number): string {
  return pValue < 0.001 ? 'p < 0.001' : `p = ${pValue.toFixed(pValue < 0.1 ? 3 : 2)}`;
}

/** A word that a POSIX shell passes on as it is. */
function quoteForShell(word: string): string {
  return /^[\p{L}\p{N}_.:/][\p{L}\p{N}_.,:/-]*$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function stationWarning(misfit: StationMisfit, { names }: StoredData): string {
  const { station, id, observed, expected, score, pValue } = misfit;
  const name = !names[station] || names[station] === id ? id : `${id} (${names[station]})`;
  return (
    `Station ${name} agrees with its neighbours ${score < 0 ? 'less' : 'more'} than the models allow: ` +
    `its mean Kendall's tau with them is ${observed.toFixed(2)} where ${expected.toFixed(2)} is expected ` +
    `(${describePValue(pValue)}, allowing for the number of stations). One such station can change the answer. ` +
    `Check its record and coordinates, and compare a run with --exclude ${quoteForShell(id)}.`
  );
}

function stationWarnings(stations: readonly StationMisfit[], data: StoredData): string[] {
  const flagged = stations.filter((misfit) => misfit.flagged);
  const described = flagged.slice(0, MOST_DESCRIBED).map((misfit) => stationWarning(misfit, data));
  if (flagged.length <= MOST_DESCRIBED) return described;
  return [
    ...described,
    `In all, ${flagged.length} stations are flagged, so dependence may vary over the region, which the models ` +
      `do not allow. Try a smaller region, or --exclude ${quoteForShell(flagged.map(({ id }) => id).join(','))}.`,
  ];
}

function overallWarning({ features: [worst] }: OverallFit): string {
  return (
    `No model fits well: ${worst.name} is ${Math.abs(worst.score).toFixed(1)} standard deviations ` +
    `${worst.score < 0 ? 'below' : 'above'} what the fitted models give (${describePValue(worst.pValue)}). ` +
    'The probabilities add up to one even so, and say only which model is least wrong.'
  );
}

function priorWarnings(prior: PredictiveCheck | null): string[] {
  if (!prior || prior.outlyingShare.kendallTau <= MOST_OUTSIDE_PRIOR) return [];
  return [
    `Kendall's tau of ${Math.round(100 * prior.outlyingShare.kendallTau)}% of the pairs lies outside its prior ` +
      'predictive interval: data like this is rare under the priors, so consider wider ones.',
  ];
}

export function checkWarnings(
  { overall, stations, prior, posterior }: Pick<FitChecks, 'overall' | 'stations' | 'prior' | 'posterior'>,
  data: StoredData,
): string[] {
  return [
    ...(overall.flagged ? [overallWarning(overall)] : []),
    ...stationWarnings(stations, data),
    ...priorWarnings(prior),
    ...posterior.warnings,
  ];
}
