// Typesets $x$ and $$x$$ when the site is built, so that its pages need no network. GitHub reads the same marks.
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { JSX, RendererEvent } from 'typedoc';

const require = createRequire(import.meta.url);
const plugin = require.resolve('@vscode/markdown-it-katex');
const katexFiles = dirname(createRequire(plugin).resolve('katex'));

export function typesetFormulae(markdown) {
  const { math_inline: inline, math_block: block } = markdown.use(require(plugin).default).renderer.rules;
  // The plug-in would print a faulty formula in red, and go on.
  const strictly =
    (render) =>
    (tokens, index, ...rest) => {
      const html = render(tokens, index, ...rest);
      if (html.includes('katex-error')) throw new Error(`Cannot typeset ${tokens[index].content}`);
      return html;
    };
  Object.assign(markdown.renderer.rules, { math_inline: strictly(inline), math_block: strictly(block) });
}

export function load({ renderer }) {
  renderer.hooks.on('head.end', (context) =>
    JSX.createElement('link', { rel: 'stylesheet', href: context.relativeURL('assets/katex/katex.min.css') }),
  );
  renderer.on(RendererEvent.END, ({ outputDirectory }) => {
    for (const name of ['katex.min.css', 'fonts'])
      cpSync(join(katexFiles, name), join(outputDirectory, 'assets/katex', name), { recursive: true });
  });
}
