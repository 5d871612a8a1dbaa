import type { Portable, Source } from '../validation/source';

/** A shallow copy that still behaves like the original, also if that is a function or a class's instance. */
function copyOf(original: object): object {
  const copy: object =
    typeof original === 'function'
      ? (...args: unknown[]): unknown => original(...args)
      : Object.create(Object.getPrototypeOf(original));
  const builtIn = [null, Object.prototype, Function.prototype];
  const seen = new Set<string | symbol>(['source', 'constructor', 'prototype', 'arguments', 'caller']);

  for (let owner = original; !builtIn.includes(owner); owner = Object.getPrototypeOf(owner)) {
    for (const key of Reflect.ownKeys(owner)) {
      if (seen.has(key)) continue;
      seen.add(key);
      const { enumerable, get, value } = Object.getOwnPropertyDescriptor(owner, key)!;
      // Getters and a class's methods may use private fields, which only the original has.
      const isMethod = owner !== original && typeof value === 'function';
      const member = get
        ? { get: get.bind(original) }
        : { value: isMethod ? value.bind(original) : value, writable: true };
      Object.defineProperty(copy, key, { ...member, enumerable, configurable: true });
    }
  }
  return copy;
}

/** A copy of a user's value that carries its source. */
export function standIn<Value extends object>(original: Value, source: Source): Value & Required<Portable> {
  // Not enumerable: `{ ...value, observed }` differs from the original, so it must not claim to come from it.
  return Object.defineProperty(copyOf(original), 'source', { value: source }) as Value & Required<Portable>;
}
