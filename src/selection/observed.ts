/* The observed data on its way to the statistics: a trend taken out, and values made unit Frechet. */
import { frechetColumns, type Margins } from '../margins/columns';
import { noticesOfMargins } from '../stations/fit-margins';
import type { StationMargins } from '../stations/margin-types';
import { fittedNetwork, frechetOf, steadyColumns } from '../stations/network';
import type { Stations } from '../stations/stations';
import { noticesOf, type Notice } from '../validation/notices';
import type { Columns } from '../validation/table';
import { planDetrending, type Detrending } from './statistics/detrending';

export interface ObservedData {
  /** Unit Frechet through each value's own GEV. */
  gev: Columns;
  /** Unit Frechet as the setting `margins` has it. */
  template: Columns;
  /** What simulated data must go through, to be like the template. */
  detrending?: Detrending;
  notices: Notice[];
}

export function observe(stations: Stations, fitted: StationMargins, margins: Margins): ObservedData {
  const network = fittedNetwork(stations, fitted);
  const steady = steadyColumns(network);
  const gev = frechetOf(steady, fitted.margins);
  const other = margins === 'gev' ? undefined : frechetColumns(steady, margins, stations.data.ids);
  return {
    gev,
    template: other?.frechet ?? gev,
    detrending: margins === 'ranks' ? planDetrending(network, steady) : undefined,
    notices: [...noticesOfMargins(stations, fitted), ...noticesOf(other ?? {})],
  };
}
