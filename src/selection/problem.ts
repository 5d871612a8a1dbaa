import type { AbcProblem } from '../abc/problem';
import type { ParametricModel } from '../correlation/parameters';
import type { Model } from '../models/model';
import { drawColumns, emptyColumns } from '../simulate/draw';
import type { Resolve, Source } from '../validation/source';
import type { Columns } from '../validation/table';
import type { Candidate } from './candidates';
import type { Design } from './statistics/design';
import { paperStatistics } from './statistics/statistics';

/** Which statistics to compute, as plain data. */
export interface StatisticsPlan {
  design: Design;
  /** By model id, the parameters at which its composite score is taken. */
  anchors: Record<string, Record<string, number>>;
}

/** The ABC problem of a network, and the names of the statistics that its `summarize` gives. */
export interface SpatialProblem {
  problem: AbcProblem<Columns>;
  names: string[];
}

export function createProblem(candidates: readonly Candidate[], plan: StatisticsPlan): SpatialProblem {
  const { layout, template, margins } = plan.design;
  const anchors = candidates
    .filter(({ model }) => Object.hasOwn(plan.anchors, model.id))
    .map(({ model }) => ({ model: model as ParametricModel, params: plan.anchors[model.id] }));
  const { names, compute } = paperStatistics(plan.design, anchors);
  const scratch = emptyColumns(template.years, template.sites);
  const sources = candidates.map(({ model }) => model.source);
  return {
    names,
    problem: {
      models: candidates.map(({ model, prior, weight }) => ({
        id: model.id,
        prior,
        weight,
        simulate: (params, random) =>
          drawColumns(model, params, layout, random, scratch, margins === 'ranks'),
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
