// Every model that needs no user's code, for stored results, the command and workers.
import { cauchy } from '../correlation/cauchy';
import type { Correlation } from '../correlation/correlation';
import { matern } from '../correlation/matern';
import { poweredExponential } from '../correlation/power';
import type { FamilyDefinition } from '../families/family';
import { familyOf } from '../families/look-up';
import type { Builders, Source } from '../validation/source';
import { brownResnick, smith } from './brown-resnick';
import { gaussianCopula } from './gaussian-copula';
import { huserWadsworth } from './huser-wadsworth';
import { inverted } from './inverted';
import { maxMixture } from './max-mixture';
import type { SpatialModel } from './model';
import { withNugget } from './nugget';
import { extremalT, schlather, tCopula } from './student';

let all: readonly SpatialModel[] | undefined;

function listModels(): SpatialModel[] {
  const bases: SpatialModel[] = [
    brownResnick,
    smith,
    ...[extremalT, schlather, tCopula, gaussianCopula, huserWadsworth, maxMixture].flatMap(
      (build: (correlation: Correlation) => SpatialModel) => [matern, poweredExponential, cauchy].map(build),
    ),
  ];
  const plain = [...bases, ...bases.filter((model) => familyOf(model).storms).map(inverted)];
  return [...plain, ...plain.map(withNugget)];
}

export function builtinModels(): readonly SpatialModel[] {
  return (all ??= listModels());
}

/** The library's family of that name, as a stored result gives it. */
export function builtinFamily(name: string): FamilyDefinition | undefined {
  const model = builtinModels().find(({ family }) => family === name);
  return model && familyOf(model);
}

/** A builder that rebuilds its argument first. */
function from<Argument>(build: (argument: Argument) => SpatialModel): Builders[string] {
  return async (source: Source, resolve) => build(await resolve<Argument>(source));
}

/** How a worker rebuilds models from their sources. */
export const modelBuilders: Builders = {
  matern: () => matern,
  powexp: () => poweredExponential,
  cauchy: () => cauchy,
  brownResnick: () => brownResnick,
  smith: () => smith,
  extremalT: /* @__PURE__ */ from(extremalT),
  schlather: /* @__PURE__ */ from(schlather),
  tCopula: /* @__PURE__ */ from(tCopula),
  gaussianCopula: /* @__PURE__ */ from(gaussianCopula),
  huserWadsworth: /* @__PURE__ */ from(huserWadsworth),
  maxMixture: /* @__PURE__ */ from(maxMixture),
  inverted: /* @__PURE__ */ from<SpatialModel>(inverted),
  withNugget: /* @__PURE__ */ from<SpatialModel>(withNugget),
};
