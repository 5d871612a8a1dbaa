import { InputError, refuse, show } from './errors';

/** Inclusive (`min`, `max`) and exclusive (`above`, `below`) limits of a number. */
export interface Limits {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
}

export function isWithin(value: number, { min, max, above, below }: Limits): boolean {
  return (
    (min === undefined || value >= min) &&
    (max === undefined || value <= max) &&
    (above === undefined || value > above) &&
    (below === undefined || value < below)
  );
}

export function describeLimits(kind: string, { min, max, above, below }: Limits): string {
  if (min !== undefined && max !== undefined) return `${kind} from ${min} to ${max}`;
  const parts = [
    min !== undefined && `at least ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && `at most ${max}`,
    below !== undefined && `below ${below}`,
  ].filter(Boolean);
  return parts.length > 0 ? `${kind} that is ${parts.join(' and ')}` : kind;
}

/** Returns `value` if it is a finite number within the limits. */
export function checkNumber(name: string, value: unknown, limits: Limits = {}): number {
  if (typeof value === 'number' && Number.isFinite(value) && isWithin(value, limits)) return value;
  return refuse(name, describeLimits('a finite number', limits), value);
}

/** Returns `value` if it is an integer within the limits. */
export function checkInteger(name: string, value: unknown, limits: Limits = {}): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && isWithin(value, limits)) return value;
  return refuse(name, describeLimits('an integer', limits), value);
}

/** Returns `value` if it is one of the choices. */
export function checkChoice<T extends string | boolean>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  return refuse(name, `one of ${choices.map(show).join(', ')}`, value);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') refuse(name, 'a function', value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** Refuses anything but a plain object whose keys are all known, so that a misspelt option is never ignored. */
export function checkKeys(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(name, 'an object', value);
  for (const key in value) {
    if (known.includes(key)) continue;
    const expected = known.length > 0 ? `Expected one of: ${known.join(', ')}.` : 'Expected none.';
    throw new InputError(`${name} has an unknown key ${show(key)}. ${expected}`, { code: 'unknown-option' });
  }
}
