// Makes a model from a family and a correlation function.
import { checkCorrelation, type Correlation } from '../correlation/correlation';
import {
  FIELD_PARAMETERS,
  parameterLimits,
  rulesOf,
  type Family,
  type ParameterName,
  type ParametricModel,
  type SpatialParams,
} from '../correlation/parameters';
import type { FamilyDefinition } from '../families/family';
import { isFoundByName } from '../families/look-up';
import type { Prior } from '../random/distribution';
import { checkNumber } from '../validation/checks';
import { withSource } from '../validation/source';
import type { SpatialModel } from './model';

interface Naming {
  /** Its name in `modelBuilders`, by which it reaches other threads. */
  builtin?: string;
  /** These two start its id and its label. Default: the family's. */
  prefix?: string;
  label?: string;
  /** The values that make it a special case. */
  fixed?: ParametricModel['fixed'];
}

export function capitalize(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

export function defaultPrior(model: ParametricModel, medianDistance: number): Prior {
  checkNumber('medianDistance', medianDistance, { above: 0 });
  return Object.fromEntries(
    model.parameters.map((name) => [
      name,
      rulesOf(model, name).prior(medianDistance, parameterLimits(model, name).max ?? Infinity),
    ]),
  );
}

export function buildModel<Params extends SpatialParams>(
  family: FamilyDefinition,
  correlation: Correlation,
  { builtin, prefix = family.name, label = capitalize(family.label), fixed }: Naming = {},
): SpatialModel<Params> {
  checkCorrelation(correlation);
  const own = Object.keys(family.parameters).filter((name) => !(fixed && name in fixed));
  const model: SpatialModel<Params> = {
    id: `${prefix}-${correlation.id}`,
    label: `${label} (${correlation.label ?? correlation.id})`,
    family: family.name as Family,
    parameters: [...FIELD_PARAMETERS, ...(own as ParameterName[])],
    correlation,
    fixed,
    ...(isFoundByName(family) ? {} : { definition: family }),
    prior: (medianDistance) => defaultPrior(model, medianDistance),
  };
  return withSource(builtin && correlation.source ? { builtin, args: correlation.source } : undefined, model);
}
