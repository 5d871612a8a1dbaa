import type { Checkpoint } from '../execution/checkpoint';
import type { ExecutionOptions } from '../execution/executor';
import { neuralLearner } from '../abc/learners/neural';
import { measureFamiliarity, unfamiliarNotices } from '../abc/summaries/familiarity';
import { learnSummaries } from '../abc/summaries/learn-summaries';
import {
  learnReplicates,
  planReplicates,
  replicateNetworks,
  type ReplicateOptions,
} from '../abc/summaries/replicates';
import { averageProbabilities } from '../abc/summaries/set-summaries';
import { createSummarizer, replicateSummaries } from '../abc/summaries/summarizer';
import { thinned, type TrainingSet } from '../abc/summaries/training-set';
import type { LearnedSummaries } from '../abc/summaries/learned';
import { observedStatistics, simulateTrainingSet } from '../abc/summaries/training';
import { doubts, noticesOf, type Notice } from '../validation/notices';
import type { SpatialProblem } from './problem';
import type { StageReporter } from './progress';
import type { ClassifierSummary, ParameterRegression } from './result';
import type { Settings } from './settings';
import { STRENGTH_STATISTICS } from './statistics/statistics';

/** Without replicates, the test set is as large as the training set, up to the paper's size. */
const MOST_TEST_SETS = 10_000;

/** With them it is a tenth as large, within these limits for each model. */
const REFERENCE_SETS = { share: 0.1, fewest: 50, most: 1000 };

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

/** What the classifier says of the observed data, beside its average probabilities on simulated data. */
export function describeClassifier(
  learned: LearnedSummaries,
  observed: Float64Array,
  averages: Pick<ClassifierSummary, 'training' | 'test'>,
): ClassifierSummary {
  return {
    probabilities: probabilitiesOf(learned, createSummarizer(learned)(observed)),
    ...averages,
    coefficients: learned.classifier?.kind === 'linear' ? learned.classifier : null,
  };
}

/** By model id, the linear regressions of its parameters. */
export function linearRegressions({ models }: LearnedSummaries): Record<string, ParameterRegression> {
  return Object.fromEntries(
    models.flatMap(({ id, names, scales, regression }) =>
      regression?.kind === 'linear' ? [[id, { parameters: names, scales, ...regression }]] : [],
    ),
  );
}

/** Lets the summaries notice data that is unlike these simulations from the priors. */
export function withFamiliarity(learned: LearnedSummaries, draws: TrainingSet): LearnedSummaries {
  const key = learned.names.findIndex((name) => STRENGTH_STATISTICS.includes(name));
  const familiarity = learned.familiarity ?? measureFamiliarity(learned, draws, key);
  return familiarity ? { ...learned, familiarity } : learned;
}

/** Says so if the observed statistics are unlike those of every model. */
export function extrapolationNotices(learned: LearnedSummaries, { problem }: SpatialProblem): Notice[] {
  const observed = observedStatistics(problem);
  return unfamiliarNotices(learned, observed, replicateSummaries(learned, observed));
}

/** Any learner, on one training set that this thread holds. */
async function learnOnce(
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
  const fitted = await learnSummaries(training, { names, learner, discrepancy, onProgress, ...execution });
  const learned = withFamiliarity(fitted, thinned(training, MOST_TEST_SETS));
  checkpoint.forget('training');
  if (!learned.classifier) return { learned, classifier: null };

  const size = Math.min(trainingSize, MOST_TEST_SETS);
  const test = await simulateTrainingSet(problem, { seed, size, label: 'test', ...execution });
  const averages = {
    training: averageProbabilities(learned, thinned(training, MOST_TEST_SETS)),
    test: averageProbabilities(learned, test),
  };
  return { learned, classifier: describeClassifier(learned, training.observed, averages) };
}

async function learnInReplicates(
  { problem, names, targets }: SpatialProblem,
  { discrepancy, trainingSize }: Settings,
  { checkpoint, execution, reporter }: Run,
  more: Partial<Pick<ReplicateOptions, 'count' | 'earlier'>> = {},
): Promise<Summaries> {
  const models = problem.models.length;
  const { share, fewest, most } = REFERENCE_SETS;
  const size = models * Math.min(most, Math.max(fewest, Math.round((share * trainingSize) / models)));
  reporter.begin('simulating');
  const started = performance.now();
  const reference = await simulateTrainingSet(problem, {
    seed: checkpoint.seed,
    size,
    label: 'test',
    onProgress: reporter.count,
    ...execution,
  });
  const workerSeconds = ((performance.now() - started) / 1000) * (execution.executor?.concurrency || 1);

  reporter.begin('learning');
  const { learned: fitted, averages } = await learnReplicates(problem, reference, {
    ...planReplicates(trainingSize, models),
    ...more,
    ...execution,
    names,
    targets,
    discrepancy,
    checkpoint,
    secondsPerSet: workerSeconds / size,
    onProgress: reporter.count,
  });
  const learned = withFamiliarity(fitted, reference);
  if (!learned.classifier) return { learned, classifier: null };
  const test = averageProbabilities(learned, reference);
  return {
    learned,
    classifier: describeClassifier(learned, reference.observed, { training: averages, test }),
  };
}

/** The Fearnhead-Prangle step, with a check of its classifier on fresh data. Networks learn in replicates. */
export async function learnAndTest(
  spatial: SpatialProblem,
  settings: Settings,
  run: Run,
): Promise<Summaries> {
  const hasNothingToLearn = spatial.targets.length === 1 && spatial.targets[0].length === 0;
  if (settings.learner !== neuralLearner || hasNothingToLearn) return learnOnce(spatial, settings, run);

  const isRetrained = run.checkpoint.read('training') !== undefined;
  const { learned, classifier } = await learnInReplicates(spatial, settings, run);
  if (!isRetrained) return { learned, classifier };
  run.checkpoint.forget('training');
  const message =
    "The checkpoint held an earlier release's training set. " +
    "Training began again, in replicates, so the numbers differ from that release's.";
  return {
    learned: { ...learned, ...doubts([...noticesOf(learned), { code: 'training-redone', message }]) },
    classifier,
  };
}

/** Trains `count` more replicates, as large as those that {@link learnAndTest} made with these settings, and pools them all. */
export function addReplicates(
  { learned }: Summaries,
  count: number,
  spatial: SpatialProblem,
  settings: Settings,
  run: Run,
): Promise<Summaries> {
  const earlier = replicateNetworks(learned);
  if (earlier.length === 0) throw new Error('These summaries have no replicates to add to.');
  return learnInReplicates(spatial, settings, run, { earlier, count: earlier.length + count });
}

/** On data from the models, the sampler and the classifier seldom differ by this much. */
const LARGEST_DISAGREEMENT = 0.15;

/** The two estimate the same probabilities, so a wide gap means a short run, or data unlike any that was learned from. */
export function disagreementNotices(
  probabilities: Record<string, number>,
  classifier: ClassifierSummary | null,
): Notice[] {
  if (!classifier) return [];
  const gap = (id: string): number => Math.abs(probabilities[id] - classifier.probabilities[id]);
  const [id] = Object.keys(probabilities).sort((first, second) => gap(second) - gap(first));
  if (gap(id) <= LARGEST_DISAGREEMENT) return [];
  const message =
    `The sampler gives "${id}" ${probabilities[id].toFixed(2)}, but the classifier alone gives it ` +
    `${classifier.probabilities[id].toFixed(2)}. Either the run was too short, or the data is unlike all the models' ` +
    `simulations. Trust neither figure closely.`;
  return [{ code: 'sampler-disagrees', message }];
}
