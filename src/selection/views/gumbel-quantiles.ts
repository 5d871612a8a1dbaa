import { toGumbel } from '../../margins/gev';
import { fittedNetwork, steadyColumns } from '../../stations/network';
import { upwards } from '../../stations/tail';
import type { SelectionResult } from '../result';

/** [expected, observed] on the standard Gumbel scale, at plotting positions i / (n + 1). Each value has its own year's GEV. */
export function gumbelQuantiles({ data, margins, trend }: SelectionResult, station: number): number[][] {
  const values = Float64Array.from(data.maxima, (row) => row[station] ?? NaN);
  const upper = upwards({ years: values.length, sites: 1, values }, data);
  const steady = steadyColumns(fittedNetwork({ data, upper }, { margins: [margins[station]], trend }));
  return Array.from(steady.values)
    .filter((value) => !Number.isNaN(value))
    .map((value) => toGumbel(value, margins[station]))
    .sort((left, right) => left - right)
    .map((value, rank, all) => [-Math.log(-Math.log((rank + 1) / (all.length + 1))), value]);
}
