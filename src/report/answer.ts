// The sentences on which the report opens.
import { builtinFamily } from '../models/catalogue';
import { sum } from '../numeric/sample';
import { reviveDistribution } from '../random/revive';
import type { FitChecks } from '../selection/checks/types';
import { describePValue } from '../selection/checks/warnings';
import type { SelectionResult, StoredModel } from '../selection/result';
import { noticesOf, type Notice } from '../validation/notices';
import { formatLevel, formatPercent, joinWords, withBriefLabels } from '../plot/format';
import { markup, type Content } from '../plot/markup';
import { formatProbability, formatTotalAsPercent } from '../selection/digits';
import { likelyModels, rankedModels } from '../selection/ranking';
import type { Evidence } from './evidence';
import { folded, list, paragraph, subheading } from './html';
import { tailParagraph } from './tail';

interface Family {
  name: string;
  /** The most probable first. */
  members: StoredModel[];
  probability: number;
  prior: number;
}

const STRONG = 0.95;
const FAVOURED = 0.75;
/** A family of this probability is not ruled out. */
const POSSIBLE = 0.05;
/** Two models are alike if the true one gets less than this share of their joint probability. A coin gets 0.5. */
const ALIKE = 0.6;
/** A parameter is loose if its credible interval holds this much of the prior, relative to its level. */
const LOOSE = 0.9;

function rankedFamilies(result: SelectionResult): Family[] {
  const ranked = rankedModels(result);
  return [...new Set(ranked.map(({ family }) => family))]
    .map((family) => {
      const members = ranked.filter((model) => model.family === family);
      return {
        name: members.length > 1 ? (builtinFamily(family)?.label ?? family) : members[0].label,
        members,
        probability: sum(members.map(({ id }) => result.probabilities[id])),
        prior: sum(members.map(({ probability }) => probability)),
      };
    })
    .sort((first, second) => second.probability - first.probability);
}

/** A sample of particles never shows certainty. */
function percent(probability: number): string {
  return formatPercent(Math.min(0.999, Math.max(0.001, probability)));
}

function noiseSentence(result: SelectionResult, { id, label }: StoredModel): string {
  const { interval } = formatProbability(result, id);
  return result.trainingNoise
    ? `For ${label}, the noise of training and sampling allows a probability of ${interval}. `
    : `For ${label}, the sampler's own noise allows a probability of ${interval}. That omits the noise of training, ` +
        `which can move a middling probability by 0.1. `;
}

/** The headline, and how sure it is. */
function verdict(result: SelectionResult): [string, string] {
  const [best] = rankedModels(result);
  if (result.models.length === 1)
    return [`Only ${best.label} was fitted.`, 'Its parameters are estimated, and no models are compared.'];
  const families = rankedFamilies(result);
  // Within a single family, the choice is between its models.
  const [first, ...rest] =
    families.length > 1
      ? families
      : families[0].members.map((model) => ({
          name: model.label,
          members: [model],
          probability: result.probabilities[model.id],
          prior: model.probability,
        }));
  const name = first.members.length > 1 ? `the ${first.name} family` : first.name;
  const subject = first.members.length > 1 ? `The ${first.name} family` : first.name;
  const percentOf = (members: StoredModel[]): string =>
    formatTotalAsPercent(
      result,
      members.map(({ id }) => id),
    );
  const chance = `${percentOf(first.members)}, against ${percent(first.prior)} before the data`;
  const headline =
    first.probability < FAVOURED
      ? `The choice is open: ${name} leads with a probability of ${chance}.`
      : `${subject} is ${first.probability < STRONG ? 'favoured' : 'strongly favoured'}, with a probability of ${chance}.`;

  const rivals = rest.filter(({ probability }) => probability >= POSSIBLE);
  const named = rivals.map((rival) => `${rival.name} (${percentOf(rival.members)})`);
  return [
    headline,
    (first.members.length > 1 || first.members[0] !== best
      ? `The most probable single model is ${best.label}, at ${percentOf([best])}. `
      : '') +
      noiseSentence(result, best) +
      (rivals.length > 0
        ? `Not ruled out: ${joinWords(named)}.`
        : `No rival reaches ${formatLevel(POSSIBLE)}.`),
  ];
}

function clicSentence(result: SelectionResult): string[] {
  const [best] = rankedModels(result);
  const { fits, models } = result;
  if (!fits[best.id]) return [];
  const [lowest] = models.filter(({ id }) => fits[id]).sort((a, b) => fits[a.id].clic - fits[b.id].clic);
  if (lowest.family === best.family) return [];
  const gap = (fits[best.id].clic - fits[lowest.id].clic).toFixed(1);
  return [
    'A second opinion, the composite likelihood information criterion (CLIC), ' +
      `prefers ${lowest.label} to ${best.label}, by ${gap}.`,
  ];
}

function alikeSentences({ classifier, models }: SelectionResult): string[] {
  if (!classifier) return [];
  const { test } = classifier;
  return models.flatMap((first, i) =>
    models.flatMap((second, j) => {
      const share = (test[i][i] + test[j][j]) / (test[i][i] + test[j][j] + test[i][j] + test[j][i]);
      if (j <= i || !(share < ALIKE)) return [];
      return (
        `${first.label} and ${second.label} look alike on this network: ` +
        `in simulations the true one gets only ${percent(share)} of their joint probability.`
      );
    }),
  );
}

function looseSentence(result: SelectionResult): string[] {
  const [{ id, label, prior }] = rankedModels(result);
  const loose = Object.entries(result.posterior[id]).flatMap(([name, { lower, upper }]) => {
    const stored = prior[name];
    if (!stored) return [];
    const { cdf, integer } = reviveDistribution(stored);
    return cdf(upper) - cdf(integer ? lower - 1 : lower) >= LOOSE * result.level ? [name] : [];
  });
  if (loose.length === 0) return [];
  return [
    `For ${label}, the fit does not pin down ${joinWords(loose)}: the credible interval holds nearly all of the prior.`,
  ];
}

function checksSentence({ overall, stations }: FitChecks): Content {
  if (overall.flagged || stations.some(({ flagged }) => flagged)) return false;
  return paragraph(
    'The checks find no misfit: data simulated from the fit resembles the ' +
      `observed (${describePValue(overall.pValue)}), and no station stands out.`,
  );
}

/** Doubts about the particles of improbable models matter little to the answer, and are folded away. */
function runWarnings(result: SelectionResult): Content {
  const likely = likelyModels(result).map(({ id }) => id);
  const notices = noticesOf(result);
  const isMinor = ({ model }: Notice): boolean => model !== undefined && !likely.includes(model);
  const minor = notices.filter(isMinor).map(({ message }) => message);
  const major = notices.filter((notice) => !isMinor(notice)).map(({ message }) => message);
  return [
    result.warnings.length > 0 && subheading('Warnings'),
    list(major, 'notes'),
    minor.length > 0 && folded(`On improbable models (${minor.length})`, list(minor, 'notes')),
  ];
}

export function answerSection({ result: whole, checks, lasting, warnings }: Evidence): Content {
  const result = withBriefLabels(whole);
  const [headline, sureness] = verdict(result);
  const unresolved = [...alikeSentences(result), ...looseSentence(result)];
  return [
    markup`<p class="lead">${checks?.overall.flagged && 'No model fits well, so read this as a ranking only. '}${headline}</p>\n`,
    list(warnings, 'alerts'),
    paragraph([sureness, ...clicSentence(result)].join(' ')),
    tailParagraph(lasting),
    checks && checksSentence(checks),
    unresolved.length > 0 && [subheading('What the data cannot tell apart'), list(unresolved, 'notes')],
    runWarnings(result),
  ];
}
