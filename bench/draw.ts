import { createRandom, type AbcProblem } from '../src';
import { time } from './timing';

/** The parameters of every timing. The range changes with each call, so that no set-up can be reused. */
export function benchmarkParams(names: readonly string[], call: number): Record<string, number> {
  const all: Record<string, number> = {
    range: 3 + 1e-9 * call,
    smooth: 1,
    angle: 0,
    ratio: 1,
    dof: 2.3 + 1e-9 * call,
    nugget: 0.1,
    delta: 0.4,
    share: 0.5,
  };
  return Object.fromEntries(names.map((name) => [name, all[name]]));
}

/** Seconds for a simulation, its summaries and its distance, averaged over the models. */
export function timeDraw({ models, observed, summarize, distance }: AbcProblem<unknown>): number {
  const target = Array.from(summarize!(observed));
  const round = (call: number): void => {
    for (const { prior, simulate } of models) {
      const summary = summarize!(simulate(benchmarkParams(Object.keys(prior), call), createRandom(1, call)));
      distance?.(summary, target);
    }
  };
  return time(round) / models.length;
}
