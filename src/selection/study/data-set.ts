import { createRandom } from '../../random/generator';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import { toRows, type Columns } from '../../validation/table';
import type { Candidate } from '../candidates';
import type { StationData } from '../data';
import type { Stations } from '../stations';
import { rankMatcher } from '../statistics/matching';

export interface StudyDataSet {
  model: string;
  params: Record<string, number>;
  data: StationData;
}

/** What simulated unit Frechet values become: each station's own values in the simulated order, Gumbel, or themselves. */
export type StudyMargins = 'own' | 'gumbel' | 'frechet';

function toValues(simulated: Columns, { upper }: Stations, margins: StudyMargins): Columns {
  if (margins === 'own') return rankMatcher(upper)(simulated).frechet;
  return margins === 'gumbel' ? { ...simulated, values: simulated.values.map(Math.log) } : simulated;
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
  const sign = data.tail === 'upper' ? 1 : -1;
  const maxima = toRows(toValues(simulated, stations, margins)).map((row) =>
    row.map((value) => sign * value),
  );
  const { sites, coordinates, tail } = data;
  return { model: model.id, params, data: { sites, maxima, coordinates, tail } };
}
