import { steadyColumns } from '../../stations/network';
import type { Stations } from '../../stations/stations';
import { readClimate, type ChosenClimate, type ClimateOptions } from '../climate';
import type { Source } from '../source';

/** Stations whose values are those of one climate, so that a surface in space needs no trend in time. */
export interface SteadyStations extends Stations, ChosenClimate {
  source: Source;
}

export function inClimate(source: Source, options: ClimateOptions): SteadyStations {
  const chosen = readClimate(source, options);
  return {
    ...source,
    ...chosen,
    source,
    upper: steadyColumns(source.network, chosen.change),
    notices: [...chosen.notices, ...source.notices],
  };
}
