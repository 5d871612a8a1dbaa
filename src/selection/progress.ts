import { Pace } from '../abc/engine/pace';
import type { AbcProgress } from '../abc/engine/progress';

/** How far a selection has come. */
export interface SelectionProgress {
  /** In this order: pairwise fits, simulating the training sets, learning summaries from them, and the sampler. */
  stage: 'fitting' | 'simulating' | 'learning' | 'sampling';
  /** The share of this stage that is done, from 0 to 1; `null` if that is not known. */
  fraction: number | null;
  /** A rough forecast for this stage; `null` until there is one. */
  secondsLeft: number | null;
  /** The sampler's own report, in its stage. */
  sampler?: AbcProgress;
}

export interface StageReporter {
  begin(stage: SelectionProgress['stage']): void;
  /** Progress within the stage last begun. */
  count(progress: { done: number; total: number }): void;
  sampling(progress: AbcProgress): void;
}

const MILLISECONDS_BETWEEN_EVENTS = 100;

export function stageReporter(onProgress: (progress: SelectionProgress) => void = () => {}): StageReporter {
  let current: SelectionProgress['stage'] = 'fitting';
  let pace = new Pace();
  let lastEvent = 0;
  return {
    begin(stage) {
      [current, pace] = [stage, new Pace()];
      onProgress({ stage, fraction: null, secondsLeft: null });
    },
    count({ done, total }) {
      const now = performance.now();
      pace.record(done, now);
      if (done < total && now - lastEvent < MILLISECONDS_BETWEEN_EVENTS) return;
      lastEvent = now;
      const secondsLeft = pace.secondsFor(total - done);
      onProgress({ stage: current, fraction: done / total, secondsLeft });
    },
    sampling(sampler) {
      const { simulations, expectedSimulations, secondsLeft } = sampler;
      onProgress({
        stage: 'sampling',
        fraction: expectedSimulations && simulations / expectedSimulations,
        secondsLeft,
        sampler,
      });
    },
  };
}
