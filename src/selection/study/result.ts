import { isBudget } from '../../abc/samplers/sampler';
import type { Notice } from '../../validation/notices';
import type { StoredModel, StoredSettings } from '../result';
import type { ChoiceScores, IntervalScores, ProbabilityScores, StudyRun } from './scoring';

/** What a simulation study found, as plain data that survives JSON. */
export interface StudyResult {
  /** The name and version of this layout. */
  format: { name: 'maxstable-study'; version: 1 | 2 };
  /** The release that made it. */
  version: string;
  /** The seed that repeats it. */
  seed: number | string;
  /** The sites as they were given. */
  sites: number[][];
  /** The years of each data set. */
  years: number;
  /** The models, in the order of every matrix. */
  models: StoredModel[];
  /** The settings of each selection. */
  settings: StoredSettings;
  /** The name of their sampler; `null` in a study of version 1, which did not store it. */
  sampler: string | null;
  /** One entry a data set. */
  runs: StudyRun[];
  /** How the whole procedure chose. */
  abc: ProbabilityScores;
  /** How the classifier alone chose; `null` for a single model. */
  classifier: ProbabilityScores | null;
  /** How the lowest CLIC chose; `null` if some data set has no CLIC at all. */
  clic: ChoiceScores | null;
  /** By parameter name, how the true model's credible intervals did. */
  parameters: Record<string, IntervalScores>;
  /** The level of those intervals. */
  level: number;
  /** What to know before trusting the scores. */
  warnings: string[];
  /** The same, with a code for each. */
  notices: Notice[];
}

/** The shortfalls that scores alone would hide. */
export function studyNotices(runs: readonly StudyRun[], fittable: readonly string[]): Notice[] {
  const faults: [code: string, fault: string, applies: (run: StudyRun) => boolean][] = [
    ['budget-spent', 'a budget stopped the sampler early', ({ stopReason }) => isBudget(stopReason)],
    ['backed-off', 'the sampler backed off to a wider tolerance', ({ backedOff }) => backedOff === true],
    ['missing-clic', 'some model has no CLIC', ({ clic }) => fittable.some((id) => !Object.hasOwn(clic, id))],
    [
      'model-extinct',
      'the true model kept no particle, so its intervals are not scored',
      ({ model, probabilities }) => probabilities[model] === 0,
    ],
  ];
  return faults.flatMap(([code, fault, applies]) => {
    const count = runs.filter(applies).length;
    return count > 0 ? [{ code, message: `In ${count} of ${runs.length} data sets, ${fault}.` }] : [];
  });
}
