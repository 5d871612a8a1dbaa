import { mean } from '../numeric/sample';
import { checkChoice } from '../validation/checks';
import { InputError } from '../validation/errors';
import { doubts, noticesOf, type Doubts, type Notice } from '../validation/notices';
import { column, type Columns } from '../validation/table';
import { fitGevColumn, type GevFit } from './fit';
import { toGumbel } from './gev';
import { rankFrechetColumn } from './ranks';
import { presentValues } from './series';

/** How each station reaches the unit Frechet scale: by its ranks, by a fitted GEV, or as it already is. */
export type Margins = 'ranks' | 'gev' | 'frechet';

export const MARGINS: readonly Margins[] = ['ranks', 'gev', 'frechet'];

const FEWEST_VALUES = 3;

/** Whether exp(-1 / z), which should be uniform, has a mean within five standard errors of 1/2. */
function looksFrechet(values: Float64Array): boolean {
  return (
    Math.abs(mean(values.map((value) => Math.exp(-1 / value))) - 0.5) < 5 / Math.sqrt(12 * values.length)
  );
}

function checkFrechet(name: string, values: Float64Array): void {
  const wrong = values.find((value) => value <= 0);
  if (wrong === undefined) return;
  throw new InputError(
    `${name} must be positive to be unit Frechet, got ${wrong}. Use margins 'ranks' or 'gev' for raw maxima.`,
  );
}

/** A fit's notices, naming its station. */
export function noticesAtStation(fit: GevFit, station: string): Notice[] {
  return noticesOf(fit).map(({ code, message }) => ({
    code,
    message: `Station ${station}: ${message}`,
    station,
  }));
}

/** Puts each station on the unit Frechet scale. Messages name a station by its label, or else by its index. */
export function frechetColumns(
  data: Columns,
  margins: Margins,
  labels?: readonly string[],
): { frechet: Columns; fits: GevFit[] | null } & Doubts {
  checkChoice('margins', margins, MARGINS);
  const frechet = { years: data.years, sites: data.sites, values: data.values.slice() };
  const fits: GevFit[] = [];
  const notices: Notice[] = [];
  const unlikeFrechet: string[] = [];
  for (let site = 0; site < data.sites; site++) {
    const label = labels?.[site] ?? String(site);
    const name = `Station ${label}`;
    const series = column(frechet, site);
    if (margins === 'gev') {
      const fit = fitGevColumn(series, name);
      series.set(series.map((value) => Math.exp(toGumbel(value, fit))));
      fits.push(fit);
      notices.push(...noticesAtStation(fit, label));
      continue;
    }
    const present = presentValues(name, series, FEWEST_VALUES);
    if (margins === 'ranks') {
      series.set(rankFrechetColumn(series));
    } else {
      checkFrechet(name, present);
      if (!looksFrechet(present)) unlikeFrechet.push(label);
    }
  }
  if (unlikeFrechet.length > 0) {
    const others = unlikeFrechet.length > 1 ? ` and ${unlikeFrechet.length - 1} more` : '';
    notices.push({
      code: 'not-frechet',
      message:
        `The values at station ${unlikeFrechet[0]}${others} do not look unit Frechet. ` +
        `Use margins 'ranks' or 'gev' for raw maxima.`,
    });
  }
  return { frechet, fits: margins === 'gev' ? fits : null, ...doubts(notices) };
}
