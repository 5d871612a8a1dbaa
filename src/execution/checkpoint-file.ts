/** The text of a checkpoint: its format, checksum and earlier versions. */
import { InputError, refuse } from '../validation/errors';
import { migrate, stampOf, type Format, type Stored } from '../validation/format';
import type { CheckpointStore } from './checkpoint-store';
import { checksum, type Encoded } from './encoding';

export interface Contents {
  seed: number | string;
  /** From `condense`. */
  fingerprint: Record<string, string>;
  /** The entries of the fingerprint that the first call left to their defaults. */
  defaults: string[];
  stages: Record<string, Encoded>;
}

/** The defaults of release 0.1.0, as a fingerprint shows them. */
const FIRST_DEFAULTS: Record<string, string> = {
  margins: '"ranks"',
  statistics: '"extended"',
  discrepancy: '"sum"',
  particles: '2000',
  minTolerance: '-Infinity',
  minAcceptance: '0.01',
  maxSimulations: 'Infinity',
  maxRounds: '100',
  dropFraction: '0.5',
  stayProbability: '0.01',
  level: '0.95',
};

/** Version 1 does not say which settings were given. Those that equal the defaults of its day are taken as defaults. */
function listDefaults(file: Stored): Stored {
  const contents = file.contents as Contents;
  const { fingerprint } = contents;
  const isSelection = 'maxima' in fingerprint;
  const defaults: Record<string, string | undefined> = {
    ...FIRST_DEFAULTS,
    initialDraws: String(10 * Number(fingerprint.particles)),
    sampler: isSelection ? '"importance"' : '"replenishment"',
    trainingSize: fingerprint.trainingSize, // its default depended on the data, which the checkpoint lacks
  };
  const names = Object.keys(fingerprint).filter((name) => fingerprint[name] === defaults[name]);
  return { ...file, contents: { ...contents, defaults: names } };
}

const FORMAT: Format = {
  name: 'maxstable-checkpoint',
  description: 'a checkpoint',
  migrations: [listDefaults],
};

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function unusable(store: CheckpointStore, code: string, problem: string): InputError {
  return new InputError(
    `The checkpoint ${store.name} ${problem}. It was left as it is: delete it to start again, or save this run elsewhere.`,
    { code },
  );
}

function parse(store: CheckpointStore, text: string): Contents {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    throw unusable(store, 'damaged-checkpoint', 'is damaged: it is cut short, or is not JSON');
  }
  if (file?.format?.name !== FORMAT.name)
    throw unusable(store, 'wrong-format', 'is damaged, or is not a checkpoint');
  const isWhole = file.contents && file.checksum === checksum(JSON.stringify(file.contents));
  const isLater = file.format.version > stampOf(FORMAT).version; // it may have another kind of checksum
  if (!isWhole && !isLater)
    throw unusable(store, 'damaged-checkpoint', 'is damaged: its checksum does not match');
  return migrate(FORMAT, `The checkpoint ${store.name}`, file).contents as Contents;
}

export async function loadContents(store: CheckpointStore): Promise<Contents | undefined> {
  if (typeof store?.load !== 'function' || typeof store.save !== 'function') {
    refuse('checkpoint', 'a store with load and save, such as fileCheckpoint(path)', store);
  }
  let text;
  try {
    text = await store.load();
  } catch (cause) {
    throw new InputError(`The checkpoint ${store.name} could not be read: ${messageOf(cause)}`, {
      cause,
      code: 'system-storage',
    });
  }
  return text === undefined || text === null ? undefined : parse(store, text);
}

export async function saveContents(store: CheckpointStore, contents: Contents): Promise<void> {
  const body = JSON.stringify(contents);
  try {
    await store.save(
      `{"format":${JSON.stringify(stampOf(FORMAT))},"checksum":"${checksum(body)}","contents":${body}}\n`,
    );
  } catch (cause) {
    throw new InputError(
      `The checkpoint ${store.name} could not be saved (${messageOf(cause)}). ` +
        `What it held before is intact: mend the cause and run again to resume.`,
      { cause, code: 'system-storage' },
    );
  }
}
