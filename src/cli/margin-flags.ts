import { InvalidArgumentError, Option, type Command } from 'commander';
import { readCovariate } from '../io/tables/covariate';
import { checkFile } from '../io/text/file';
import { unpackIfWorkbook } from '../io/text/workbook';
import { TREND_KINDS } from '../margins/drift';
import { SHAPE_SHARINGS } from '../margins/network/search';
import type { ClimateChoice } from '../predict/climate';
import type { MarginOptions } from '../stations/margin-types';
import { parseNumber } from './flags';
import { loadFile } from './input';

/** The flags of {@link addMarginOptions}, as commander gives them. */
export interface MarginFlags extends Omit<MarginOptions, 'covariate'> {
  covariate?: string;
}

/** The flags of {@link addClimateOptions}. */
export interface ClimateFlags extends MarginFlags, ClimateChoice {
  compare?: [from: ClimateChoice, to: ClimateChoice];
  interval?: 'calibrated' | 'profile';
}

export function addMarginOptions(
  command: Command,
  defaults = { trend: 'none', shape: 'own', covariate: 'the year' },
): Command {
  const trend =
    'one trend for all stations: shift for temperature, ' +
    `proportional for rain, wind or flow (default: ${defaults.trend})`;
  const shape = `one GEV shape for all stations steadies short records (default: ${defaults.shape})`;
  return command
    .addOption(new Option('--trend <kind>', trend).choices([...TREND_KINDS, 'none']))
    .addOption(new Option('--shape <sharing>', shape).choices(SHAPE_SHARINGS))
    .option(
      '--covariate <file>',
      `what the trend follows: a table of year,value (default: ${defaults.covariate})`,
    );
}

export async function loadMarginOptions({
  trend,
  shape,
  covariate: path,
}: MarginFlags): Promise<MarginOptions> {
  if (path === undefined) return { trend, shape };
  const file = checkFile('the covariate file', await loadFile(path));
  return {
    trend,
    shape,
    covariate: readCovariate(await unpackIfWorkbook(file, { optionName: 'covariate' })),
  };
}

function parseClimates(text: string): ClimateFlags['compare'] {
  const ends = text.split(',').map((end) => /^\s*(covariate=)?(.*)$/.exec(end)!);
  if (ends.length !== 2)
    throw new InvalidArgumentError('Expected two climates, such as 1950,2020 or 2020,covariate=2.');
  const [from, to] = ends.map(([, isValue, number]) => ({
    [isValue ? 'covariateValue' : 'year']: parseNumber(number),
  }));
  return [from, to];
}

export function addClimateOptions(command: Command): Command {
  const inherited = "the result's";
  command
    .optionsGroup('Climate, with a trend:')
    .option('--year <year>', "answer for this year's climate (default: the last on record)", parseNumber)
    .addOption(
      new Option('--covariate-value <value>', 'answer for the climate in which the covariate has this value')
        .argParser(parseNumber)
        .conflicts('year'),
    )
    .addOption(
      new Option(
        '--compare <from,to>',
        'how much likelier the event has become, as in 1950,2020 or 2020,covariate=2',
      )
        .argParser(parseClimates)
        .conflicts(['year', 'covariateValue', 'horizon', 'given', 'at', 'grid', 'surface', 'events']),
    );
  return addMarginOptions(command.optionsGroup('Margins:'), {
    trend: inherited,
    shape: inherited,
    covariate: inherited,
  }).addOption(
    new Option(
      '--interval <kind>',
      "of the stations' levels: profile matches other packages (default: calibrated)",
    )
      .choices(['calibrated', 'profile'])
      .conflicts(['compare', 'events']),
  );
}
