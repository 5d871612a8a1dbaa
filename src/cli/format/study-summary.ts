import type { StudyResult } from '../../selection/study/result';
import type { ChoiceScores, ProbabilityScores, StudyMean } from '../../selection/study/scoring';
import { formatTable } from './table';

function formatMean(mean?: StudyMean): string {
  return mean ? `${mean.value.toFixed(2)} ± ${mean.standardError.toFixed(2)}` : '-';
}

function matrixTable(title: string, { models }: StudyResult, matrix: number[][]): string {
  return formatTable([
    [title, ...models.map((_, index) => String(index + 1))],
    ...matrix.map((row, index) => [
      `${index + 1} ${models[index].label}`,
      ...row.map((value) => value.toFixed(2)),
    ]),
  ]);
}

function choiceTables(study: StudyResult): string[] {
  const { abc, classifier, clic } = study;
  const methods: Record<string, (ChoiceScores & Partial<ProbabilityScores>) | null> = {
    ABC: abc,
    'Classifier alone': classifier,
    CLIC: clic,
  };
  const rows = Object.entries(methods).flatMap(([name, scores]) =>
    scores ? [[name, ...[scores.rightModel, scores.rightFamily, scores.logLoss].map(formatMean)]] : [],
  );
  return [
    formatTable([['', 'Right model', 'Right family', 'Log loss'], ...rows]),
    'In these matrices, a row is the true model.',
    matrixTable('Mean posterior probability', study, abc.averageProbabilities),
    matrixTable('Chosen by ABC', study, abc.misclassification),
    ...(clic ? [matrixTable('Chosen by CLIC', study, clic.misclassification)] : []),
  ];
}

/** The study as tables for a terminal. */
export function summarizeStudy(study: StudyResult): string {
  const { runs, years, sites, seed, models, parameters, level } = study;
  const intervals = Object.entries(parameters).map(([name, { count, coverage, relativeWidth }]) => [
    name,
    String(count),
    formatMean(coverage),
    relativeWidth.toFixed(2),
  ]);
  return [
    `${runs.length} data sets of ${years} years at ${sites.length} stations, seed ${seed}. After ± is a standard error.`,
    ...(models.length > 1 ? choiceTables(study) : []),
    formatTable([
      [`${100 * level}% intervals`, 'Data sets', 'Coverage', "Width over the prior's"],
      ...intervals,
    ]),
  ].join('\n\n');
}
