import type { Checkpoint } from '../execution/checkpoint';
import type { ExecutionOptions } from '../execution/executor';
import { learnSummaries } from '../abc/summaries/learn-summaries';
import {
  averageProbabilities,
  createSummarizer,
  thinned,
  type LearnedSummaries,
} from '../abc/summaries/stored-summaries';
import { simulateTrainingSet, type TrainingSet } from '../abc/summaries/training';
import type { SpatialProblem } from './problem';
import type { StageReporter } from './progress';
import type { ClassifierSummary } from './result';
import type { Settings } from './settings';

/** The test set is as large as the training set, up to the paper's size. */
const MOST_TEST_SETS = 10_000;

/** A larger training set is quicker to simulate again than to keep in a checkpoint. */
const MOST_SAVED_VALUES = 2_000_000;

export interface Summaries {
  learned: LearnedSummaries;
  classifier: ClassifierSummary | null;
}

/** Where a stage runs, saves and reports. */
export interface Run {
  checkpoint: Checkpoint;
  execution: ExecutionOptions;
  reporter: StageReporter;
}

export function probabilitiesOf({ models }: LearnedSummaries, summary: Float64Array): Record<string, number> {
  return Object.fromEntries(models.map(({ id }, index) => [id, summary[index]]));
}

/** The Fearnhead-Prangle step, with a check of its classifier on fresh data. */
export async function learnAndTest(
  { problem, names }: SpatialProblem,
  { learner, discrepancy, trainingSize }: Settings,
  { checkpoint, execution, reporter }: Run,
): Promise<Summaries> {
  const { seed } = checkpoint;
  const onProgress = reporter.count;
  const simulate = (): Promise<TrainingSet> =>
    simulateTrainingSet(problem, { seed, size: trainingSize, onProgress, ...execution });
  reporter.begin('simulating');
  const isSmall = trainingSize * names.length <= MOST_SAVED_VALUES;
  const training = await (isSmall ? checkpoint.stage('training', simulate) : simulate());
  reporter.begin('learning');
  const learned = await learnSummaries(training, { names, learner, discrepancy, onProgress, ...execution });
  checkpoint.forget('training');
  if (!learned.classifier) return { learned, classifier: null };

  const size = Math.min(trainingSize, MOST_TEST_SETS);
  const test = await simulateTrainingSet(problem, { seed, size, label: 'test', ...execution });
  const classifier = {
    probabilities: probabilitiesOf(learned, createSummarizer(learned)(training.observed)),
    training: averageProbabilities(learned, thinned(training, MOST_TEST_SETS)),
    test: averageProbabilities(learned, test),
    coefficients: learned.classifier.kind === 'linear' ? learned.classifier : null,
  };
  return { learned, classifier };
}

/** On data from the models, the sampler and the classifier seldom differ by this much. */
const LARGEST_DISAGREEMENT = 0.15;

/** The two estimate the same probabilities, so a wide gap means a short run, or data unlike any that was learned from. */
export function disagreementWarnings(
  probabilities: Record<string, number>,
  classifier: ClassifierSummary | null,
): string[] {
  if (!classifier) return [];
  const gap = (id: string): number => Math.abs(probabilities[id] - classifier.probabilities[id]);
  const [id] = Object.keys(probabilities).sort((first, second) => gap(second) - gap(first));
  if (gap(id) <= LARGEST_DISAGREEMENT) return [];
  return [
    `The sampler gives "${id}" ${probabilities[id].toFixed(2)}, but the classifier alone gives it ` +
      `${classifier.probabilities[id].toFixed(2)}. Either the run was too short, or the data is unlike all the models' ` +
      `simulations. Trust neither figure closely.`,
  ];
}
