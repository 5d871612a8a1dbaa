import { checkChoice, checkInteger, checkNumber } from '../../validation/checks';
import { InputError, refuse } from '../../validation/errors';
import { migrate, type Format } from '../../validation/format';
import { noticesOf } from '../../validation/notices';
import { checkList } from '../learners/predictor';
import type { LearnedSummaries } from './learned';
import { openPredictors, predictionWeights } from './summarizer';

export const LEARNED_STAMP = { name: 'maxstable-learned-summaries', version: 2 } as const;

const LEARNED: Format = {
  name: LEARNED_STAMP.name,
  description: 'the result of learnSummaries',
  // Version 2 may hold `targets` and replicates, which a reader of version 1 would misread.
  migrations: [(stored) => stored],
};

export function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string') refuse(name, 'a string', value);
}

/** The one reader of learned summaries. `name` is the argument or field that holds them. */
export function readLearned(name: string, stored: unknown): LearnedSummaries {
  const learned = migrate(LEARNED, name, stored) as unknown as LearnedSummaries;
  checkText(`${name}.learner`, learned.learner);
  const below = checkList(`${name}.names`, learned.names, checkText).length;
  checkList(`${name}.columns`, learned.columns, (own, column) =>
    checkInteger(own, column, { min: 0, below }),
  );
  checkList(`${name}.models`, learned.models, (own, model) => {
    checkText(`${own}.id`, model?.id);
    checkNumber(`${own}.probability`, model.probability, { min: 0, max: 1 });
    checkList(`${own}.names`, model.names, checkText);
  });
  if (learned.targets !== undefined)
    checkList(`${name}.targets`, learned.targets, (own, target) =>
      checkList(`${own}.models`, target?.models, checkText),
    );
  openPredictors(learned, name);
  checkList(`${name}.sds`, learned.sds, checkNumber, predictionWeights(learned).length);
  checkChoice(`${name}.discrepancy`, learned.discrepancy, ['sum', 'paper']);
  for (const part of ['model', 'params'] as const) {
    if (learned.medians?.[part] !== null)
      checkNumber(`${name}.medians.${part}`, learned.medians?.[part], { above: 0 });
  }
  const { familiarity } = learned;
  if (familiarity !== undefined) {
    checkInteger(`${name}.familiarity.key`, familiarity?.key, { min: 0, below });
    checkList(`${name}.familiarity.strata`, familiarity.strata, (own, stratum) => {
      for (const field of ['end', 'excess'] as const) checkNumber(`${own}.${field}`, stratum?.[field]);
      for (const field of ['lower', 'upper'] as const)
        checkList(`${own}.${field}`, stratum[field], checkNumber, learned.columns.length);
    });
    if (familiarity.disagreement !== null)
      checkNumber(`${name}.familiarity.disagreement`, familiarity.disagreement);
  }
  checkList(`${name}.warnings`, learned.warnings, checkText);
  return { ...learned, notices: noticesOf(learned) };
}

/** Checks that summaries were learned for these models, in this order. */
export function checkSameModels(learned: LearnedSummaries, models: readonly { id: string }[]): void {
  const [expected, given] = [learned.models, models].map((list) => list.map(({ id }) => id).join(', '));
  if (expected !== given)
    throw new InputError(`The summaries were learned for the models ${expected}, got ${given}.`);
}
