import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  eventSet,
  gridPlaces,
  InputError,
  jointExceedance,
  networkReturnLevels,
  returnLevelsAt,
} from '../../src';
import { addRiskCommand } from '../../src/cli/commands/risk';
import { runWithFlags } from '../../src/cli/flag-names';
import { readMaxima, readSites } from '../../src/io';
import { BROWN, collect, fixturePath, irish, mirrored, withParticles } from '../predict/helpers';
import { buildLibrary } from '../support/build';
import { expectClose } from '../support/spatial';

let build;
beforeAll(async () => {
  build = await buildLibrary(['cli/main']);
}, 60_000);
afterAll(() => build.remove());

function risk(...args): Promise<any> {
  return new Promise((resolve) =>
    execFile(process.execPath, [build.path('cli/main'), 'risk', ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

const withElevation = (result) => ({
  ...result,
  data: { ...result.data, covariates: { elevation: [40, 24, 26, 65, 15, 73, 71, 68, 101, 89, 9, 20] } },
});

describe('maxstable risk', { timeout: 30_000 }, () => {
  it('gives on threads what the library gives on one', async () => {
    const result = withElevation(withParticles(['brown-resnick', BROWN]));
    const places = 'id,lon,lat,elevation\nfarm,-8,53,60\n';
    const { stdout } = await risk(
      build.write('result.json', JSON.stringify(result)),
      ...'--return-period 20 --stations RPT,DUB,SHA --at-least 2 --horizon 5 --seed 4 --workers 2 --json'.split(
        ' ',
      ),
      ...['--location', 'x,elevation', '--scale', 'none', '--at', build.write('places.csv', places)],
    );
    const answers = JSON.parse(stdout);
    const options = { returnPeriod: 20, stations: ['RPT', 'DUB', 'SHA'], seed: 4 };
    const { points, ...context } = answers.joint;
    expect({ ...points[0], ...context }).toEqual(
      await jointExceedance(result, { ...options, atLeast: 2, horizon: 5 }),
    );
    expect(answers.network).toEqual(await networkReturnLevels(result, options));
    const terms = { location: ['x', 'elevation'], scale: [] };
    expect(answers.places).toEqual(returnLevelsAt(result, readSites(places), { returnPeriod: 20, ...terms }));
  });

  it('prints tables of minima in their own sign', async () => {
    const path = build.write('minima.json', JSON.stringify(mirrored(irish())));
    const { stdout, stderr } = await risk(
      path,
      ...'--threshold VAL=-30,DUB=-29 --stations VAL,DUB --grid 3 --max-simulations 5000 --workers 1 --seed 1'.split(
        ' ',
      ),
    );
    expect(stdout).toMatch(/2 stations fall below their thresholds \(VAL -30, DUB -29\) in one year/);
    expect(stdout).toMatch(/Brown.Resnick +0\.835 +0\.\d+ +0\.\d+/);
    expect(stdout).toMatch(/need not fall on one day/);
    expect(stdout).toMatch(/DUB Dublin +18 +-3\d\.\d+ +-\d+\.\d+ to -\d+\.\d+/);
    expect(stdout).toMatch(/Minimum.*negated values.*left out in 12 folds.*r1c1 .* extrapolated/s);
    expect(stderr).toMatch(/Warning: Extrapolation/);
  });

  it('streams the years of the library as a table that the readers take', async () => {
    const [out, placesOut] = ['events.csv', 'grid.csv'].map((name) => join(build.folder, name));
    const args = [fixturePath, ...'--events 2000 --grid 5x4 --seed 2'.split(' ')];
    await risk(...args, '--workers', '2', '--out', out, '--places-out', placesOut);
    const text = readFileSync(out, 'utf8');
    expect((await risk(...args, '--workers', '1')).stdout).toBe(text);

    const places = gridPlaces(irish(), { columns: 5, rows: 4 });
    const years = await collect(eventSet(irish(), { years: 2000, places, seed: 2 }));
    const { ids, maxima } = readMaxima(text);
    expect([ids, maxima.length]).toEqual([places.ids, 2000]);
    for (const year of [0, 999, 1999])
      maxima[year].forEach((value, place) => expectClose(value, years[year].values[place], 1e-6));
    expect(readSites(readFileSync(placesOut)).sites).toEqual(places.sites);
    expect(readdirSync(build.folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it('exits with 2 and no stack trace on bad input', async () => {
    const { status, stdout, stderr } = await risk(fixturePath, '--return-period', '1');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^Error: --return-period must be .* above 1.*got 1\.\n$/);
  });

  it.each([
    ['--stations XYZ', /^--stations names the unknown station "XYZ"/],
    ['--at-least 13', /^--at-least must be an integer from 1 to 12/],
    ['--grid 3 --location elevation', /no value of the covariate "elevation"/],
    ['--surface --scale height', /^--scale names the unknown term/],
    ['--method kriging', /^--method needs --at or --grid/],
    ['--out RESULT', /^--out needs --events/],
    ['--events 5 --out RESULT', /already in use/],
    ['--events 5 --out RESULT/inside.csv', /^Cannot write/],
    ['--at missing.csv', /^Cannot read missing.csv/],
  ])('refuses %s', async (flags, message) => {
    const path = build.write('own.json', JSON.stringify(withElevation(irish())));
    const program = new Command().exitOverride();
    addRiskCommand(program);
    const args = flags.split(' ').map((flag) => flag.replace('RESULT', path));
    const error: any = await runWithFlags(program, ['risk', path, ...args], { from: 'user' }).catch(
      (error) => error,
    );
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
