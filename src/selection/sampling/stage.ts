// Runs the sampler on the learned summaries; with `precision`, trains and samples until the intervals are that narrow.
import { readSettings, type Settings as EngineSettings } from '../../abc/engine/options';
import { runStage } from '../../abc/engine/smc';
import { replenishment } from '../../abc/samplers/replenishment';
import { isBudget } from '../../abc/samplers/sampler';
import { planReplicates } from '../../abc/summaries/replicates';
import { replicateCount, replicateSummaries } from '../../abc/summaries/summarizer';
import { withLearnedSummaries } from '../../abc/summaries/summarized-problem';
import { observedStatistics } from '../../abc/summaries/training';
import { LIMITS } from '../../validation/limits';
import { doubts, option, type Notice } from '../../validation/notices';
import type { SpatialProblem } from '../problem';
import type { Settings } from '../settings';
import { addReplicates, type Run, type Summaries } from '../summaries';
import { posteriorOf, type Posterior } from './posterior';
import { AIM, MOST_REPLICATES, precisionOf, replicatesNeeded, sizeNeeded, type Goal } from './precision';
import { trainingNoiseOf } from './training-noise';

/** Each attempt plans from the last one's probabilities, so a third is seldom needed. */
const MOST_ATTEMPTS = 5;
/** The share of `maxSeconds` after which no more replicates are begun, and the least that is left to the sampler. */
const TIME_SHARE = 0.5;
/** Replenishment's particles are partly copies, and each is typically worth this many independent draws. */
const WORTH_OF_A_COPY = 0.4;
/** Sampling again is worth while for this many times the particles. */
const LEAST_GAIN = 1.05;

export interface Stage {
  spatial: SpatialProblem;
  settings: Settings;
  run: Run;
  /** False if the summaries are those of a classifier that was given. */
  mayTrain: boolean;
}

export interface Sampled {
  summaries: Summaries;
  posterior: Posterior;
}

/** One run of the sampler towards a precision, as the checkpoint keeps it. */
interface Attempt {
  index: number;
  /** The last attempt's result. The first goes by the classifier. */
  probabilities?: Record<string, number>;
  /** The effective size that a particle is worth. */
  worth: number;
  /** The simulations of the earlier attempts. */
  simulations: number;
}

function observedByReplicate({ learned }: Summaries, { spatial }: Stage): Float64Array[] {
  return replicateSummaries(learned, observedStatistics(spatial.problem));
}

async function sample(
  summaries: Summaries,
  stage: Stage,
  sampling: Settings['sampling'],
  name: string,
): Promise<Posterior> {
  const { checkpoint, reporter } = stage.run;
  reporter.begin('sampling');
  const problem = withLearnedSummaries(stage.spatial.problem, summaries.learned);
  const state = await runStage(problem, { ...sampling, onProgress: reporter.sampling }, checkpoint, {
    stage: name,
    isClassified: true,
  });
  return posteriorOf(state, observedByReplicate(summaries, stage));
}

function shortfall(posterior: Posterior, precision: number, { mayTrain }: Stage): Notice {
  const replicates = posterior.trainingNoise?.replicates ?? 0;
  const why =
    replicates >= MOST_REPLICATES
      ? `It trains at most ${MOST_REPLICATES} replicates: raise ${option('trainingSize')} to make each larger.`
      : replicates > 0 && !mayTrain && !isBudget(posterior.stopReason)
        ? 'A classifier that is given is not trained further: train it on more data sets.'
        : 'A budget or a limit ended the run first.';
  const message =
    `The intervals reach ± ${precisionOf(posterior).toPrecision(2)}, ` +
    `short of the precision of ${precision}. ${why}`;
  return { code: 'precision-not-reached', message };
}

/** The way to a precision, within the budgets. */
class Pursuit {
  private readonly started = performance.now();
  private readonly limits: EngineSettings;
  private readonly goal: Goal;

  constructor(
    private readonly stage: Stage,
    private summaries: Summaries,
    precision: number,
  ) {
    this.limits = readSettings(stage.settings.sampling);
    this.goal = { precision, level: this.limits.level };
  }

  async run(): Promise<Sampled> {
    const { checkpoint } = this.stage.run;
    const worth = this.limits.sampler === replenishment ? WORTH_OF_A_COPY : 1;
    let attempt = checkpoint.read<Attempt>('attempt') ?? { index: 0, worth, simulations: 0 };
    for (;;) {
      const name = attempt.index === 0 ? 'sampler' : `sampler ${attempt.index}`;
      // A sampler that has begun is tied to its summaries.
      if (checkpoint.read(name) === undefined) await this.train(attempt);
      const particles = this.particlesFor(attempt);
      const posterior = await sample(this.summaries, this.stage, this.samplingWith(particles, attempt), name);
      if (precisionOf(posterior) <= this.goal.precision) return { summaries: this.summaries, posterior };

      attempt = this.after(attempt, particles, posterior);
      const canGain =
        this.replicatesToAdd(attempt) > 0 || this.particlesFor(attempt) > LEAST_GAIN * particles;
      if (!canGain || !this.canAfford(attempt, posterior)) {
        const notices = [...posterior.notices, shortfall(posterior, this.goal.precision, this.stage)];
        return { summaries: this.summaries, posterior: { ...posterior, ...doubts(notices) } };
      }
      checkpoint.forget(name);
      await checkpoint.write('attempt', attempt);
    }
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private get replicates(): number {
    return replicateCount(this.summaries.learned);
  }

  private guess({ probabilities }: Attempt): number[] {
    const byId = probabilities ?? this.summaries.classifier!.probabilities;
    return this.summaries.learned.models.map(({ id }) => byId[id]);
  }

  /** No fewer than were asked for, and no more than the budget can be expected to fill. */
  private particlesFor(attempt: Attempt): number {
    const { particles, maxSimulations, minAcceptance } = this.limits;
    const needed = sizeNeeded(this.guess(attempt), this.goal, this.replicates > 0) / attempt.worth;
    const budget = maxSimulations - attempt.simulations;
    const affordable = minAcceptance > 0 ? budget * minAcceptance * attempt.worth : budget;
    return Math.max(particles, Math.floor(Math.min(needed, affordable, LIMITS.particles)));
  }

  /** Their spread is known without sampling. Further training may take as many simulations as the sampler. */
  private replicatesToAdd(attempt: Attempt): number {
    const { settings, spatial, mayTrain } = this.stage;
    const { maxSeconds, maxSimulations } = this.limits;
    const noise = trainingNoiseOf(this.guess(attempt), observedByReplicate(this.summaries, this.stage));
    if (!noise || !mayTrain || this.seconds >= TIME_SHARE * maxSeconds) return 0;
    const { count } = planReplicates(settings.trainingSize, spatial.problem.models.length);
    const affordable = Math.floor(count * (1 + maxSimulations / settings.trainingSize));
    const size = this.particlesFor(attempt) * attempt.worth;
    return (
      Math.min(replicatesNeeded(this.guess(attempt), noise, size, this.goal), affordable) - this.replicates
    );
  }

  private async train(attempt: Attempt): Promise<void> {
    const { spatial, settings, run } = this.stage;
    for (let more; (more = this.replicatesToAdd(attempt)) > 0;) {
      this.summaries = await addReplicates(this.summaries, more, spatial, settings, run);
      await run.checkpoint.write('summaries', this.summaries);
    }
  }

  private samplingWith(particles: number, attempt: Attempt): Settings['sampling'] {
    const { initialDraws, particles: asked, maxSeconds, maxSimulations } = this.limits;
    return {
      ...this.stage.settings.sampling,
      particles,
      initialDraws: Math.ceil((initialDraws * particles) / asked),
      maxSimulations: maxSimulations - attempt.simulations,
      maxSeconds: Math.max(TIME_SHARE * maxSeconds, maxSeconds - this.seconds),
    };
  }

  private after({ index, simulations }: Attempt, particles: number, posterior: Posterior): Attempt {
    const { probabilities, effectiveSize, trainingNoise } = posterior;
    // Without the training's noise, the intervals themselves tell what the particles were worth.
    const reached = { ...this.goal, precision: precisionOf(posterior) / AIM };
    const size = trainingNoise ? effectiveSize : sizeNeeded(Object.values(probabilities), reached, false);
    return {
      index: index + 1,
      probabilities,
      worth: Math.min(1, size / particles),
      simulations: simulations + posterior.simulations,
    };
  }

  private canAfford({ index, simulations }: Attempt, last: Posterior): boolean {
    const { maxSimulations, maxSeconds, particles } = this.limits;
    const hasBudget =
      maxSimulations - simulations >= Math.max(particles, last.simulations) &&
      this.seconds < TIME_SHARE * maxSeconds;
    return index < MOST_ATTEMPTS && hasBudget && !isBudget(last.stopReason);
  }
}

export async function samplePosterior(summaries: Summaries, stage: Stage): Promise<Sampled> {
  const { precision, sampling } = stage.settings;
  if (precision !== undefined && summaries.classifier) return new Pursuit(stage, summaries, precision).run();
  return { summaries, posterior: await sample(summaries, stage, sampling, 'sampler') };
}
