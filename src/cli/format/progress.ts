import progressBars from 'cli-progress';
import type { SelectionProgress } from '../../selection/progress';
import { withFlags } from '../flag-names';

export interface Status {
  /** What is going on. Without a terminal, a line is printed whenever it changes. */
  task: string;
  fraction: number | null;
  secondsLeft: number | null;
}

export interface ProgressDisplay {
  show(status: Status): void;
  stop(): void;
}

const STAGES: Record<SelectionProgress['stage'], string> = {
  fitting: 'Fitting by pairwise likelihood',
  simulating: 'Simulating training data',
  learning: 'Learning summaries',
  sampling: 'Sampling',
};

export function selectionStatus({ stage, fraction, secondsLeft, sampler }: SelectionProgress): Status {
  return {
    task: sampler ? `${STAGES[stage]}, round ${sampler.round}` : STAGES[stage],
    fraction,
    secondsLeft,
  };
}

export function formatSeconds(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function timeLeft({ secondsLeft }: Status): string {
  return secondsLeft ? `about ${formatSeconds(secondsLeft)} left` : '';
}

function lineDisplay(): ProgressDisplay {
  let lastTask = '';
  return {
    show(status) {
      if (status.task === lastTask) return;
      lastTask = status.task;
      console.error(status.secondsLeft ? `${status.task} (${timeLeft(status)})` : status.task);
    },
    stop() {},
  };
}

/** A progress bar on standard error, or plain lines if that is not a terminal. */
export function progressDisplay(): ProgressDisplay {
  if (!process.stderr.isTTY) return lineDisplay();
  const bar = new progressBars.SingleBar(
    {
      format: '{bar} {task} {left}',
      barsize: 24,
      clearOnComplete: true,
      linewrap: true,
      stream: process.stderr,
    },
    progressBars.Presets.shades_classic,
  );
  bar.start(1, 0, { task: '', left: '' });
  return {
    show: (status) => bar.update(status.fraction ?? 0, { task: status.task, left: timeLeft(status) }),
    stop: () => bar.stop(),
  };
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`Warning: ${withFlags(warning)}`);
}
