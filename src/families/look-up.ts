import {
  checkParametric,
  FIELD_PARAMETERS,
  isParametric,
  parametersInUse,
  type ParametricModel,
} from '../correlation/parameters';
import { InputError, show } from '../validation/errors';
import { brownResnickFamily } from './brown-resnick';
import { extremalTFamily } from './extremal-t';
import type { FamilyDefinition } from './family';
import { tCopulaFamily } from './t-copula';

/** The paper's families, which a model written as plain data may name. */
const FOUND_BY_NAME: readonly FamilyDefinition[] = [brownResnickFamily, extremalTFamily, tCopulaFamily];

function refuseModel({ id }: ParametricModel, fault: string): never {
  throw new InputError(`The model ${show(id)} ${fault}`, { code: 'invalid-model', argument: 'model' });
}

/** A copy with a field changed may no longer be a model of its family. */
function checkMember(model: ParametricModel, { label, field, parameters }: FamilyDefinition): void {
  if (field === 'variogram' && model.correlation) {
    refuseModel(
      model,
      `has a correlation, but the ${label} family has the power variogram and takes none. Try extremalT(correlation).`,
    );
  }
  if (field === 'correlation' && typeof model.correlation?.value !== 'function')
    refuseModel(model, `needs a correlation, such as matern, as all of the ${label} family do.`);
  const inUse = parametersInUse(model);
  const own = Object.keys(parameters);
  const missing = own.find((name) => !inUse.includes(name));
  if (missing) refuseModel(model, `must have ${missing} among its parameters or fixed values.`);
  const known: string[] = [...FIELD_PARAMETERS, 'nugget', ...own];
  const stray = model.parameters.find((name) => !known.includes(name));
  if (stray) refuseModel(model, `lists ${show(stray)}, which is no parameter of the ${label} family.`);
}

const checked = new WeakMap<ParametricModel, FamilyDefinition>();

/** The one way from a model to its family's formulae. It refuses a model that does not fit the family it names. */
export function familyOf(model: ParametricModel): FamilyDefinition {
  const known = checked.get(model);
  if (known?.name === model?.family && known) return known;
  checkParametric(model);
  const carried = model.definition as FamilyDefinition | undefined;
  const family = [carried, ...FOUND_BY_NAME].find((candidate) => candidate?.name === model.family);
  if (!family) {
    refuseModel(
      model,
      `names the family ${show(model.family)}, but plain data can name only ` +
        `${FOUND_BY_NAME.map(({ name }) => show(name)).join(', ')}. ` +
        `For another, copy one of its models: { ...gaussianCopula(matern), id }.`,
    );
  }
  checkMember(model, family);
  checked.set(model, family);
  return family;
}

/** Whether the model has a pairwise likelihood, and so scores and CLIC. */
export function hasLikelihood(model: unknown): model is ParametricModel {
  return isParametric(model) && familyOf(model).density !== undefined;
}

/** Whether its models can do without a `definition`. */
export function isFoundByName(family: FamilyDefinition): boolean {
  return FOUND_BY_NAME.includes(family);
}
