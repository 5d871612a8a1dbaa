import type { ParametricModel } from '../correlation/parameters';

/** A max-mixture's Brown-Resnick part, which reads the mixture's own `FullParams`. */
export function stormPart({ id, parameters }: ParametricModel): ParametricModel {
  return { id, family: 'brown-resnick', parameters: parameters.filter((name) => name !== 'share') };
}
