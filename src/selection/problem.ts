import type { AbcProblem } from '../abc/engine/problem';
import type { Target } from '../abc/summaries/replicates';
import type { ParametricModel } from '../correlation/parameters';
import type { Model } from '../models/model';
import { drawColumns, emptyColumns } from '../simulate/draw';
import type { Resolve, Source } from '../validation/source';
import type { Columns } from '../validation/table';
import type { Candidate } from './candidates';
import { checkOverlap, createDesign, type Design } from './statistics/design';
import { createDetrender, type Detrending } from './statistics/detrending';
import { createRounder } from './statistics/rounding';
import {
  extendedStatistics,
  paperStatistics,
  type Frame,
  type Statistics,
  type StatisticSet,
} from './statistics/statistics';
import { targetsOf } from './targets';

/** Which statistics to compute, as plain data. */
export type StatisticsPlan = { detrending?: Detrending } & (
  | { statistics: Exclude<StatisticSet, 'paper'>; design: Frame }
  | { statistics: 'paper'; design: Design; anchors: Anchors }
);

/** By model id, the parameters at which its composite score is taken. */
export type Anchors = Record<string, Record<string, number>>;

/** The ABC problem of a network, and the names of the statistics that its `summarize` gives. */
export interface SpatialProblem {
  problem: AbcProblem<Columns>;
  names: string[];
  /** By model, what a network predicts of its parameters. */
  targets: Target[][];
  /** Whether its simulated data is rounded, as the observed was. */
  isRounded: boolean;
}

export function planStatistics(
  statistics: StatisticSet,
  frame: Frame,
  anchors: Anchors = {},
): StatisticsPlan {
  if (statistics === 'paper')
    return { statistics, design: createDesign(frame.layout, frame.template, frame.margins), anchors };
  checkOverlap(frame.template);
  return { statistics, design: frame };
}

export function createStatistics(
  models: readonly Model[],
  plan: StatisticsPlan,
  scores?: 'exact',
): Statistics {
  if (plan.statistics !== 'paper') return extendedStatistics(plan.design, plan.statistics);
  const anchors = models
    .filter(({ id }) => Object.hasOwn(plan.anchors, id))
    .map((model) => ({ model: model as ParametricModel, params: plan.anchors[model.id] }));
  return paperStatistics(plan.design, anchors, scores);
}

export function createProblem(
  candidates: readonly Candidate[],
  plan: StatisticsPlan,
  { names, compute, rounding } = createStatistics(
    candidates.map(({ model }) => model),
    plan,
  ),
): SpatialProblem {
  const { layout, template, margins } = plan.design;
  const scratch = emptyColumns(template.years, template.sites);
  const sources = candidates.map(({ model }) => model.source);
  // Whatever was done to the observed data is done to the simulated.
  const treat = plan.detrending
    ? createDetrender(plan.detrending, template)
    : rounding && createRounder(rounding, template);
  return {
    names,
    targets: candidates.map(targetsOf),
    isRounded: treat !== undefined,
    problem: {
      models: candidates.map(({ model, prior, weight }) => ({
        id: model.id,
        prior,
        weight,
        simulate: (params, random) =>
          treat
            ? treat(drawColumns(model, params, layout, random, scratch), random)
            : drawColumns(model, params, layout, random, scratch, margins === 'ranks'),
      })),
      observed: template,
      summarize: compute,
      source: sources.every(Boolean)
        ? { builtin: 'selection.problem', args: { models: sources, plan } }
        : undefined,
    },
  };
}

/** A worker's copy. It needs no priors, since the coordinator draws all parameters. */
export async function rebuildProblem(
  args: { models: Source[]; plan: StatisticsPlan },
  resolve: Resolve,
): Promise<AbcProblem<Columns>> {
  const models = await Promise.all(args.models.map((source) => resolve<Model>(source)));
  return createProblem(
    models.map((model) => ({ model, prior: {}, weight: 1 })),
    args.plan,
  ).problem;
}
