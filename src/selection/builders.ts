import type { SpatialModel } from '../models/model';
import type { Builders, Source } from '../validation/source';
import { checkBuilders } from './checks/jobs';
import { fitJob } from './fits';
import { rebuildProblem } from './problem';

/** How a worker rebuilds the problems and jobs of this folder. */
export const selectionBuilders: Builders = {
  ...checkBuilders,
  'selection.problem': rebuildProblem,
  'selection.fits': async (sources: Source[], resolve) =>
    fitJob(await Promise.all(sources.map((source) => resolve<SpatialModel>(source)))),
};
