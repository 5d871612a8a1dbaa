import { InvalidArgumentError, Option, type Command } from 'commander';
import type { InterpolationOptions } from '../predict/places/interpolation';
import { gridPlaces, type GridOptions, type Places } from '../predict/places/places';
import type { SelectionResult } from '../selection/result';
import { InputError } from '../validation/errors';
import { option } from '../validation/notices';
import { addExecutionOptions, type ExecutionFlags } from './execution';
import { parseCount, parseList, parseNumber, parseSeed } from './flags';
import { addFileOptions, loadSitesFile, type FileFlags } from './input';
import type { ModuleFlags } from './own-models';

export interface RiskFlags extends ExecutionFlags, ModuleFlags, FileFlags, InterpolationOptions {
  returnPeriod: number;
  stations?: string[];
  level?: number;
  seed?: number | string;
  json?: boolean;
  atLeast?: number;
  threshold?: number | Record<string, number>;
  horizon?: number;
  given?: string;
  maxSimulations?: number;
  network: boolean;
  at?: string;
  grid?: GridOptions;
  coordinates?: 'planar' | 'lonlat';
  surface?: boolean;
  events?: number;
  model?: string;
  out?: string;
  placesOut?: string;
}

function parseThreshold(text: string): RiskFlags['threshold'] {
  if (!text.includes('=')) return parseNumber(text);
  const pairs = parseList(text).map((item): [string, number] => {
    const [, id, value] = /^(.*\S)\s*=(.*)$/.exec(item) ?? [];
    if (id === undefined)
      throw new InvalidArgumentError('Expected a number, or a list such as VAL=35,DUB=30.');
    return [id, parseNumber(value)];
  });
  if (new Map(pairs).size < pairs.length) throw new InvalidArgumentError('A station is named twice.');
  return Object.fromEntries(pairs);
}

function parseGrid(text: string): GridOptions {
  const [, columns, rows = columns] = /^(\d+)(?:[x×](\d+))?$/i.exec(text) ?? [];
  if (!(Number(columns) > 1 && Number(rows) > 1))
    throw new InvalidArgumentError('Expected columns and rows, at least 2 of each, such as 20x30.');
  return { columns: Number(columns), rows: Number(rows) };
}

function parseTerms(text: string): string[] {
  return text === 'none' ? [] : parseList(text);
}

const TABLE_FLAGS = [
  'returnPeriod',
  'level',
  'json',
  'atLeast',
  'threshold',
  'horizon',
  'given',
  'maxSimulations',
  'network',
  'surface',
];

export function addRiskOptions(command: Command): Command {
  command
    .option('--return-period <years>', 'of the thresholds and the return levels', parseNumber, 50)
    .option('--stations <ids>', 'the stations that count, with commas between (default: all)', parseList)
    .option('--level <share>', 'of the intervals (default: 0.95)', parseNumber)
    .option('--seed <seed>', 'makes the answer repeatable', parseSeed)
    .option('--no-network', "skip the return levels of the network's maximum and mean")
    .option('--json', 'print the answers as JSON');
  addExecutionOptions(command)
    .optionsGroup('Joint exceedance:')
    .option('--at-least <n>', 'so many stations in one year (default: every number)', parseCount)
    .option('--threshold <values>', "in the data's unit: one for all, or as VAL=35,DUB=30", parseThreshold)
    .option('--horizon <years>', 'the chance of at least one such year in so many', parseCount)
    .option('--given <id>', 'the chance in a year in which this station exceeds')
    .option('--max-simulations <n>', 'about the most years to simulate', parseCount)
    .optionsGroup('Places without a station:')
    .option('--at <file>', 'a table of places, with the columns of a sites file')
    .addOption(
      new Option('--grid <size>', 'a grid over the stations, such as 20x30')
        .argParser(parseGrid)
        .conflicts('at'),
    )
    .option('--surface', 'fit the trend surface and cross-validate, even without places')
    .addOption(
      new Option('--method <name>', 'how margins reach the places (default: trend)').choices([
        'trend',
        'kriging',
      ]),
    )
    .option(
      '--location <terms>',
      'what the GEV location varies with: x, y, columns of the sites, or "none" (default: x,y)',
      parseTerms,
    )
    .option('--scale <terms>', 'the same for the GEV scale (default: x,y)', parseTerms)
    .addOption(
      new Option('--coordinates <kind>', 'what the file of places holds').choices(['lonlat', 'planar']),
    )
    .optionsGroup('Event sets:')
    .addOption(
      new Option('--events <years>', 'write simulated years as CSV, in place of the tables')
        .argParser(parseCount)
        .conflicts(TABLE_FLAGS),
    )
    .option('--model <id>', 'draw from this model alone')
    .option('--out <file>', 'where to write them (default: standard output)')
    .option('--places-out <file>', "write their columns' coordinates and GEV margins there");
  return addFileOptions(command);
}

/** Refuses flags that would have no effect. */
export function checkRiskFlags(flags: RiskFlags): void {
  const hasPlaces = flags.at !== undefined || flags.grid !== undefined;
  const rules: [(keyof RiskFlags)[], boolean, string][] = [
    [['model', 'out', 'placesOut'], flags.events !== undefined, '--events'],
    [['method'], hasPlaces, '--at or --grid'],
    [['location', 'scale'], hasPlaces || flags.surface === true, '--at, --grid or --surface'],
    [
      [
        'coordinates',
        'sheet',
        'delimiter',
        'decimal',
        'encoding',
        'missing',
        'keep',
        'skip',
        'names',
        'stationColumn',
        'where',
      ],
      flags.at !== undefined,
      '--at',
    ],
  ];
  for (const [names, isMet, needed] of rules) {
    const stray = names.find((name) => flags[name] !== undefined);
    if (stray && !isMet) throw new InputError(`${option(stray)} needs ${needed}.`);
  }
}

export async function loadPlaces(
  result: SelectionResult,
  flags: RiskFlags,
): Promise<(Places & { warnings?: string[] }) | undefined> {
  if (flags.grid) return gridPlaces(result, flags.grid);
  if (flags.at === undefined) return undefined;
  return loadSitesFile('the file of places', flags.at, flags, { sheet: flags.sheet, optionName: 'sheet' });
}
