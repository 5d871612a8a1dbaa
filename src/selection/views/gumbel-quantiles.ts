import { toGumbel } from '../../margins/gev';
import type { SelectionResult } from '../result';

/** [expected, observed] on the standard Gumbel scale, at plotting positions i / (n + 1). */
export function gumbelQuantiles({ data, margins }: SelectionResult, station: number): number[][] {
  const sign = data.tail === 'lower' ? -1 : 1;
  return data.maxima
    .flatMap((row) => row[station] ?? [])
    .map((value) => toGumbel(sign * value, margins[station]))
    .sort((left, right) => left - right)
    .map((value, rank, all) => [-Math.log(-Math.log((rank + 1) / (all.length + 1))), value]);
}
