import { describeModels } from '../abc/engine/run';
import type { Fingerprint } from '../execution/fingerprint';
import { samplerFingerprint } from '../abc/engine/options';
import { sum } from '../numeric/sample';
import type { Candidate } from './candidates';
import type { Classifier } from './classifier/stored';
import { storeSettings, type Settings } from './settings';
import type { Stations } from '../stations/stations';

/** All that decides a selection's result, but for the seed. A checkpoint made with anything else is refused. */
export function fingerprintOf(
  { data, upper, layout }: Stations,
  candidates: readonly Candidate[],
  settings: Settings,
  classifier?: Classifier,
): Fingerprint {
  const total = sum(candidates.map(({ weight }) => weight));
  const models = candidates.map(({ model, prior, weight }) => ({
    id: model.id,
    probability: weight / total,
    names: Object.keys(prior),
    distributions: Object.values(prior),
  }));
  return {
    maxima: upper,
    sites: layout,
    trendYears: settings.trend && data.years,
    ...describeModels(models),
    ...storeSettings({ ...settings, classifier: undefined }),
    sampling: undefined,
    stop: undefined, // a rule may be changed to go on for longer
    ...samplerFingerprint(settings.sampling),
    classifier: classifier?.learned,
  };
}
