import { createRandom, type Random } from '../../random/generator';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import { signOf } from '../../stations/tail';
import { toRows, type Columns } from '../../validation/table';
import type { Candidate } from '../candidates';
import type { StationData } from '../../stations/data';
import type { Stations } from '../../stations/stations';
import { gapMatcher, rankMatcher } from '../statistics/matching';
import { findRounding, roundColumns } from '../statistics/rounding';

export interface StudyDataSet {
  model: string;
  params: Record<string, number>;
  data: StationData;
}

/** What simulated unit Frechet values become: like the stations' records, Gumbel, or themselves. */
export type StudyMargins = 'own' | 'gumbel' | 'frechet';

/** Records with many ties are imitated by rounding; others by each station's own values, in the simulated order. */
function toValues(simulated: Columns, { upper }: Stations, margins: StudyMargins, random: Random): Columns {
  if (margins === 'frechet') return simulated;
  if (margins === 'gumbel') return { ...simulated, values: simulated.values.map(Math.log) };
  const rounding = findRounding(upper);
  return (
    rounding ? gapMatcher(upper)(roundColumns(simulated, rounding, random)) : rankMatcher(upper)(simulated)
  ).frechet;
}

/** The models take turns, so that a study of any length has about as many data sets from each. */
export function drawDataSet(
  stations: Stations,
  candidates: readonly Candidate[],
  margins: StudyMargins,
  seed: number | string,
  index: number,
): StudyDataSet {
  const { layout, upper, data } = stations;
  const { model, prior } = candidates[index % candidates.length];
  const random = createRandom(seed, 'study', index);
  const params = Object.fromEntries(Object.keys(prior).map((name) => [name, prior[name].sample(random)]));
  const simulated = drawColumns(model, params, layout, random, emptyColumns(upper.years, upper.sites));
  const sign = signOf(data);
  const maxima = toRows(toValues(simulated, stations, margins, random)).map((row) =>
    row.map((value) => sign * value),
  );
  const { sites, coordinates, tail } = data;
  return { model: model.id, params, data: { sites, maxima, coordinates, tail } };
}
