import { resolveSeed, type Seed } from '../random/seed';
import { InputError, refuse, show } from '../validation/errors';
import type { CheckpointStore } from './checkpoint-store';
import { checksum, decode, encode, type Encoded } from './encoding';
import { condense, differences, type Fingerprint } from './fingerprint';

const FORMAT = { name: 'maxstable-checkpoint', version: 1 };

/** A run's saved stages. Values are plain data, typed arrays and any numbers. */
export interface Checkpoint {
  /** The run's seed: the one given, else the saved one, else a fresh one. */
  readonly seed: number | string;
  /** Whether an earlier run had saved a stage. */
  readonly isResumed: boolean;
  /** The saved value of a stage; or else computes it, saves it and returns it. Stages may nest. */
  stage<Value>(name: string, compute: () => Value | Promise<Value>): Promise<Value>;
  read<Value>(name: string): Value | undefined;
  /** Saves a value, replacing any of that name. */
  write(name: string, value: unknown): Promise<void>;
  /** Leaves a stage that is no longer needed out of later saves. */
  forget(name: string): void;
}

interface Contents {
  seed: number | string;
  fingerprint: Record<string, string>;
  stages: Record<string, Encoded>;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function unusable(store: CheckpointStore, problem: string): InputError {
  return new InputError(
    `The checkpoint ${store.name} ${problem}. It was left as it is: delete it to start again, or save this run elsewhere.`,
  );
}

function parse(store: CheckpointStore, text: string): Contents {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    throw unusable(store, 'is damaged: it is cut short, or is not JSON');
  }
  if (file?.format?.name !== FORMAT.name) throw unusable(store, 'is damaged, or is not a checkpoint');
  if (file.format.version !== FORMAT.version) {
    throw unusable(
      store,
      `has format version ${show(file.format.version)}, but this release reads version ${FORMAT.version}`,
    );
  }
  if (!file.contents || file.checksum !== checksum(JSON.stringify(file.contents))) {
    throw unusable(store, 'is damaged: its checksum does not match');
  }
  return file.contents;
}

async function load(store: CheckpointStore): Promise<Contents | undefined> {
  if (typeof store?.load !== 'function' || typeof store.save !== 'function') {
    refuse('checkpoint', 'a store with load and save, such as fileCheckpoint(path)', store);
  }
  let text;
  try {
    text = await store.load();
  } catch (cause) {
    throw new InputError(`The checkpoint ${store.name} could not be read: ${messageOf(cause)}`, { cause });
  }
  return text === undefined || text === null ? undefined : parse(store, text);
}

async function save(store: CheckpointStore, contents: Contents): Promise<void> {
  const body = JSON.stringify(contents);
  try {
    await store.save(
      `{"format":${JSON.stringify(FORMAT)},"checksum":"${checksum(body)}","contents":${body}}\n`,
    );
  } catch (cause) {
    throw new InputError(
      `The checkpoint ${store.name} could not be saved (${messageOf(cause)}). ` +
        `What it held before is intact: mend the cause and run again to resume.`,
      { cause },
    );
  }
}

/**
 * Opens a run's checkpoint, or starts one. Without a store, stages are computed and nothing is kept.
 *
 * @throws {@link InputError} if the store is damaged, cannot be written, or was made with another seed or fingerprint.
 */
export async function openCheckpoint(
  store: CheckpointStore | undefined,
  fingerprint: Fingerprint,
  seed?: Seed,
): Promise<Checkpoint> {
  const given = seed === undefined ? undefined : resolveSeed(seed);
  const saved = store === undefined ? undefined : await load(store);
  const contents: Contents = {
    seed: given ?? saved?.seed ?? resolveSeed(),
    fingerprint: store ? condense(fingerprint) : {},
    stages: saved?.stages ?? {},
  };
  if (store && saved) {
    const withSeed = (run: Contents): Record<string, string> => ({
      ...run.fingerprint,
      seed: String(run.seed),
    });
    const changed = differences(withSeed(saved), withSeed(contents));
    if (changed) throw unusable(store, `was made with other data or settings: ${changed}`);
  } else if (store) {
    await save(store, contents); // a store that cannot be written shows before any long work
  }

  const { stages } = contents;
  let lastSave: Promise<unknown> = Promise.resolve();
  const checkpoint: Checkpoint = {
    seed: contents.seed,
    isResumed: Object.keys(stages).length > 0,
    read: <Value>(name: string) =>
      Object.hasOwn(stages, name) ? (decode(stages[name]) as Value) : undefined,
    forget: (name) => void delete stages[name],
    async write(name, value) {
      if (!store) return;
      stages[name] = encode(value);
      // One save at a time, so that an older text never replaces a newer.
      const saving = lastSave.then(() => save(store, contents));
      lastSave = saving.catch(() => {});
      await saving;
    },
    async stage<Value>(name: string, compute: () => Value | Promise<Value>) {
      if (Object.hasOwn(stages, name)) return checkpoint.read(name) as Value;
      const value = await compute();
      await checkpoint.write(name, value);
      return value;
    },
  };
  return checkpoint;
}
