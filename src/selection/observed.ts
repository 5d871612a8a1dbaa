/* The observed data on its way to the statistics: margins fitted, a trend taken out, and values made unit Frechet. */
import { frechetColumns, type Margins } from '../margins/columns';
import { toGumbel } from '../margins/gev';
import { fitStationMargins, noticesOfMargins, type MarginSettings } from '../stations/fit-margins';
import type { StationMargins } from '../stations/margin-types';
import { fittedNetwork, steadyColumns } from '../stations/network';
import type { Stations } from '../stations/stations';
import { noticesOf, type Notice } from '../validation/notices';
import type { Columns } from '../validation/table';
import { planDetrending, type Detrending } from './statistics/detrending';

export interface ObservedData {
  fitted: StationMargins;
  /** Unit Frechet through each value's own GEV. */
  gev: Columns;
  /** Unit Frechet as the setting `margins` has it. */
  template: Columns;
  /** What simulated data must go through, to be like the template. */
  detrending?: Detrending;
  notices: Notice[];
}

export function observe(stations: Stations, settings: MarginSettings & { margins: Margins }): ObservedData {
  const fitted = fitStationMargins(stations, settings);
  const network = fittedNetwork(stations, fitted);
  const steady = steadyColumns(network);
  const toFrechet = (value: number, cell: number): number =>
    Math.exp(toGumbel(value, fitted.margins[Math.floor(cell / steady.years)]));
  const gev = { ...steady, values: steady.values.map(toFrechet) };
  const other =
    settings.margins === 'gev' ? undefined : frechetColumns(steady, settings.margins, stations.data.ids);
  return {
    fitted,
    gev,
    template: other?.frechet ?? gev,
    detrending: settings.margins === 'ranks' ? planDetrending(network, steady) : undefined,
    notices: [...noticesOfMargins(stations, fitted), ...noticesOf(other ?? {})],
  };
}
