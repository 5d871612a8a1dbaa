// The pieces that the report's sections are made of.
import { svgElement, swatch, type Figure } from '../plot/figure';
import { markup, type Content, type Markup } from '../plot/markup';
import type { StoredModel } from '../selection/result';
import { modelColour } from '../plot/colours';

/** Panels wrap to the width of the screen, so that their text stays at its size. */
export function figure(id: string, { name, panels, legend }: Figure, caption: Content): Markup {
  const keys = legend.map(
    (key) =>
      markup`<li><svg width="18" height="12" aria-hidden="true">${swatch(key)}</svg> ${key.label}</li>`,
  );
  return markup`<figure data-figure="${id}">
<div class="panels">${panels.map((panel) => svgElement(panel, name))}</div>
${keys.length > 0 && markup`<ul class="legend">${keys}</ul>`}
<figcaption>${caption}</figcaption>
</figure>\n`;
}

/** Each row's first cell is its heading. A table that is too wide scrolls by itself. */
export function table(header: readonly Content[], rows: readonly (readonly Content[])[]): Markup {
  const head = header.map((cell) => markup`<th scope="col">${cell}</th>`);
  const body = rows.map(
    ([first, ...rest]) =>
      markup`<tr><th scope="row">${first}</th>${rest.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>\n`;
}

/** Messages name options between backticks. */
function withCode(sentence: string): Content {
  return sentence.split(/`([^`]+)`/).map((part, index) => (index % 2 ? markup`<code>${part}</code>` : part));
}

export function list(items: readonly string[], kind: 'alerts' | 'notes'): Content {
  return (
    items.length > 0 &&
    markup`<ul class="${kind}">${items.map((item) => markup`<li>${withCode(item)}</li>\n`)}</ul>\n`
  );
}

export function folded(summary: Content, content: Content): Markup {
  return markup`<details><summary>${summary}</summary>\n${content}</details>\n`;
}

export function paragraph(content: Content): Markup {
  return markup`<p>${content}</p>\n`;
}

export function subheading(content: Content): Markup {
  return markup`<h3>${content}</h3>\n`;
}

/** A model's label after a dot of its colour. */
export function modelName(models: readonly StoredModel[], { id, label }: StoredModel): Markup {
  return markup`<span class="dot" style="background:${modelColour(models, id)}"></span>${label}`;
}
