// Everything that the report simulates or fits. The sections only lay it out.
import { builtinModels } from '../models/catalogue';
import type { Model } from '../models/model';
import { jointExceedanceCurve, type JointExceedanceCurve } from '../predict/joint/exceedance';
import { returnLevels, type ReturnLevels } from '../predict/levels/return-levels';
import { checkModels } from '../selection/candidates';
import { checkFit, testMargins } from '../selection/checks/check-fit';
import { affordableDraws } from '../selection/checks/predictive';
import type { FitChecks } from '../selection/checks/types';
import { lastingOf, type LastingDependence } from '../selection/lasting';
import type { SelectionResult } from '../selection/result';
import { show } from '../validation/errors';
import type { MarginTests } from '../plot/figures/quantiles';
import { joinWords } from '../plot/format';
import type { ReportOptions } from './options';

export interface Evidence {
  result: SelectionResult;
  /** Those of the result's models whose code is at hand. */
  models: Model[];
  /** `null` without the code of every model, like `curve`. */
  checks: FitChecks | null;
  curve: JointExceedanceCurve | null;
  /** `null` if the tail of a model is unknown. */
  lasting: LastingDependence | null;
  marginTests: MarginTests;
  levels: ReturnLevels;
  /** What the checks found, or why there are none. */
  warnings: string[];
}

const DEFAULT_RETURN_PERIOD = 50;
/** Of one core, for each predictive distribution. */
const MOST_SECONDS = 60;
/** A relative error that a logarithmic axis does not show. */
const CURVE_PRECISION = 0.03;

export async function gatherEvidence(result: SelectionResult, options: ReportOptions): Promise<Evidence> {
  const { returnPeriod = DEFAULT_RETURN_PERIOD, models: own, priors, executor, signal } = options;
  const { draws = affordableDraws(result, MOST_SECONDS) } = options;
  signal?.throwIfAborted();
  if (own !== undefined) checkModels(own);
  const question = { returnPeriod, year: options.year, covariateValue: options.covariateValue };
  const levels = returnLevels(result, question);
  const models = result.models.flatMap(
    ({ id, custom }) =>
      [...(own ?? []), ...(custom ? [] : builtinModels())].find((model) => model.id === id) ?? [],
  );
  const missing = result.models.filter(({ id }) => !models.some((model) => model.id === id));
  const shared = { models: own, seed: result.seed, executor, signal };
  const canSimulate = missing.length === 0;

  const checks =
    options.checks ?? (canSimulate ? await checkFit(result, { ...shared, draws, priors }) : null);
  const marginTests = checks ?? { level: 0.95, margins: await testMargins(result, { ...shared, draws }) };
  const curve = canSimulate
    ? await jointExceedanceCurve(result, { ...shared, ...question, precision: CURVE_PRECISION })
    : null;
  const omission =
    `${checks ? 'Joint risk is left out' : 'The fit is unchecked, and joint risk is left out'}: ` +
    `a result holds no code for your own ${joinWords(missing.map(({ id }) => show(id)))}. ` +
    'For the whole report, pass that code again in the option `models`.';
  const warnings = [...(checks?.warnings ?? []), ...(canSimulate ? [] : [omission])];
  const lasting = canSimulate ? lastingOf(result, models) : null;
  return { result, models, checks, curve, lasting, marginTests, levels, warnings };
}
