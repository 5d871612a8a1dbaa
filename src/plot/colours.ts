// Okabe and Ito's (2008) palette, which readers with any common form of colour blindness can tell apart.

export const INK = '#1c2733';
export const GREY = '#7b8794';
export const PALE = '#cbd2d9';
/** Less dependence than the models allow, and more. No model has either colour. */
export const WEAKER = '#b2182b';
export const STRONGER = '#332288';

/** Light to dark, so that the order survives any colour vision and printing. */
export const QUARTILES = ['#f2dc5d', '#5ec962', '#26828e', '#440154'];
export const RARITIES = ['#fff7e6', '#fee8c8', '#fdbb84', '#fc8d59', '#e34a33', '#b30000', '#5c0011'];

const PAPER_MODELS = new Map([
  ['extremal-t-matern', '#0072b2'],
  ['extremal-t-powexp', '#56b4e9'],
  ['brown-resnick', '#d55e00'],
  ['t-copula-matern', '#009e73'],
  ['t-copula-powexp', '#cc79a7'],
]);
const OTHER_MODELS = ['#e69f00', '#000000', '#999933', '#882255', '#888888', '#44aa99', '#aa4499'];

/**
 * Each of the paper's models has the same colour in every result, and lends it to its form with a nugget if it is not
 * there itself. Other models take the rest in turn.
 */
export function modelColour(models: readonly { id: string }[], id: string): string {
  const ids = models.map((model) => model.id);
  const fixedColour = (own: string): string | undefined =>
    [...PAPER_MODELS].find(
      ([paper]) => own === paper || (own === `${paper}-nugget` && !ids.includes(paper)),
    )?.[1];
  const others = ids.filter((other) => !fixedColour(other));
  return fixedColour(id) ?? OTHER_MODELS[others.indexOf(id) % OTHER_MODELS.length];
}
