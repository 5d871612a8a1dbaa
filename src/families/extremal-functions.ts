// A max-stable year is the maximum over a Poisson process of storms, each a size times a random shape.
import type { FullParams } from '../correlation/parameters';
import type { Random } from '../random/generator';
import type { GaussianField } from './gaussian-field';

/** The law of a max-stable family's shapes, from which all else about it follows. */
export interface Storms {
  /** The log of a shape (a spectral function), tilted so that it is 1 at the anchor. The next draw overwrites it. */
  logShape(field: GaussianField, anchor: number, params: FullParams, random: Random): Float64Array;
  /** The extremal coefficient of a pair. */
  pairCoefficient(dissimilarity: number, params: FullParams): number;
  /** The chance that a shape tilted at one of three sites is highest there, from the two sides at it and the third. */
  leadingChance(left: number, right: number, opposite: number, params: FullParams): number;
}

/** Algorithm 1 of Dombry, Engelke and Oesting (2016). kernels/simulate/extremal.ts is its tuned twin. */
export function maxStableYear(
  storms: Storms,
  field: GaussianField,
  params: FullParams,
  random: Random,
): Float64Array {
  let logMaxima = new Float64Array(field.sites).fill(-Infinity);
  for (let site = 0; site < field.sites; site++) {
    for (
      let arrival = random.exponential();
      -Math.log(arrival) > logMaxima[site];
      arrival += random.exponential()
    ) {
      const candidate = storms
        .logShape(field, site, params, random)
        .map((value) => value - Math.log(arrival));
      if (candidate.every((value, other) => other >= site || value < logMaxima[other]))
        logMaxima = logMaxima.map((value, other) => Math.max(value, candidate[other]));
    }
  }
  return logMaxima.map(Math.exp);
}
