import { expect, test } from 'vitest';
import { classify, readStudy } from '../../src';
import { plotStudy } from '../../src/plot';
import { released, releasedText } from './files';

const { data } = released('result');

test("0.1.0's classifier gives the probabilities that it gave then, and says that it has no replicates", () => {
  const { probabilities, notices } = classify(released('classifier'), data.maxima);
  for (const [id, then] of Object.entries<number>(released('classified').probabilities))
    expect(probabilities[id]).toBeCloseTo(then, 4); // its statistics and weights are in single precision
  expect(notices.map(({ code }) => code)).toContain('no-replicates');
});

test('a classifier without its network is refused', () => {
  const classifier = released('classifier');
  const without = (learned) => () =>
    classify({ ...classifier, learned: { ...classifier.learned, ...learned } }, data.maxima);
  expect(without({ classifier: undefined })).toThrow(/learned\.classifier/);
  expect(without({ classifier: null })).toThrow(/learned\.classifier/);
});

test("0.1.0's study opens whole, and is drawn", () => {
  const stored = released('study');
  expect(readStudy(releasedText('study'))).toMatchObject({ ...stored, format: { name: 'maxstable-study' } });
  expect(plotStudy(stored)).toContain('Brown-Resnick');
});
