import type { Job } from '../../execution/executor';
import type { Layout } from '../../correlation/sites';
import { fromGumbel, type GevParams } from '../../margins/gev';
import type { Model } from '../../models/model';
import { createRandom } from '../../random/generator';
import { drawColumns, emptyColumns } from '../../simulate/draw';
import type { Draw } from '../posterior-draws';
import { sourcesOf } from '../joint/tally';

/** What every task of an event set shares. */
export interface EventContext {
  layout: Layout;
  margins: GevParams[];
  sign: number;
  /** The years simulated at one value of the posterior. */
  runLength: number;
  seed: number | string;
}

export interface EventTask {
  /** The index of the first run. */
  first: number;
  draws: Draw[];
}

/** Each task gives a table for each run, a row a year, in the data's unit and sign. */
export function eventJob(models: readonly Model[], context: EventContext): Job<EventTask, Float64Array[]> {
  const { layout, margins, sign, runLength, seed } = context;
  const sites = layout.count;
  const columns = emptyColumns(runLength, sites);
  return {
    run: ({ first, draws }) =>
      draws.map(({ model, params }, index) => {
        const { values } = drawColumns(
          models[model],
          params,
          layout,
          createRandom(seed, 'events', first + index),
          columns,
        );
        const rows = new Float64Array(values.length);
        for (let site = 0; site < sites; site++)
          for (let year = 0; year < runLength; year++)
            rows[year * sites + site] =
              sign * fromGumbel(Math.log(values[site * runLength + year]), margins[site]);
        return rows;
      }),
    describe: () => ({ builtin: 'predict.events', args: { sources: sourcesOf(models), context } }),
  };
}
