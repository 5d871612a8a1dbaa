/** Where a run keeps its checkpoint. `fileCheckpoint` in `maxstable/node` is one; a page could use IndexedDB. */
export interface CheckpointStore {
  /** How messages name it, such as a path. */
  readonly name: string;
  /** The text last saved, or `undefined` if there is none. */
  load(): Promise<string | undefined>;
  /** Replaces the text atomically: whenever the process dies, `load` gives the old text or the new. */
  save(text: string): Promise<void>;
}
