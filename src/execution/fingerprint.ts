import { show } from '../validation/errors';
import { checksum, encode } from './encoding';

/** The data and settings that decide a result, under the names that messages give them. */
export type Fingerprint = Record<string, unknown>;

/** Each entry as short text: a simple value as itself, anything else as `#` and a checksum. */
export function condense(fingerprint: Fingerprint): Record<string, string> {
  const entries = Object.entries(fingerprint).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => {
      const isSimple =
        typeof value === 'string' ? value.length <= 60 : typeof value !== 'object' || value === null;
      return [name, isSimple ? show(value) : `#${checksum(JSON.stringify(encode(value)))}`];
    }),
  );
}

/** What differs between two condensed fingerprints, as text for a message; empty if nothing does. */
export function differences(saved: Record<string, string>, current: Record<string, string>): string {
  return Object.keys({ ...saved, ...current })
    .filter((name) => saved[name] !== current[name])
    .map((name) => {
      const [before, now] = [saved[name] ?? 'not set', current[name] ?? 'not set'];
      return before.startsWith('#') || now.startsWith('#') ? name : `${name} (${before} then, ${now} now)`;
    })
    .join(', ');
}
