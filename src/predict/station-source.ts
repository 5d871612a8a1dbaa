import { fitGevColumn, type GevFit } from '../margins/fit';
import type { StationData } from '../stations/data';
import { checkResult, type SelectionResult } from '../selection/result';
import { readStations, type Stations } from '../stations/stations';
import { column } from '../validation/table';

/** Questions about margins alone need no selection: they take its result, or the station data itself. */
export type StationSource = SelectionResult | StationData;

function isResult(source: StationSource): source is SelectionResult {
  return typeof source === 'object' && source !== null && 'format' in source;
}

export function stationsOf(source: StationSource): Stations {
  if (!isResult(source)) return readStations(source);
  checkResult(source);
  return readStations(source.data);
}

export function marginsOf(source: StationSource, { data, upper }: Stations): GevFit[] {
  if (isResult(source)) return source.margins;
  return data.ids.map((id, site) => fitGevColumn(column(upper, site), `Station ${id}`));
}
