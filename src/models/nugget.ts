import type { Geometry } from '../correlation/anisotropy';
import { PARAMETER_TABLE } from '../correlation/parameter-table';
import { parametersInUse, type NuggetParams } from '../correlation/parameters';
import { familyOf } from '../families/look-up';
import { InputError, show } from '../validation/errors';
import { withSource } from '../validation/source';
import type { SpatialModel } from './model';

/**
 * The model with one more parameter, `nugget`: the share of the variation that is a site's own, such as measurement
 * error or local shelter. Even the closest sites then differ. The correlation of distinct sites is multiplied by
 * `1 - nugget`, and Brown-Resnick's semivariogram gains `-log(1 - nugget)`. Its id is the model's, then `-nugget`.
 *
 * @throws {@link InputError} if the model has its own simulator, or a nugget already.
 * @example
 * ```ts
 * import { brownResnick, extremalCoefficient, withNugget } from 'maxstable';
 *
 * // Without the nugget, sites so close would have a coefficient of 1.
 * extremalCoefficient(withNugget(brownResnick), { range: 3, smooth: 1, nugget: 0.2 }, [[0, 0], [1e-9, 0]]); // 1.26
 * ```
 */
export function withNugget<Params extends Geometry>(
  model: SpatialModel<Params>,
): SpatialModel<Params & NuggetParams> {
  familyOf(model);
  if (parametersInUse(model).includes('nugget')) {
    throw new InputError(`The model ${show(model.id)} has a nugget already.`, {
      code: 'invalid-model',
      argument: 'model',
    });
  }
  return withSource(model.source && { builtin: 'withNugget', args: model.source }, {
    ...(model as SpatialModel as SpatialModel<Params & NuggetParams>),
    id: `${model.id}-nugget`,
    label: `${model.label ?? model.id} with nugget`,
    parameters: [...model.parameters, 'nugget'],
    prior: (medianDistance) => ({ ...model.prior(medianDistance), nugget: PARAMETER_TABLE.nugget.prior() }),
  });
}
