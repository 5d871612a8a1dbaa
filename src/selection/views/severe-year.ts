import { readLayout } from '../../correlation/sites';
import type { Model } from '../../models/model';
import { indices, sum } from '../../numeric/sample';
import { createRandom } from '../../random/generator';
import type { Seed } from '../../random/seed';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import type { SelectionResult } from '../result';
import { sampleParams } from './particles';

const YEARS = 10;

/** The draw nearest to the medians, in ranks. The medians themselves need not be plausible together. */
function typicalParams(result: SelectionResult, id: string): Record<string, number> {
  const sample = sampleParams(result, id, 200);
  const remoteness = sample.map((params) =>
    sum(
      Object.keys(params).map(
        (name) => sum(sample.map((other) => Math.sign(other[name] - params[name]))) ** 2,
      ),
    ),
  );
  return sample[remoteness.indexOf(Math.min(...remoteness))];
}

/**
 * The return period at each place in the most severe of ten years, simulated from a typical particle. Places move by
 * up to `jitter`: a perfect grid has tied distances, which the last digit of the engine's arithmetic would put in order.
 */
export function severeYear(
  result: SelectionResult,
  model: Model,
  places: readonly number[][],
  { seed, jitter }: { seed: Seed; jitter: number },
): number[] {
  const random = createRandom(seed, 'field');
  const sites = places.map((place) => place.map((coordinate) => coordinate + jitter * random()));
  const { values } = drawColumns(
    model,
    typicalParams(result, model.id),
    readLayout(sites),
    random,
    emptyColumns(YEARS, places.length),
  );
  const years = indices(YEARS).map((year) => places.map((_, place) => values[place * YEARS + year]));
  const severities = years.map((year) => sum(year.map(Math.log)));
  return years[severities.indexOf(Math.max(...severities))].map((value) => -1 / Math.expm1(-1 / value));
}
