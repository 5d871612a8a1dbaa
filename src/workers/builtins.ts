import { abcBuilders } from '../abc/builders';
import { modelBuilders } from '../models/catalogue';
import { predictBuilders } from '../predict/builders';
import { selectionBuilders } from '../selection/builders';
import type { Builders } from '../validation/source';

/** Every builder of the library, by the name that a builtin source gives. */
export function builtins(): Builders {
  return { ...abcBuilders, ...modelBuilders, ...selectionBuilders, ...predictBuilders };
}
