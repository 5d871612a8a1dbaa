import { abcBuilders } from '../abc/builders';
import type { Builders } from '../validation/source';

/** Every builder of the library, by the name that a builtin source gives. */
export function builtins(): Builders {
  return { ...abcBuilders };
}
