// The one reader of a stored study.
import { checkInteger, checkNumber } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { migrate, stampOf, type Format } from '../../validation/format';
import { noticesOf } from '../../validation/notices';
import type { StudyResult } from './result';

const STUDY_FORMAT: Format = {
  name: 'maxstable-study',
  description: 'the result of simulationStudy',
  migrations: [
    // Version 1 has no codes for its warnings, and does not name its sampler.
    (stored) => ({
      ...stored,
      sampler: null,
      notices: Array.isArray(stored.warnings) ? noticesOf({ warnings: stored.warnings }) : [],
    }),
  ],
};

export const STUDY_STAMP = stampOf(STUDY_FORMAT) as StudyResult['format'];

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new InputError('study is cut short, or is not JSON.', {
      cause,
      code: 'wrong-format',
      argument: 'study',
    });
  }
}

function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) refuse(name, 'an object', value);
}

function checkScores(study: StudyResult, method: 'abc' | 'classifier' | 'clic'): void {
  const scores = study[method] as Record<string, unknown> | null;
  if (scores === null && method !== 'abc') return;
  checkObject(`study.${method}`, scores);
  const ofProbabilities = method === 'clic' ? [] : ['averageProbabilities', 'logLoss'];
  for (const field of ['misclassification', 'rightModel', 'rightFamily', ...ofProbabilities])
    checkObject(`study.${method}.${field}`, scores?.[field]);
}

/**
 * Opens a study that this or an earlier release stored, and fills in the fields that are newer than it.
 *
 * @param stored - The text of `study.json`, or that text parsed.
 * @throws {@link InputError} if it is not a study, is from a later release, or lacks a field, which the message names.
 * @example
 * ```ts
 * import { readStudy } from 'maxstable';
 *
 * declare const text: string;
 * console.table(readStudy(text).abc.misclassification);
 * ```
 */
export function readStudy(stored: unknown): StudyResult {
  const value = typeof stored === 'string' ? parse(stored) : stored;
  const study = migrate(STUDY_FORMAT, 'study', value) as unknown as StudyResult;
  for (const field of ['sites', 'models', 'runs', 'warnings', 'notices'] as const)
    if (!Array.isArray(study[field])) refuse(`study.${field}`, 'an array', study[field]);
  for (const field of ['settings', 'parameters'] as const) checkObject(`study.${field}`, study[field]);
  for (const method of ['abc', 'classifier', 'clic'] as const) checkScores(study, method);
  if (typeof study.seed !== 'string') checkNumber('study.seed', study.seed);
  checkInteger('study.years', study.years, { min: 1 });
  checkNumber('study.level', study.level, { above: 0, below: 1 });
  study.runs.forEach((run, index) => {
    if (!study.models.some((model) => model?.id === run?.model))
      refuse(`study.runs[${index}].model`, 'the id of one of study.models', run?.model);
    for (const field of ['params', 'classifierProbabilities', 'clic', 'posterior'] as const)
      checkObject(`study.runs[${index}].${field}`, run[field]);
    for (const { id } of study.models)
      checkNumber(`study.runs[${index}].probabilities.${id}`, run.probabilities?.[id], { min: 0, max: 1 });
  });
  return study;
}
