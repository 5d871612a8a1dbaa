import { createRandom } from '../random/generator';
import { resolveSeed } from '../random/seed';
import { checkFunction, checkInteger, checkKeys } from '../validation/checks';
import { doubts, type Notice } from '../validation/notices';
import { ABC_OPTIONS, readSettings, type AbcOptions } from './engine/options';
import { drawIndex, readProblem, type AbcParams, type AbcProblem, type ModelPrior } from './engine/problem';
import { SimulationError } from './engine/simulation-error';
import { smcAbc } from './engine/smc';
import {
  checkRanks,
  coverageOf,
  parameterNotices,
  rankOf,
  type ParameterCheck,
  type RankCheck,
} from './results/calibration';
import type { ParameterSummary } from './results/posterior';

/** The options of {@link checkCalibration}: those of {@link smcAbc} apply to each data set. */
export interface CalibrationOptions extends Omit<AbcOptions, 'onProgress'> {
  /** The data sets to simulate and analyse. Defaults to 100 a model. */
  dataSets?: number;
  /** Called after each data set. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** What the sampler made of one simulated data set. */
export interface CalibrationRun {
  /** The id of the model that the data came from. */
  model: string;
  /** The parameters that it was simulated with. */
  params: AbcParams;
  /** The posterior probability of each model. */
  probabilities: Record<string, number>;
  /** The posterior of the true model's parameters; empty if that model kept no particle. */
  posterior: Record<string, ParameterSummary>;
  /** The rank of each of those parameters' true values. */
  ranks: Record<string, number>;
  /** The rank of the true model, with the models in order from the most probable to the least. */
  modelRank: number;
}

/** The result of {@link checkCalibration}. It survives a round trip through JSON. */
export interface Calibration {
  /** `parameters[id][name]`: the ranks and coverage of each parameter that has any. */
  parameters: Record<string, Record<string, ParameterCheck>>;
  /** The check of the model probabilities, where `'too-low'` and `'too-narrow'` mean too sure. `null` for one model. */
  models: RankCheck | null;
  /** One entry a data set. */
  runs: CalibrationRun[];
  /** The level of the credible intervals. */
  level: number;
  /** The seed that repeats the check. */
  seed: number | string;
  /** The faults found. An honest method gets one in about 1% of checks. */
  warnings: string[];
  /** The same, with a code for each. */
  notices: Notice[];
}

async function runOne<Data, Summary>(
  problem: AbcProblem<Data, Summary>,
  priors: ModelPrior[],
  options: AbcOptions,
  seed: number | string,
  index: number,
): Promise<CalibrationRun> {
  const random = createRandom(seed, 'calibration', index);
  const truth = drawIndex(
    priors.map(({ probability }) => probability),
    random,
  );
  const { id: model, sample } = priors[truth];
  const params = sample(random);
  const stream = ['calibration data', index];
  let observed: Data;
  try {
    observed = await problem.models[truth].simulate({ ...params }, createRandom(seed, ...stream));
  } catch (cause) {
    throw new SimulationError(model, params, seed, stream, cause);
  }
  // Workers get the observed summary with each job, so the problem that they load still serves.
  const { probabilities, posterior, particles } = await smcAbc(
    { ...problem, observed, source: problem.source },
    { ...options, seed: `${seed}/data set ${index}` },
  );

  const own = particles.filter((particle) => particle.model === model);
  const weights = own.map(({ weight }) => weight);
  const ranks = Object.keys(posterior[model]).map((name) => [
    name,
    rankOf(
      params[name],
      own.map((particle) => particle.params[name]),
      weights,
      random(),
    ),
  ]);
  const shares = Object.values(probabilities);
  const modelRank = rankOf(
    -probabilities[model],
    shares.map((share) => -share),
    shares,
    random(),
  );
  return {
    model,
    params,
    probabilities,
    posterior: posterior[model],
    ranks: Object.fromEntries(ranks),
    modelRank,
  };
}

function score(
  runs: CalibrationRun[],
  priors: ModelPrior[],
  level: number,
): Omit<Calibration, 'runs' | 'level' | 'seed'> {
  const hasChoice = priors.length > 1;
  const tests = priors.reduce((count, { names }) => count + names.length, Number(hasChoice));
  const notices: Notice[] = [];
  const parameters = priors.map(({ id, names }) => {
    const checks = names.flatMap((name) => {
      const own = runs.filter(({ model, ranks }) => model === id && Object.hasOwn(ranks, name));
      const check = checkRanks(
        own.map(({ ranks }) => ranks[name]),
        tests,
      );
      notices.push(...parameterNotices(id, name, check));
      const isCovered = own.map(
        ({ params, posterior }) =>
          posterior[name].lower <= params[name] && params[name] <= posterior[name].upper,
      );
      return own.length > 0 ? [[name, { ...check, coverage: coverageOf(isCovered, level) }]] : [];
    });
    return [id, Object.fromEntries(checks)];
  });

  const models = hasChoice
    ? checkRanks(
        runs.map(({ modelRank }) => modelRank),
        tests,
      )
    : null;
  if (models?.fault) {
    const fault =
      models.fault === 'too-low' || models.fault === 'too-narrow' ? 'too sure' : 'not sure enough';
    notices.push({
      code: 'miscalibrated',
      message: `The model probabilities are ${fault} (p = ${models.pValue!.toPrecision(1)}).`,
    });
  }
  const lost = runs.filter(({ model, probabilities }) => probabilities[model] === 0).length;
  if (lost > 0) {
    const message =
      `In ${lost} of ${runs.length} data sets the true model kept no particle, ` +
      'so its parameters have no ranks.';
    notices.push({ code: 'model-extinct', message });
  }
  return { parameters: Object.fromEntries(parameters), models, ...doubts(notices) };
}

/**
 * Checks that a problem and its options give honest posteriors (Talts et al. 2018). It simulates data sets from the
 * priors, runs {@link smcAbc} on each, and finds the rank of the truth among the particles and whether the credible
 * intervals hold it. The ranks should be uniform. The problem's own `observed` is not analysed.
 *
 * The prior itself would pass, so this shows that posteriors are honest, and not that they are sharp.
 *
 * @throws {@link InputError} for a bad problem or option.
 * @throws {@link SimulationError} if a simulator throws.
 * @example
 * ```ts
 * import { checkCalibration, type AbcProblem } from 'maxstable/abc';
 *
 * declare const problem: AbcProblem<number[]>;
 * const check = await checkCalibration(problem, { seed: 1, particles: 200, adjustment: 'linear' });
 * console.log(check.warnings, check.parameters.poisson.rate.coverage);
 * ```
 */
export async function checkCalibration<Data, Summary = ArrayLike<number>>(
  problem: AbcProblem<Data, Summary>,
  options: CalibrationOptions = {},
): Promise<Calibration> {
  const priors = readProblem(problem);
  checkKeys('options', options, [...ABC_OPTIONS, 'dataSets']);
  const { dataSets = 100 * priors.length, onProgress = () => {}, ...each } = options;
  const total = checkInteger('dataSets', dataSets, { min: 1 });
  checkFunction('onProgress', onProgress);
  const { level } = readSettings(each);
  const seed = resolveSeed(options.seed);

  const runs: CalibrationRun[] = [];
  while (runs.length < total) {
    runs.push(await runOne(problem, priors, each, seed, runs.length));
    onProgress({ done: runs.length, total });
  }
  return { ...score(runs, priors, level), runs, level, seed };
}
