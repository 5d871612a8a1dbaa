import { checkResult } from '../selection/open-result';
import type { SelectionResult } from '../selection/result';
import { checkKeys } from '../validation/checks';
import { refuse } from '../validation/errors';
import { withUnit } from '../plot/format';
import { checkChecks } from '../plot/inputs';
import { Markup, markup, type Content } from '../plot/markup';
import { answerSection } from './answer';
import { checkSection, stationSection } from './checks';
import { climateSection } from './climate';
import { gatherEvidence, type Evidence } from './evidence';
import { choiceSection, dependenceSection, parameterSection } from './models';
import { REPORT_KEYS, type ReportOptions } from './options';
import { reproduceSection } from './reproduce';
import { riskSection } from './risk';
import { styleSheet } from './style';

/** The page can neither run a script nor fetch anything. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function describeData({ data }: SelectionResult): string {
  const { years, maxima, tail, unit } = data;
  const missing = maxima.flat().filter((value) => value === null).length;
  const isDated = years.some((year, index) => year !== index + 1);
  return (
    `${withUnit(tail === 'lower' ? 'Minima' : 'Maxima', unit)} of ${years.length} years` +
    (isDated ? `, ${Math.min(...years)} to ${Math.max(...years)}` : '') +
    (missing > 0 ? `; ${missing} of ${years.length * data.ids.length} values are missing.` : '.')
  );
}

function layOut(evidence: Evidence, title: string): string {
  const all: [id: string, heading: string, content: Content][] = [
    ['answer', 'The answer', answerSection(evidence)],
    ['choice', 'Model choice', choiceSection(evidence)],
    ['parameters', 'Parameters', parameterSection(evidence)],
    ['dependence', 'Dependence', dependenceSection(evidence)],
    ['checks', 'Checks', checkSection(evidence)],
    ['climate', evidence.result.trend ? 'A changing climate' : 'A shared shape', climateSection(evidence)],
    ['risk', 'Risk', riskSection(evidence)],
    ['stations', 'Stations and margins', stationSection(evidence)],
    ['reproduce', 'To reproduce', reproduceSection(evidence)],
  ];
  const sections = all.filter(([, , content]) => content);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(styleSheet())}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${describeData(evidence.result)}</p>
<nav>${sections.slice(1).map(([id, heading]) => markup`<a href="#${id}">${heading}</a>`)}</nav>
</header>
<main>
${sections.map(([id, heading, content]) => markup`<section id="${id}">\n<h2>${heading}</h2>\n${content}</section>\n`)}</main>
</body>
</html>
`.text;
}

/** The report, and the warnings of its checks for the command to print. */
export async function buildReport(
  result: SelectionResult,
  options: ReportOptions,
): Promise<{ html: string; warnings: string[] }> {
  checkResult(result);
  checkKeys('options', options, REPORT_KEYS);
  const { title = `Dependence of extremes at ${result.data.ids.length} stations`, checks } = options;
  if (typeof title !== 'string') refuse('title', 'a string', title);
  if (checks !== undefined) checkChecks(result, checks);
  const evidence = await gatherEvidence(result, options);
  return { html: layOut(evidence, title), warnings: evidence.warnings };
}

/**
 * One HTML page, without scripts or outside files: the answer in plain sentences with its warnings, then the tables,
 * figures, checks, risk, and the settings that reproduce it. It runs `checkFit` and `jointExceedanceCurve` with the
 * result's seed, so one result gives one page. If the result has a model of your own that `models` lacks, the page
 * leaves out what needs simulation, and says so.
 *
 * @throws {@link InputError} if `result` is not from `selectModel`, or an option is unusable.
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import type { SelectionResult } from 'maxstable';
 * import { createReport } from 'maxstable/plot';
 *
 * declare const result: SelectionResult;
 * writeFileSync('report.html', await createReport(result, { title: 'Irish wind' }));
 * ```
 */
export async function createReport(result: SelectionResult, options: ReportOptions = {}): Promise<string> {
  return (await buildReport(result, options)).html;
}
