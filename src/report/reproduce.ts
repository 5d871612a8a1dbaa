import type { DistributionDescription } from '../random/distribution';
import type { SelectionResult } from '../selection/result';
import { VERSION } from '../validation/version';
import { formatNumber, joinWords } from '../plot/format';
import type { Content } from '../plot/markup';
import type { Evidence } from './evidence';
import { folded, paragraph, table } from './html';

/** As the call that makes it. */
function describePrior({ name, args }: DistributionDescription): string {
  const written = args.map((arg) => {
    if (arg === null) return 'none';
    return typeof arg === 'number' ? String(Number(arg.toPrecision(6))) : describePrior(arg);
  });
  return `${name}(${written.join(', ')})`;
}

/** Promises no more than the result can keep: it holds no code, and a clock does not repeat. */
function describeRepeating({ settings, models, stopReason, version }: SelectionResult): string {
  if (stopReason === 'maxSeconds')
    return 'A limit of time ended this run, so the same settings will not repeat it exactly. ';
  const given = [
    models.some(({ custom }) => custom) && 'models',
    models.some(({ prior }) => Object.values(prior).includes(null)) && 'priors',
    settings.classifier && 'classifier',
    settings.proposal && 'proposal',
    settings.stop && 'stopping rule',
  ].flatMap((name) => name || []);
  const further = given.length > 0 ? `, and the ${joinWords(given)} that it was given` : '';
  return (
    `With the same data and these settings${further}, ` +
    `selectModel of maxstable ${version} gives the same result on any number of threads. `
  );
}

export function reproduceSection({ result, checks }: Evidence): Content {
  const { seed, sampler, models, simulations, rounds, stopReason, effectiveSize, data } = result;
  const { sampling, covariate, ...settings } = result.settings;
  const { tail, coordinates } = data;
  const options = { seed, models: models.map(({ id }) => id).join(', '), ...settings, sampler, ...sampling };
  const priors = models.map(({ label, probability, prior }) => [
    label,
    formatNumber(probability),
    Object.entries(prior)
      .map(([name, stored]) => `${name} ~ ${stored ? describePrior(stored) : 'your own'}`)
      .join('; '),
  ]);
  return [
    paragraph([
      describeRepeating(result),
      `The sampler ran ${formatNumber(simulations, 12)} simulations ` +
        `in ${rounds.length} round${rounds.length > 1 ? 's' : ''}, `,
      `stopped on ${stopReason}, and has an effective size of ${formatNumber(Math.round(effectiveSize), 9)}. `,
      `This report is by maxstable ${VERSION}`,
      checks ? `, and its checks have the seed ${checks.seed}.` : '.',
    ]),
    table(
      ['Setting', 'Value'],
      Object.entries({ ...options, tail, coordinates }).map(([name, value]) => [
        name,
        value === true ? 'your own' : value,
      ]),
    ),
    covariate ? folded('Covariate', table(['Year', 'Value'], Object.entries(covariate))) : [],
    folded('Priors', table(['Model', 'Probability', 'Parameters'], priors)),
  ];
}
