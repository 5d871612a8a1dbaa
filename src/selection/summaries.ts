import type { Checkpoint } from '../abc/checkpoint';
import type { ExecutionOptions } from '../abc/executor';
import { learnSummaries } from '../abc/learn';
import { averageProbabilities, createSummarizer, type LearnedSummaries } from '../abc/learned';
import { simulateTrainingSet } from '../abc/training';
import type { SpatialProblem } from './problem';
import type { StageReporter } from './progress';
import type { ClassifierSummary } from './result';
import type { Settings } from './settings';

/** The test set is as large as the training set, up to the paper's size. */
const MOST_TEST_SETS = 10_000;

export interface Summaries {
  learned: LearnedSummaries;
  classifier: ClassifierSummary | null;
}

/** The Fearnhead-Prangle step, with a check of its classifier on fresh data. */
export function learnAndTest(
  { problem, names }: SpatialProblem,
  { learner, discrepancy, trainingSize }: Settings,
  checkpoint: Checkpoint,
  execution: ExecutionOptions,
  reporter: StageReporter,
): Promise<Summaries> {
  const { seed } = checkpoint;
  return checkpoint.stage('summaries', async () => {
    reporter.begin('simulating');
    const training = await checkpoint.stage('training', () =>
      simulateTrainingSet(problem, { seed, size: trainingSize, onProgress: reporter.count, ...execution }),
    );
    reporter.begin('learning');
    const learned = await learnSummaries(training, { names, learner, discrepancy, ...execution });
    checkpoint.forget('training');
    if (!learned.classifier) return { learned, classifier: null };

    const size = Math.min(trainingSize, MOST_TEST_SETS);
    const test = await simulateTrainingSet(problem, { seed, size, label: 'test', ...execution });
    const observed = createSummarizer(learned)(training.observed);
    const classifier = {
      probabilities: Object.fromEntries(learned.models.map(({ id }, index) => [id, observed[index]])),
      training: averageProbabilities(learned, training),
      test: averageProbabilities(learned, test),
      coefficients: learned.classifier.kind === 'linear' ? learned.classifier : null,
    };
    return { learned, classifier };
  });
}
