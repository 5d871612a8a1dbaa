import { withLearnedSummaries, type AbcProblem } from '../src/abc';
import { medianDistance } from '../src/correlation/pairs';
import { trainClassifier, type ClassifierOptions, type StationData } from '../src/selection';
import { frechetColumns } from '../src/margins/columns';
import { readCandidates } from '../src/selection/candidates';
import { createProblem, planStatistics } from '../src/selection/problem';
import { readStations } from '../src/selection/stations';
import { scaleDiscrepancy } from '../src/abc/discrepancy';
import { simulateTrainingSet } from '../src/abc/training';

/** The problem that `selectModel` hands to its sampler, with the summaries learned. */
export async function learnedProblem(
  data: StationData,
  options: ClassifierOptions = {},
): Promise<AbcProblem<unknown>> {
  const { sites, maxima, coordinates } = data;
  const { learned, statistics, anchors } = await trainClassifier(sites, {
    like: maxima,
    coordinates,
    seed: 1,
    ...options,
  });
  const { layout, upper } = readStations(data);
  const frame = { layout, template: frechetColumns(upper, 'ranks').frechet, margins: 'ranks' } as const;
  const candidates = readCandidates(options, medianDistance(layout));
  const { problem } = createProblem(candidates, planStatistics(statistics, frame, anchors));
  const draws = await simulateTrainingSet(problem, { seed: 1, size: 2500, executor: options.executor });
  return withLearnedSummaries(problem, scaleDiscrepancy(learned, draws));
}
