import { indices, sum } from '../numeric/sample';
import { checkInteger, checkKeys } from '../validation/checks';
import { refuse } from '../validation/errors';
import { INK } from './colours';
import { shorten } from './format';
import { markup, type Markup } from './markup';
import { CHARACTER_WIDTH, FONT_SIZE, type Panel } from './panel';

/** The options of every figure. */
export interface FigureOptions {
  /** A heading above the figure. By default there is none. */
  title?: string;
  /** The most panels in a row. Defaults to 2 or 3, and to 6 for quantile plots. */
  columns?: number;
}

/** The options of a figure that shows one model. */
export interface ModelFigureOptions extends FigureOptions {
  /** The model's id. Defaults to the most probable. */
  model?: string;
}

/** One entry of a legend. */
export interface Key {
  label: string;
  colour: string;
  shape: 'dot' | 'ring' | 'line' | 'dashed' | 'band' | 'square';
}

/** Panels that a file lays out on a fixed grid, and the report on one that follows the screen. */
export interface Figure {
  /** What it shows, for screen readers. */
  name: string;
  panels: Panel[];
  legend: Key[];
  columns?: number;
}

export const FONT = 'system-ui, -apple-system, Segoe UI, Helvetica, Arial, sans-serif';
const PADDING = 12;
const ROW_HEIGHT = 18;

export function checkFigureOptions(options: FigureOptions, further: readonly string[] = []): void {
  checkKeys('options', options, ['title', 'columns', ...further]);
  if (options.title !== undefined && typeof options.title !== 'string')
    refuse('title', 'a string', options.title);
  if (options.columns !== undefined) checkInteger('columns', options.columns, { min: 1 });
}

/** A key's symbol, 18 wide and 12 high. */
export function swatch({ colour, shape }: Key): Markup {
  if (shape === 'dot') return markup`<circle cx="9" cy="6" r="4" fill="${colour}"/>`;
  if (shape === 'ring') return markup`<circle cx="9" cy="6" r="3.5" fill="#fff" stroke="${colour}"/>`;
  if (shape === 'band') return markup`<rect width="18" height="12" fill="${colour}" fill-opacity="0.3"/>`;
  if (shape === 'square')
    return markup`<rect x="3" width="12" height="12" fill="${colour}" stroke="#9aa5b1" stroke-width="0.5"/>`;
  return markup`<path d="M0,6h18" stroke="${colour}" stroke-width="2" stroke-dasharray="${shape === 'dashed' ? '4,3' : 'none'}"/>`;
}

/** Flows keys into rows. */
function drawLegend(keys: readonly Key[], width: number): Panel {
  let [x, y] = [0, 0];
  const entries = keys.map((key) => {
    const label = shorten(key.label, Math.floor((width - 24) / CHARACTER_WIDTH));
    const length = Math.ceil(23 + label.length * CHARACTER_WIDTH);
    if (x > 0 && x + length > width) [x, y] = [0, y + ROW_HEIGHT];
    const entry = markup`<g transform="translate(${x + 3},${y + 4})">${swatch(key)}<text x="23" y="10">${label}</text></g>`;
    x += length + 8;
    return entry;
  });
  return { width, height: keys.length > 0 ? y + ROW_HEIGHT + 2 : 0, content: markup`${entries}` };
}

export function withLegend(panel: Panel, keys: readonly Key[]): Panel {
  const legend = drawLegend(keys, panel.width);
  return {
    width: panel.width,
    height: panel.height + legend.height,
    content: markup`${panel.content}<g transform="translate(0,${panel.height})">${legend.content}</g>`,
  };
}

export function svgElement({ width, height, content }: Panel, name: string): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${name}" font-family="${FONT}" font-size="${FONT_SIZE}" color="${INK}" fill="currentColor">${content}</svg>`;
}

/** A file that stands alone. It has a white ground, so it reads on light and dark pages alike. */
export function toSvg(figure: Figure, { title, columns = figure.columns ?? 3 }: FigureOptions): string {
  const { panels, legend, name } = figure;
  const across = Math.min(columns, panels.length);
  const cellWidth = Math.max(...panels.map(({ width }) => width)) + PADDING;
  const rowHeights = indices(Math.ceil(panels.length / across)).map(
    (row) =>
      Math.max(...panels.slice(row * across, (row + 1) * across).map(({ height }) => height)) + PADDING / 2,
  );
  const width = across * cellWidth + PADDING;
  const top = PADDING + (title ? 28 : 0);
  const bottom = top + sum(rowHeights);
  const keys = drawLegend(legend, width - 2 * PADDING);
  const height = bottom + keys.height + PADDING / 2;
  const place = (x: number, y: number, { content }: Panel): Markup =>
    markup`<g transform="translate(${x},${y})">${content}</g>`;
  const content = markup`${[
    markup`<rect width="${width}" height="${height}" rx="6" fill="#fff"/>`,
    title &&
      markup`<text x="${PADDING + 3}" y="${PADDING + 14}" font-size="15" font-weight="600">${shorten(title, Math.floor(width / 8.5))}</text>`,
    panels.map((panel, index) =>
      place(
        PADDING + (index % across) * cellWidth,
        top + sum(rowHeights.slice(0, Math.floor(index / across))),
        panel,
      ),
    ),
    place(PADDING, bottom, keys),
  ]}`;
  return svgElement({ width, height, content }, title ?? name).text;
}
