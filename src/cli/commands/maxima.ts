import { type Command, Option } from 'commander';
import { CALENDARS } from '../../io/text/calendar';
import { parseCount } from '../flags';
import { addFileOptions, AMBIGUITY_HEADING } from '../input';
import { toBlockOptions, type MaximaFlags } from '../maxima/flags';
import { checkOutputs, writeTables } from '../maxima/output';
import { reduce } from '../maxima/reduce';
import { expandPaths } from '../series-files';

async function runMaxima(patterns: string[], flags: MaximaFlags): Promise<void> {
  const blockOptions = toBlockOptions(flags);
  const paths = await expandPaths(patterns);
  checkOutputs(paths, flags);
  await writeTables(await reduce(paths, flags, blockOptions), flags);
}

/** Adds `maxstable maxima <files...>`. */
export function addMaximaCommand(program: Command): void {
  const command = program
    .command('maxima')
    .description('reduce dated values to the table of yearly maxima that "select" reads')
    .argument('<files...>', 'delimited files or workbooks with dates, GHCN-Daily .dly files, or NetCDF')
    .option('--column <name>', 'the column of values, an element such as TMAX, or a NetCDF variable')
    .option('--out <file>', 'where to write the table (default: standard output)')
    .option('--sites-out <file>', 'also write the stations, if the files give their coordinates')
    .option('--start-month <month>', 'the first month of each year, such as jul for a southern summer')
    .option('--season <from-to>', 'only these months, such as jun-aug or dec-feb')
    .addOption(
      new Option('--year-label <end>', 'name a block after the year of its start or end').choices([
        'start',
        'end',
      ]),
    )
    .addOption(new Option('--tail <end>', '"lower" takes minima').choices(['upper', 'lower']))
    .option('--min-coverage <share>', "the share of a block's days that must be valid", '0.9')
    .option('--scale <factor>', 'multiply the values as written, such as by 0.1 for tenths')
    .option('--unit <label>', 'the unit after scaling, for labels')
    .action(runMaxima);
  const netcdf = [
    new Option('--at <file>', 'take the cells nearest to these sites'),
    new Option('--box <w,s,e,n>', 'take the cells of this region, such as -11,51,-5,56'),
    new Option('--every <n>', 'take every nth cell along each dimension').argParser(parseCount),
  ];
  for (const flag of netcdf) command.addOption(flag.helpGroup('NetCDF:'));
  const options = [
    new Option('--layout <kind>', '"wide" if each column is a station').choices(['long', 'wide']),
    new Option('--date-order <order>', 'day or month first in 01/02/2024').choices(['dmy', 'mdy']),
    new Option('--date-format <pattern>', 'such as DD/MM/YY or %d/%m/%y; or "excel" or "unix"'),
    new Option('--first-year <year>', 'the first of the hundred years that two digits stand for').argParser(
      parseCount,
    ),
    new Option('--calendar <name>', "a climate model's calendar").choices(CALENDARS),
    new Option('--frequency <kind>', 'how often values come').choices([
      'subdaily',
      'daily',
      'monthly',
      'peaks',
    ]),
  ];
  for (const flag of options) command.addOption(flag.helpGroup(AMBIGUITY_HEADING));
  addFileOptions(command);
}
