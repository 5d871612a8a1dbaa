import { Option, type Command } from 'commander';
import { ADJUSTMENTS, type Adjustment } from '../abc/adjustment/adjust';
import { MARGINS, type Margins } from '../margins/columns';
import { builtinModels } from '../models/catalogue';
import type { Model } from '../models/model';
import { paperModels, wideModels } from '../models/sets';
import { paperSettings, quickSettings, type SelectionOptions } from '../selection/settings';
import { STATISTIC_SETS, type StatisticSet } from '../selection/statistics/statistics';
import { refuse } from '../validation/errors';
import { parseCount, parseList, parseNumber, parseSeed } from './flags';
import { addModuleOption, loadOwnModels, type ModuleFlags } from './own-models';

/** The flags that decide a selection's result. */
export interface MethodFlags extends ModuleFlags {
  seed: number | string;
  models?: string[];
  particles?: number;
  precision?: number;
  minAcceptance?: number;
  adjustment?: Adjustment;
  maxSimulations?: number;
  trainingSize?: number;
  margins?: Margins;
  statistics?: StatisticSet;
  sampler?: 'replenishment' | 'importance';
  paper?: boolean;
  quick?: boolean;
}

export function addMethodOptions(command: Command): Command {
  return addModuleOption(
    command,
    "a module that exports models of your own, to compare with the paper's or to name in --models",
  )
    .option('--seed <seed>', 'any number or text; one seed gives one result', parseSeed, 1)
    .option('--quick', 'shrink every stage, for a first look')
    .option('--paper', 'run the published procedure')
    .option(
      '--models <ids>',
      'the models to compare, with commas between; ' +
        "'wide' is seven that let dependence fade in the far tail (default: the paper's five)",
      parseList,
    )
    .option('--particles <n>', 'the effective size of the posterior sample (default: 2000)', parseCount)
    .option(
      '--precision <half-width>',
      "train and sample until every probability's interval is within ± this, such as 0.05",
      parseNumber,
    )
    .option(
      '--min-acceptance <share>',
      'lower is slower, and reaches a lower tolerance (default: 0.06; without adjustment, 0.01)',
      parseNumber,
    )
    .addOption(
      new Option(
        '--adjustment <kind>',
        "correct the posterior for the sampler's tolerance (default: heteroscedastic; with --paper, none)",
      ).choices(ADJUSTMENTS),
    )
    .option('--max-simulations <n>', 'stop the sampler after this many simulations', parseCount)
    .option('--training-size <n>', 'the simulated data sets to learn summaries from', parseCount)
    .addOption(
      new Option(
        '--statistics <set>',
        "what is measured in each data set; 'paper' also brings its stepwise regressions (default: multiscale)",
      ).choices(STATISTIC_SETS),
    )
    .addOption(
      new Option('--margins <kind>', 'how values become unit Frechet (default: ranks)').choices(MARGINS),
    )
    .addOption(
      new Option('--sampler <name>', 'the ABC sampler (default: importance)').choices([
        'importance',
        'replenishment',
      ]),
    );
}

const MODEL_IDS =
  "'wide', 'paper' or a model's id: brown-resnick, smith, or one of extremal-t, schlather, t-copula, gaussian-copula, " +
  'huser-wadsworth and max-mixture with -matern, -powexp or -cauchy after it. A max-stable id may start with ' +
  'inverted-, and any may end in -nugget';

/** Without ids, the user's own models join the paper's. One of them replaces the library's model of the same id. */
function findModels(ids: string[] | undefined, own: Model[]): Model[] {
  const ownOr = (model: Model): Model => own.find(({ id }) => id === model.id) ?? model;
  if (!ids) return [...new Set([...paperModels().map(ownOr), ...own])];
  const expected =
    own.length > 0 ? `one of yours (${own.map(({ id }) => id).join(', ')}), ${MODEL_IDS}` : MODEL_IDS;
  return ids.flatMap((id) => {
    if (id === 'wide') return wideModels().map(ownOr);
    if (id === 'paper') return paperModels().map(ownOr);
    return (
      [...own, ...builtinModels()].find((model) => model.id === id) ??
      refuse('Each of --models', expected, id)
    );
  });
}

export async function methodOptions(flags: MethodFlags): Promise<SelectionOptions> {
  const { seed, particles, maxSimulations, trainingSize, margins, statistics, sampler } = flags;
  const { precision, minAcceptance, adjustment } = flags;
  const given = {
    seed,
    precision,
    minAcceptance,
    adjustment,
    particles,
    maxSimulations,
    trainingSize,
    margins,
    statistics,
    sampler,
    models: (flags.models ?? flags.module) && findModels(flags.models, await loadOwnModels(flags)),
  };
  return {
    ...(flags.paper && paperSettings),
    ...(flags.quick && quickSettings),
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
}
