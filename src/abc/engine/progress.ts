import { Pace } from './pace';
import type { AbcState } from './state';

/** How far a run has come. */
export interface AbcProgress {
  /** The round under way, or just finished, from 0. */
  round: number;
  /** Whether that round has just finished. */
  roundFinished: boolean;
  /** The simulations so far. */
  simulations: number;
  /** A rough forecast of the run's simulations in all; `null` until there is one. */
  expectedSimulations: number | null;
  /** The last whole round's tolerance; `null` during the first. */
  tolerance: number | null;
  /** The last whole round's acceptance rate; `null` during the first. */
  acceptance: number | null;
  /** The last whole round's model probabilities; `null` during the first. */
  probabilities: Record<string, number> | null;
  /** Seconds since the call. */
  seconds: number;
  /** The forecast simulations at the recent speed; `null` until there is a forecast and that speed is known. */
  secondsLeft: number | null;
}

const MILLISECONDS_BETWEEN_EVENTS = 100;

export type Reporter = (state: AbcState | undefined, simulations: number, roundFinished: boolean) => void;

/** Turns counts into progress events, for a call that starts now. */
export function createReporter(
  onProgress: ((progress: AbcProgress) => void) | undefined,
  budget: { initialDraws: number; maxSimulations: number; maxSeconds: number },
): Reporter {
  const started = performance.now();
  const pace = new Pace();
  let lastEvent = -Infinity;
  return (state, simulations, roundFinished) => {
    const now = performance.now();
    if (!onProgress) return;
    pace.record(simulations, now);
    if (!roundFinished && now - lastEvent < MILLISECONDS_BETWEEN_EVENTS) return;
    lastEvent = now;

    const seconds = (now - started) / 1000;
    const onlyRound = budget.initialDraws >= budget.maxSimulations ? budget.maxSimulations : undefined;
    const forecast = state?.stopReason ? simulations : (state?.population.expectedSimulations ?? onlyRound);
    const expected =
      forecast === undefined ? null : Math.min(Math.max(forecast, simulations), budget.maxSimulations);
    const needed = expected === null ? null : pace.secondsFor(expected - simulations, roundFinished);
    const last = state?.rounds.at(-1);
    onProgress({
      round: (state?.rounds.length ?? 0) - Number(roundFinished),
      roundFinished,
      simulations,
      expectedSimulations: expected,
      tolerance: last?.tolerance ?? null,
      acceptance: last?.acceptance ?? null,
      probabilities: last ? { ...last.probabilities } : null,
      seconds,
      secondsLeft: needed === null ? null : Math.max(0, Math.min(needed, budget.maxSeconds - seconds)),
    });
  };
}
