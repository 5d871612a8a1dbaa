import { plot, type PlotOptions } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { shorten } from './format';
import { escapeText, Markup, markup } from './markup';

/** One chart of a figure. It is as wide as a phone, so that its text is never scaled down far. */
export interface Panel {
  width: number;
  height: number;
  content: Markup;
}

export const PANEL_WIDTH = 360;
export const FONT_SIZE = 11;
/** A generous mean width of a character, for laying text out without a browser to measure it. */
export const CHARACTER_WIDTH = 6.4;
export const MARGINS = { marginTop: 22, marginRight: 14, marginBottom: 38, marginLeft: 46 };
/** More points than this would make a file large and show nothing more. */
export const MOST_POINTS = 1000;
const TITLE_HEIGHT = 20;

const GEOMETRY = new Set('d transform x y x1 x2 y1 y2 cx cy r width height'.split(' '));

/**
 * Writes XML, which linkedom's own serialiser does not. Rounding to a tenth of a pixel halves the size, and makes
 * the text the same on every JavaScript engine.
 */
function serialize(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return escapeText(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  if (localName === 'style') return '';
  const written = Array.from(attributes, ({ name, value }) => {
    const text = GEOMETRY.has(name)
      ? String(value).replace(/\d+\.\d{2,}(?![\de])/g, (number) => String(Number(Number(number).toFixed(1))))
      : String(value);
    return ` ${name}="${escapeText(text)}"`;
  }).join('');
  const inner = Array.from(childNodes, serialize).join('');
  return inner ? `<${localName}${written}>${inner}</${localName}>` : `<${localName}${written}/>`;
}

/** Draws with Observable Plot into a document of its own, so that it needs no browser and leaves a page untouched. */
export function drawPanel(title: string, options: PlotOptions): Panel {
  const { width = PANEL_WIDTH, height = 250 } = options;
  const svg = plot({
    ...MARGINS,
    ...options,
    width,
    height,
    x: { labelAnchor: 'center', labelArrow: 'none', labelOffset: 33, ...options.x },
    y: { labelArrow: 'none', ...options.y },
    document: parseHTML('<html></html>').document,
  });
  const top = title ? TITLE_HEIGHT : 0;
  const heading = markup`<text x="3" y="13" font-size="12" font-weight="600">${shorten(title, Math.floor(width / 7))}</text>`;
  const chart = new Markup(Array.from(svg.childNodes, serialize).join(''));
  return {
    width,
    height: height + top,
    content: markup`${title && heading}<g transform="translate(0,${top})" text-anchor="middle">${chart}</g>`,
  };
}
