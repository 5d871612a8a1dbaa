import { recordedYears } from '../../stations/network';
import { signOf } from '../../stations/tail';
import { readClimate } from '../climate';
import { chanceOf, gumbelOf } from '../common';
import { readSource, type StationSource } from '../source';
import { readStation } from './station-change';

/** Estimates alone, for a figure or a table. */
export interface ThenAndNow {
  first: number;
  last: number;
  /** Each station's level in the first and the last year, and the first level's yearly chance in the last year. */
  stations: { id: string; name: string; earlier: number; later: number; chance: number }[];
}

/** For a result with a trend. */
export function levelsThenAndNow(result: StationSource, returnPeriod: number): ThenAndNow {
  const source = readSource(result, {});
  const years = recordedYears(source);
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const [then, now] = [first, last].map((year) => readClimate(source, { year }).margins);
  const { ids, names } = source.data;
  const sign = signOf(source.data);
  const stations = ids.map((id, site) => {
    const { level, move, gumbels } = readStation({ gumbel: gumbelOf(returnPeriod) }, then[site], now[site]);
    return {
      id,
      name: names[site],
      earlier: sign * level,
      later: sign * (level + move),
      chance: chanceOf(gumbels[1]),
    };
  });
  return { first, last, stations };
}
