/*
 * Summaries as the mean of networks that learn from independent training sets. Their spread measures the noise of
 * training, they train side by side, and no one ever holds all the training data.
 */
import type { Checkpoint } from '../../execution/checkpoint';
import { allocateFor, mapAll, type ExecutionOptions } from '../../execution/executor';
import { indices, mean, sum } from '../../numeric/sample';
import { findTemperature } from '../../regression/softmax';
import type { NeuralNetwork } from '../../regression/network/stored';
import { readProblem, type AbcParams, type AbcProblem } from '../engine/problem';
import { readParams } from '../engine/simulation-job';
import { neuralLearner } from '../learners/neural';
import { completeSummaries } from './learn-summaries';
import { MOST_SENT_VALUES } from './regression-plan';
import { replicateJob, type Replicate, type ReplicateSetup, type ReplicateTask } from './replicate-job';
import { lostRowNotices, screen } from './screening';
import { summarizeSet } from './set-summaries';
import type { Discrepancy, LearnedSummaries, Predictors } from './learned';
import { TaskProgress } from './task-progress';
import { drawParameters, simulateRows } from './training';
import type { TrainingSet } from './training-set';
import { trainingJob } from './training-job';

/** A function of one model's parameters for the networks to predict. Models that give one name share one prediction. */
export interface Target {
  name: string;
  of(params: AbcParams): number;
}

export interface ReplicatePlan {
  count: number;
  /** The training sets of each model in one replicate. */
  rowsPerModel: number;
}

export interface ReplicateOptions extends ReplicatePlan, ExecutionOptions {
  names: string[];
  /** By model. */
  targets: Target[][];
  discrepancy: Discrepancy;
  /** The first replicates, if they are trained already. */
  earlier?: NeuralNetwork[];
  /** About how long one worker takes to simulate a data set. It decides where tasks run, and no result. */
  secondsPerSet: number;
  /** It gives the seed, and keeps each replicate as it ends. */
  checkpoint: Checkpoint;
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** Six share out evenly over one, two, three or six workers. */
const FEWEST_REPLICATES = 6;
/** More training data makes more replicates, and not larger ones, which keeps memory flat. */
const LARGEST_REPLICATE = 50_000;
const SMALLEST_REPLICATE = 25;
/** A task reports no progress, so a replicate that takes longer to simulate is split up. */
const LONGEST_TASK_SECONDS = 15;
/** Training takes roughly this long for each data set. It only weights progress reports. */
const TRAINING_SECONDS_PER_SET = 5e-5;

export function planReplicates(trainingSize: number, models: number): ReplicatePlan {
  const count = Math.max(FEWEST_REPLICATES, Math.ceil(trainingSize / LARGEST_REPLICATE));
  return { count, rowsPerModel: Math.ceil(Math.max(SMALLEST_REPLICATE, trainingSize / count) / models) };
}

/** Runs the tasks from 0 to `count` - 1, `lanes` at a time. The first failure stops the others. */
async function inLanes<Output>(
  count: number,
  lanes: number,
  run: (task: number, lane: number, signal: AbortSignal) => Promise<Output>,
  given?: AbortSignal,
): Promise<Output[]> {
  const failure = new AbortController();
  const outputs: Output[] = [];
  let next = 0;
  async function work(lane: number): Promise<void> {
    const signal = AbortSignal.any(given ? [given, failure.signal] : [failure.signal]);
    try {
      for (let task = next++; task < count; task = next++) outputs[task] = await run(task, lane, signal);
    } catch (error) {
      failure.abort(error);
    }
  }
  await Promise.all(indices(Math.min(count, lanes)).map(work));
  failure.signal.throwIfAborted();
  return outputs;
}

/** Replicate i depends only on the seed, on i and on its size. */
function drawReplicate(
  problem: AbcProblem<unknown, unknown>,
  index: number,
  { rowsPerModel, targets, checkpoint: { seed } }: ReplicateOptions,
): ReplicateTask {
  const label = `replicate ${index}`;
  const models = readProblem(problem).map((prior, model) =>
    drawParameters(prior, rowsPerModel, seed, label, model),
  );
  return {
    draws: { seed, label, rowsPerModel, models },
    targets: models.map(({ names, values }, model) => {
      const own = targets[model];
      const out = new Float32Array(rowsPerModel * own.length);
      for (let row = 0; row < rowsPerModel; row++) {
        const params = readParams(names, values, row * names.length);
        for (let target = 0; target < own.length; target++)
          out[row * own.length + target] = own[target].of(params);
      }
      return out;
    }),
  };
}

/**
 * As a rule a replicate is one task, which simulates and trains. If that would leave workers idle, or silent for
 * long, all of them simulate its training set first, which gives the same numbers.
 */
async function trainReplicates(
  problem: AbcProblem<unknown, unknown>,
  setup: ReplicateSetup,
  options: ReplicateOptions,
): Promise<Replicate[]> {
  const { executor, checkpoint, secondsPerSet, onProgress } = options;
  const first = options.earlier?.length ?? 0;
  const stages = indices(options.count - first).map((task) => `replicate ${first + task}`);
  const rows = options.rowsPerModel * setup.layout.length;
  const lanes = Math.max(1, executor?.concurrency ?? 1);
  const canSplit = !executor || executor.sharesMemory || rows * setup.width <= MOST_SENT_VALUES;
  const isSlow = rows * secondsPerSet > LONGEST_TASK_SECONDS;
  const firstSplit = !canSplit ? Infinity : isSlow ? 0 : stages.length - (stages.length % lanes);

  const simulation = trainingJob(problem, setup.layout, setup.width);
  const sharedJob = replicateJob(problem, setup);

  // Replicates that a checkpoint holds take no time, and would spoil the forecast of the rest.
  const progress = new TaskProgress(
    indices(stages.length).filter((task) => !checkpoint.read(stages[task])),
    onProgress,
  );
  const buffers: Float32Array[] = [];

  async function train(task: number, lane: number, signal: AbortSignal): Promise<Replicate> {
    progress.begin(task);
    const input = drawReplicate(problem, first + task, options);
    if (task >= firstSplit) {
      input.statistics = buffers[lane] ??= allocateFor(executor, Float32Array, rows * setup.width);
      await simulateRows(simulation, input.draws, input.statistics, { executor, signal }, (done) =>
        progress.advanceFirstPart(task, done / rows, rows * TRAINING_SECONDS_PER_SET),
      );
    }
    const job = executor ? sharedJob : replicateJob(problem, setup, signal);
    return (await mapAll(job, [input], { executor, signal }))[0];
  }

  const replicates = await inLanes(
    stages.length,
    lanes,
    async (task, lane, signal) => {
      const replicate = await checkpoint.stage(stages[task], () => train(task, lane, signal));
      progress.finish(task);
      return replicate;
    },
    options.signal,
  );
  for (const stage of stages) checkpoint.forget(stage);
  return replicates;
}

/** The networks of learned summaries that are replicates. */
export function replicateNetworks({ classifier, regression }: Predictors): NeuralNetwork[] {
  const predictor = classifier ?? regression;
  return predictor?.kind === 'network' && predictor.replicates
    ? [predictor.network, ...predictor.replicates.others]
    : [];
}

/**
 * Learns summaries as the mean of replicates. `reference` is a small set from the priors that no network learns from:
 * it finds unusable statistics, calibrates the mean's probabilities and scales the discrepancy.
 *
 * @returns Also the mean of the new replicates' average probabilities on their own training sets.
 */
export async function learnReplicates(
  problem: AbcProblem<unknown, unknown>,
  reference: TrainingSet,
  options: ReplicateOptions,
): Promise<{ learned: LearnedSummaries; averages: number[][] }> {
  const { names, discrepancy, earlier = [] } = options;
  const { columns, notices } = screen(reference, names);
  const models = reference.models.map(({ id, probability, names, scales }) => ({
    id,
    probability,
    names,
    scales,
    regression: null,
  }));
  const ownNames = options.targets.map((own) => own.map(({ name }) => name));
  const targetNames = [...new Set(ownNames.flat())];
  const setup = {
    layout: models.map(({ id, names }) => ({ id, names })),
    logPriors: models.map(({ probability }) => Math.log(probability)),
    width: names.length,
    columns,
    targets: targetNames.length,
    slots: ownNames.map((own) => own.map((name) => targetNames.indexOf(name))),
  };
  const replicates = await trainReplicates(problem, setup, options);

  const [network, ...others] = [...earlier, ...replicates.map((replicate) => replicate.network)];
  const predictor = { kind: 'network' as const, network, replicates: { others, temperature: 1 } };
  const fitted = {
    learner: neuralLearner.name,
    names,
    columns,
    ...(models.length > 1 ? { classifier: predictor } : { classifier: null, regression: predictor }),
    models,
    targets: targetNames.map((name) => ({
      name,
      models: models.filter((_, model) => ownNames[model].includes(name)).map(({ id }) => id),
    })),
    discrepancy,
  };
  if (models.length > 1) predictor.replicates.temperature = calibrate(fitted, reference);
  const lost = sum(replicates.map((replicate) => replicate.lost));
  notices.push(...lostRowNotices(lost, replicates.length * options.rowsPerModel * models.length));
  return {
    learned: completeSummaries(fitted, notices, reference),
    averages: replicates[0].averages.map((row, truth) =>
      row.map((_, model) => mean(replicates.map(({ averages }) => averages[truth][model]))),
    ),
  };
}

/** A mean of calibrated networks knows more than each of them, and so needs a temperature of its own. */
function calibrate(fitted: Predictors, reference: TrainingSet): number {
  const even = { ...fitted, models: fitted.models.map((model) => ({ ...model, probability: 1 })) };
  const toLogit = (probability: number): number => Math.log(Math.max(probability, Number.MIN_VALUE));
  return findTemperature(
    summarizeSet(even, reference).flatMap((summaries, label) =>
      summaries.map((summary) => ({ logits: summary.slice(0, even.models.length).map(toLogit), label })),
    ),
  );
}
