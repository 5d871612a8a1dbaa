import {
  simulateTrainingSet,
  trainClassifier,
  withLearnedSummaries,
  type AbcProblem,
  type ClassifierOptions,
  type StationData,
  type StatisticSet,
} from '../src';
import { scaleDiscrepancy } from '../src/abc/summaries/discrepancy';
import { medianDistance } from '../src/correlation/pairs';
import { frechetColumns } from '../src/margins/columns';
import { readCandidates } from '../src/selection/candidates';
import { fixedAnchors } from '../src/selection/classifier/train';
import { createProblem, planStatistics, type SpatialProblem } from '../src/selection/problem';
import { readStations } from '../src/stations/stations';

/** The five models and the statistics of a selection on ranks. */
export function statisticsProblem(data: StationData, statistics: StatisticSet): SpatialProblem {
  const { layout, upper } = readStations(data);
  const frame = { layout, template: frechetColumns(upper, 'ranks').frechet, margins: 'ranks' } as const;
  const candidates = readCandidates({}, medianDistance(layout));
  return createProblem(candidates, planStatistics(statistics, frame, fixedAnchors(candidates)));
}

/** The problem that a selection hands to its sampler, with the summaries learned. */
export async function learnedProblem(
  data: StationData,
  options: ClassifierOptions = {},
): Promise<AbcProblem<unknown>> {
  const { sites, maxima, coordinates } = data;
  const { learned, statistics } = await trainClassifier(sites, {
    like: maxima,
    coordinates,
    seed: 1,
    ...options,
  });
  const { problem } = statisticsProblem(data, statistics);
  const draws = await simulateTrainingSet(problem, { seed: 1, size: 2500, executor: options.executor });
  return withLearnedSummaries(problem, scaleDiscrepancy(learned, draws));
}
