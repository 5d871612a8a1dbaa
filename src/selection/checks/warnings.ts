import type { StoredData } from '../../stations/stations';
import { noticesOf, option, type Notice } from '../../validation/notices';
import type { FitChecks, OverallFit, PredictiveCheck, StationMisfit } from './types';

/** Beyond this share of pairs outside their prior predictive intervals, the priors are in question. */
const MOST_OUTSIDE_PRIOR = 0.5;
/** Further flagged stations share one warning. */
const MOST_DESCRIBED = 3;

export function describePValue(pValue: number): string {
  return pValue < 0.001 ? 'p < 0.001' : `p = ${pValue.toFixed(pValue < 0.1 ? 3 : 2)}`;
}

function stationNotice(misfit: StationMisfit, { names }: StoredData): Notice {
  const { station, id, observed, expected, score, pValue } = misfit;
  const name = !names[station] || names[station] === id ? id : `${id} (${names[station]})`;
  const message =
    `Station ${name} agrees with its neighbours ${score < 0 ? 'less' : 'more'} than the models allow: ` +
    `its mean Kendall's tau with them is ${observed.toFixed(2)} where ${expected.toFixed(2)} is expected ` +
    `(${describePValue(pValue)}, allowing for the number of stations). One such station can change the answer. ` +
    `Check its record and coordinates, and compare a run with ${option('exclude', [id])}.`;
  return { code: 'station-misfit', message, station: id };
}

function stationNotices(stations: readonly StationMisfit[], data: StoredData): Notice[] {
  const flagged = stations.filter((misfit) => misfit.flagged);
  const described = flagged.slice(0, MOST_DESCRIBED).map((misfit) => stationNotice(misfit, data));
  if (flagged.length <= MOST_DESCRIBED) return described;
  const message =
    `In all, ${flagged.length} stations are flagged, so dependence may vary over the region, which the models ` +
    `do not allow. Try a smaller region, or ${option(
      'exclude',
      flagged.map(({ id }) => id),
    )}.`;
  return [...described, { code: 'many-station-misfits', message }];
}

function overallNotices({ flagged, features }: OverallFit): Notice[] {
  if (!flagged) return [];
  const [worst] = features;
  const message =
    `No model fits well: ${worst.name} is ${Math.abs(worst.score).toFixed(1)} standard deviations ` +
    `${worst.score < 0 ? 'below' : 'above'} what the fitted models give (${describePValue(worst.pValue)}). ` +
    'The probabilities add up to one even so, and say only which model is least wrong.';
  return [{ code: 'overall-misfit', message }];
}

function priorNotices(prior: PredictiveCheck | null): Notice[] {
  if (!prior || prior.outlyingShare.kendallTau <= MOST_OUTSIDE_PRIOR) return [];
  const message =
    `Kendall's tau of ${Math.round(100 * prior.outlyingShare.kendallTau)}% of the pairs lies outside its prior ` +
    'predictive interval: data like this is rare under the priors, so consider wider ones.';
  return [{ code: 'prior-conflict', message }];
}

export function checkNotices(
  { overall, stations, prior, posterior }: Pick<FitChecks, 'overall' | 'stations' | 'prior' | 'posterior'>,
  data: StoredData,
): Notice[] {
  return [
    ...overallNotices(overall),
    ...stationNotices(stations, data),
    ...priorNotices(prior),
    ...noticesOf(posterior),
  ];
}
