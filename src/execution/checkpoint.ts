import { resolveSeed, type Seed } from '../random/seed';
import type { Notice } from '../validation/notices';
import { loadContents, saveContents, unusable, type Contents } from './checkpoint-file';
import type { CheckpointStore } from './checkpoint-store';
import { decode, encode } from './encoding';
import { condense, differences, type Fingerprint } from './fingerprint';

/** A run's saved stages. Values are plain data, typed arrays and any numbers. */
export interface Checkpoint {
  /** The run's seed: the one given, else the saved one, else a fresh one. */
  readonly seed: number | string;
  /** Whether an earlier run had saved a stage. */
  readonly isResumed: boolean;
  /** Options to go on with: the defaults that the run began under, if this release has others. Mostly empty. */
  readonly keptDefaults: Record<string, unknown>;
  /** Says so, if there are any. */
  readonly notices: Notice[];
  /** The saved value of a stage; or else computes it, saves it and returns it. Stages may nest. */
  stage<Value>(name: string, compute: () => Value | Promise<Value>): Promise<Value>;
  read<Value>(name: string): Value | undefined;
  /** Saves a value, replacing any of that name. */
  write(name: string, value: unknown): Promise<void>;
  /** Leaves a stage that is no longer needed out of later saves. */
  forget(name: string): void;
}

/** Their values are objects, of which a fingerprint holds too little to make them again. */
const NOT_PLAIN = ['models', 'priors', 'weights', 'learner', 'proposal', 'classifier', 'names'];

/** The options that a call does not give, and that a checkpoint can give in its place. */
export function leftToDefault(options: object, known: readonly string[]): string[] {
  return known.filter((name) => (options as Fingerprint)[name] === undefined && !NOT_PLAIN.includes(name));
}

/** A simple value from its text in a fingerprint. */
function expand(text: string): unknown {
  return Number.isNaN(Number(text)) ? JSON.parse(text) : Number(text);
}

/** Refuses another run's checkpoint. A setting that both calls left to its default is the saved run's to decide. */
function reconcile(
  store: CheckpointStore,
  saved: Contents,
  now: Contents,
): Pick<Checkpoint, 'keptDefaults' | 'notices'> {
  const isNewer = (name: string): boolean => !(name in saved.fingerprint);
  const free = now.defaults.filter((name) => saved.defaults.includes(name) || isNewer(name));
  const entries = (
    { fingerprint, seed }: Contents,
    keep: (name: string) => boolean,
  ): Record<string, string> =>
    Object.fromEntries(Object.entries({ ...fingerprint, seed: String(seed) }).filter(([name]) => keep(name)));
  const compare = (keep: (name: string) => boolean): string =>
    differences(entries(saved, keep), entries(now, keep));

  const changed = compare((name) => !free.includes(name));
  if (changed) throw unusable(store, 'other-run', `was made with other data or settings: ${changed}`);
  // One default may follow from another, so all are kept or none.
  const kept = free.filter((name) => !isNewer(name));
  const moved = compare((name) => kept.includes(name));
  if (!moved) return { keptDefaults: {}, notices: [] };
  return {
    keptDefaults: Object.fromEntries(kept.map((name) => [name, expand(saved.fingerprint[name])])),
    notices: [
      {
        code: 'earlier-defaults',
        message: `The run went on under the defaults that its checkpoint began with: ${moved}.`,
      },
    ],
  };
}

/**
 * Opens a run's checkpoint, or starts one. Without a store, stages are computed and nothing is kept.
 * `defaults` names the options that the call did not give; see {@link leftToDefault}.
 *
 * @throws {@link InputError} if the store is damaged, cannot be written, or was made with another seed or fingerprint.
 */
export async function openCheckpoint(
  store: CheckpointStore | undefined,
  fingerprint: Fingerprint,
  seed?: Seed,
  defaults: readonly string[] = [],
): Promise<Checkpoint> {
  const given = seed === undefined ? undefined : resolveSeed(seed);
  const saved = store === undefined ? undefined : await loadContents(store);
  const condensed = store ? condense(fingerprint) : {};
  const fresh: Contents = {
    seed: given ?? saved?.seed ?? resolveSeed(),
    fingerprint: condensed,
    defaults: defaults.filter((name) => name in condensed && !condensed[name].startsWith('#')),
    stages: {},
  };
  const kept = store && saved ? reconcile(store, saved, fresh) : { keptDefaults: {}, notices: [] };
  const contents = saved ? { ...saved, seed: fresh.seed } : fresh;
  if (store && !saved) await saveContents(store, contents); // a store that cannot be written shows before any long work

  const { stages } = contents;
  let lastSave: Promise<unknown> = Promise.resolve();
  const checkpoint: Checkpoint = {
    seed: contents.seed,
    ...kept,
    isResumed: Object.keys(stages).length > 0,
    read: <Value>(name: string) =>
      Object.hasOwn(stages, name) ? (decode(stages[name]) as Value) : undefined,
    forget: (name) => void delete stages[name],
    async write(name, value) {
      if (!store) return;
      stages[name] = encode(value);
      // One save at a time, so that an older text never replaces a newer.
      const saving = lastSave.then(() => saveContents(store, contents));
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
