// A rough forecast of a selection's peak memory. `npm run bench -- memory` sets it beside measured peaks.
import { readSettings } from '../abc/engine/options';
import { neuralLearner } from '../abc/learners/neural';
import { planReplicates } from '../abc/summaries/replicates';
import type { MemoryNeed } from '../execution/executor';
import { option } from '../validation/notices';
import type { Settings } from './settings';

const MB = 2 ** 20;
/** Compiled code, small tables and the garbage between collections. */
const ON_ANY_THREAD = 50 * MB;
/** The tables of the statistics grow with the pairs of sites, until only a sample of those is used. */
const TABLES = { perPair: 20_000, mostPairs: 4500 };
/** The paper's scores have tables of their own, up to a limit. */
const SCORE_TABLES = { perPair: 160_000, most: 64 * MB };
/** The simulator's matrix, its factor and the distances. */
const PER_SQUARED_SITE = 48;
/** The copies of a data set that its statistics work on. */
const PER_VALUE = 200;
const STATISTICS = { multiscale: 295, extended: 265, paper: 68 };
/** For each statistic of each training set: a replicate holds it in single precision, other learners in double, and often. */
const PER_STATISTIC = { replicated: 8, coordinator: 24, worker: 32 };
const PER_PARTICLE = 10_000;

interface Shape {
  sites: number;
  years: number;
}

function trainingBytes(
  { learner, statistics, trainingSize, classifier }: Settings,
  models: number,
): [coordinator: number, worker: number] {
  if (classifier) return [0, 0];
  if (learner !== neuralLearner) {
    const values = trainingSize * STATISTICS[statistics];
    return [values * PER_STATISTIC.coordinator, values * PER_STATISTIC.worker];
  }
  const rows = planReplicates(trainingSize, models).rowsPerModel * models;
  const replicate = rows * STATISTICS[statistics] * PER_STATISTIC.replicated;
  return [replicate / 2, replicate];
}

export function forecastMemory({ sites, years }: Shape, models: number, settings: Settings): MemoryNeed {
  const pairs = Math.min((sites * (sites - 1)) / 2, TABLES.mostPairs);
  const scores =
    settings.statistics === 'paper' ? Math.min(SCORE_TABLES.perPair * pairs, SCORE_TABLES.most) : 0;
  const everywhere =
    ON_ANY_THREAD +
    TABLES.perPair * pairs +
    scores +
    PER_SQUARED_SITE * sites ** 2 +
    PER_VALUE * sites * years;
  const [coordinator, worker] = trainingBytes(settings, models);
  const particles = PER_PARTICLE * readSettings(settings.sampling).particles;

  const savings = [
    [coordinator + worker, `lower ${option('trainingSize')}`],
    [particles, `lower ${option('particles')}`],
    [2 * (everywhere - ON_ANY_THREAD), 'use fewer stations'],
  ] as const;
  const [saved, remedy] = savings.reduce((most, saving) => (saving[0] > most[0] ? saving : most));
  return {
    coordinator: everywhere + coordinator + particles,
    worker: everywhere + worker,
    remedy: saved > ON_ANY_THREAD ? remedy : undefined,
  };
}
