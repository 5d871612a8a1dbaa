import type { Geometry } from '../correlation/anisotropy';
import type { Family } from '../correlation/parameters';
import { invertedFamily } from '../families/inverted';
import { familyOf } from '../families/look-up';
import { refuse } from '../validation/errors';
import { withSource, type Source } from '../validation/source';
import type { SpatialModel } from './model';

/** A nugget stays outermost, so that the same model has the same source whichever way it was built. */
function invertSource(source: Source): Source {
  return 'builtin' in source && source.builtin === 'withNugget'
    ? { ...source, args: invertSource(source.args as Source) }
    : { builtin: 'inverted', args: source };
}

/**
 * A max-stable model with each site's ranks reversed (Wadsworth and Tawn 2012). Its dependence fades: a set of sites
 * with the extremal coefficient theta all pass their T-year level with the chance `T^-theta`. Its id is `inverted-`,
 * then the model's.
 *
 * @throws {@link InputError} if the model is not max-stable.
 * @example
 * ```ts
 * import { brownResnick, inverted, simulate } from 'maxstable';
 *
 * simulate(inverted(brownResnick), { range: 3, smooth: 1 }, [[0, 0], [1, 0]], { years: 10, seed: 1 });
 * ```
 */
export function inverted<Params extends Geometry>(model: SpatialModel<Params>): SpatialModel<Params> {
  const base = familyOf(model);
  const { storms } = base;
  if (!storms)
    refuse('model', 'max-stable to be inverted, such as brownResnick or extremalT(matern)', model.id);
  const definition = invertedFamily({ ...base, storms });
  return withSource(model.source && invertSource(model.source), {
    ...model,
    id: `inverted-${model.id}`,
    label: `Inverted ${model.label ?? model.id}`,
    family: definition.name as Family,
    definition,
  });
}
