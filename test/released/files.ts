import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** The text of a file that release 0.1.0 stored. */
export const releasedText = (name: string): string =>
  gunzipSync(readFileSync(join(__dirname, '0.1.0', `${name}.json.gz`))).toString();

export const released = (name: string): any => JSON.parse(releasedText(name));

/** A checkpoint store in memory. */
export function storeOf(text?: string) {
  const store = {
    name: 'checkpoint.json',
    text,
    load: async () => store.text,
    save: async (saved: string) => void (store.text = saved),
  };
  return store;
}
