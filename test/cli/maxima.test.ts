import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { addInputOptions, loadStationData } from '../../src/cli/input';
import { runWithFlags } from '../../src/cli/flag-names';
import { addMaximaCommand } from '../../src/cli/commands/maxima';
import { InputError } from '../../src/validation/errors';
import { days } from '../io/helpers';

const folder = mkdtempSync(join(tmpdir(), 'maxstable-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function maxima(...args) {
  const output = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => Boolean((output[stream] += text))),
  );
  const program = new Command().exitOverride();
  addMaximaCommand(program);
  await runWithFlags(program, ['maxima', ...args], { from: 'user' }).finally(() =>
    spies.forEach((spy) => spy.mockRestore()),
  );
  return output;
}

async function load(path, ...args) {
  let loaded;
  const command = addInputOptions(new Command().exitOverride());
  command.action(async (flags) => void (loaded = await loadStationData(path, flags)));
  await runWithFlags(command, args, { from: 'user' });
  return loaded;
}

const files = ['01', '02'].map((id, index) => {
  const rows = days('2000-01-01', '2002-12-31').map(
    (date, day) => `${id},${index},50,${date},${day + index},${-day}`,
  );
  return save(`${id}.csv`, `station,lon,lat,date,high,low\n${rows.join('\n')}`);
});

describe('maxstable maxima', () => {
  it('prints only the table on standard output', async () => {
    const { stdout, stderr } = await maxima(...files, '--column', 'high', '--start-month', 'jul');
    expect(stdout).toBe('year,01,02\n1999,,\n2000,546,547\n2001,911,912\n2002,,\n');
    expect(stderr).toMatch(/Warning: Made 4 blocks missing.*--min-coverage/);
  });

  it('writes minima that are loaded as minima', async () => {
    const [out, sites] = ['cold.csv', 'sites.csv'].map((name) => join(folder, name));
    const flags = '--column low --tail lower --season 1-1 --scale 0.1 --unit degC'.split(' ');
    await maxima(...files, ...flags, '--out', out, '--sites-out', sites);
    expect(readFileSync(sites, 'utf8')).toBe('id,name,lon,lat\n01,,0,50\n02,,1,50\n');
    const { data, description } = await load(out, '--sites', sites, '--years', '2001-', '--exclude', '02');
    expect(data).toMatchObject({ ids: ['01'], tail: 'lower', unit: 'degC', maxima: [[-39.6], [-76.1]] });
    expect(description).toMatch(/^Minima at 1 station over 2 years/);
    await expect(load(out, '--sites', sites, '--tail', 'upper')).rejects.toThrow(/contradicts --tail upper/);
  });

  it('expands * itself, and reduces NetCDF at given sites', async () => {
    expect((await maxima(join(folder, '0?.csv'), '--column', 'high')).stdout).toMatch(/^year,01,02\n/);
    const [at, places] = [save('towns.csv', 'id,lon,lat\nA,-2,50.2'), join(folder, 'cells.csv')];
    const { stdout } = await maxima('test/fixtures/netcdf/pack*.nc', '--at', at, '--sites-out', places);
    expect(stdout).toMatch(/^year \(maxima in K\),A\n2000,3\d\d/);
    expect(readFileSync(places, 'utf8')).toBe('id,name,lon,lat\nA,,-2.5,50\n');
  });

  it('takes the flags that its refusal spells out', async () => {
    const rows = days('2000-01-01', '2000-12-31').map(
      (date, day) => `${date},${day}${day ? '' : ',checked'}`,
    );
    const path = save('ragged.csv', `Title\ndate,rain\n${rows.join('\n')}`);
    const { message } = await maxima(path).catch((error) => error);
    const [, skip, names] = /--skip (\d+) with --names (\S+)\.$/.exec(message);
    expect((await maxima(path, '--skip', skip, '--names', names)).stdout).toBe('year,ragged\n2000,365\n');
  });

  it.each([
    [[files[0], '--box', '0,0,1,1'], /--box is for NetCDF/],
    [[join(folder, '*.nc')], /No file matches/],
    [[files[0]], /Give --column one of: high, low/],
    [[save('dates.csv', 'date,v\n01/02/2000,1')], /--date-order dmy or --date-order mdy/],
    [[files[0], '--season', 'summer'], /--season must be/],
    [[files[0], '--min-coverage', '90'], /--min-coverage must be/],
    [[files[0], '--out', files[0]], /another file/],
    [[join(folder, 'absent.csv')], /Cannot read .*absent.csv/],
    [[folder], /it is a folder/],
  ])('refuses bad input by its flag (%#)', async (args, message) => {
    const error = await maxima(...args).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('loadStationData', () => {
  const table = save('table.csv', 'year;A;B\n2001;1,234;M');
  const sites = save('places.csv', 'id;x;y\nA;0;0\nB;0;1');

  it('names the flags that settle a file, and obeys them', async () => {
    await expect(load(save('bare.csv', 'year,A\n2001,1'))).rejects.toThrow(/--sites is required/);
    await expect(load(table, '--sites', sites)).rejects.toThrow(/line 2, column 3.*list it in --missing/);
    await expect(load(table, '--sites', sites, '--missing', 'M')).rejects.toThrow(
      /--decimal point or --decimal comma/,
    );
    await expect(load(table, '--sites', sites, '--years', '2005-2001')).rejects.toThrow(/--years must be/);
    expect((await load(table, '--sites', sites, '--missing', 'M', '--decimal', 'comma')).data.maxima).toEqual(
      [[1.234]],
    );
  });
});
