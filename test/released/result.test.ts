import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, readResult, returnLevels } from '../../src';
import { createReport } from '../../src/plot';
import { released, releasedText } from './files';

const stored = released('result');

function faultOf(result): any {
  try {
    readResult(JSON.stringify(result));
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error('The result was accepted.');
}

describe('a result of 0.1.0', () => {
  const result = readResult(releasedText('result'));

  test('opens whole', () => {
    expect(result).toMatchObject({ ...stored, format: { name: 'maxstable-result' } });
    expect(readResult(`\uFEFF${JSON.stringify(result)}`)).toEqual(result);
  });

  test('gains notices and families', () => {
    expect(result.notices.map(({ message }) => message)).toEqual(stored.warnings);
    expect(result.families['brown-resnick']).toBeCloseTo(0.62703, 5);
    expect(result.families['extremal-t']).toBeCloseTo(0.12226 + 0.21459, 4);
    expect(result.families['t-copula']).toBeCloseTo(0.00376 + 0.03236, 4);
  });

  test('gives a report, which says that its intervals omit the noise of training', async () => {
    const report = await createReport(stored, { draws: 200 });
    expect(report).toMatch(/0\.61 to 0\.65\. That omits the noise of training/);
    expect(report).toContain('maxstable 0.1.0');
  });

  test('serves as it was parsed, and is left as it is', () => {
    expect(returnLevels(stored, { returnPeriod: 20 })).toEqual(returnLevels(result, { returnPeriod: 20 }));
    expect(stored).toEqual(released('result'));
  });
});

describe('a result that is not whole', () => {
  const small = { ...stored, particles: stored.particles.slice(0, 20), rounds: stored.rounds.slice(0, 1) };

  test.each(Object.keys(stored).filter((name) => name !== 'format'))('without %s names it', (name) => {
    expect(faultOf({ ...small, [name]: undefined }).argument).toBe(`result.${name}`);
  });

  test.each(Object.keys(stored.data))('without data.%s names it', (name) => {
    expect(faultOf({ ...small, data: { ...small.data, [name]: undefined } }).argument).toBe(
      `result.data.${name}`,
    );
  });

  test('names the list that lost a station', () => {
    const paths = ['margins', 'planarSites', 'data.ids', 'data.names', 'data.sites', 'data.maxima[3]'];
    const cut = fc.property(fc.constantFrom(...paths), fc.nat(11), (path, site) => {
      const result = structuredClone(small);
      path
        .match(/\w+/g)!
        .reduce((value, key) => value[key], result)
        .splice(site, 1);
      expect(faultOf(result).argument).toBe(`result.${path}`);
      expect(() => returnLevels(result, { returnPeriod: 20 })).toThrow(`result.${path} must be`);
    });
    fc.assert(cut, { seed: 1, numRuns: 40 });
  });

  test('names the particle that lost a parameter', () => {
    const result = structuredClone(small);
    delete result.particles[7].params.smooth;
    expect(faultOf(result).argument).toBe('result.particles[7].params.smooth');
  });

  test('is told from a later version, and from other text', () => {
    expect(faultOf({ ...small, format: { ...small.format, version: 99 } }).code).toBe('unknown-version');
    expect(faultOf([]).code).toBe('wrong-format');
    expect(() => readResult('{"format":')).toThrow(/not JSON/);
  });
});
