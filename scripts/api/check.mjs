// Fails if the built package removes or narrows anything released, if an exported value has no example, or if the API
// differs from etc/api.txt, which shows additions in review.
//   --update           writes etc/api.txt, after a deliberate addition
//   --release [folder] freezes a built package's surface as the released one
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve as resolvePath } from 'node:path';
import typescript from 'typescript';
import { breaksBetween } from './breaks.mjs';
import { flagsOf, openDeclarations, shapesOf } from './surface.mjs';

const SNAPSHOT = 'etc/api.txt';
const RELEASED = 'etc/released-api.json';
const [mode, folder = '.'] = process.argv.slice(2);

const declarations = openDeclarations(resolvePath(folder));
const surface = { ...shapesOf(declarations), flags: flagsOf(folder) };
if (mode === '--release') {
  writeFileSync(RELEASED, `${JSON.stringify(surface)}\n`);
  process.exit(0);
}

const { checker, entries, resolve } = declarations;
const printer = typescript.createPrinter({ removeComments: true });
const printed = new Set();
const faults = breaksBetween(JSON.parse(readFileSync(RELEASED, 'utf8')), surface);

function describe(exported) {
  const symbol = resolve(exported);
  if (printed.has(symbol)) return `export { ${exported.name} }`;
  printed.add(symbol);
  const hasExample = symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
  if (symbol.flags & typescript.SymbolFlags.Value && !hasExample)
    faults.push(`${exported.name} has no @example`);
  return symbol.declarations
    .map((node) => printer.printNode(typescript.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n');
}

// The root comes last, so that each declaration stands under its own module.
const sections = [...entries.slice(1), entries[0]].map(([name, symbols]) => {
  const lines = symbols.toSorted((first, second) => (first.name < second.name ? -1 : 1)).map(describe);
  return `// ${name}\n${lines.join('\n')}\n`;
});
const current = [...sections, `// The command\n${Object.keys(surface.flags).join('\n')}\n`].join('\n');

if (mode === '--update') writeFileSync(SNAPSHOT, current);
else if (readFileSync(SNAPSHOT, 'utf8') !== current)
  faults.push(`The API differs from ${SNAPSHOT}. If that is meant, run: npm run check:api -- --update`);
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`The public API has ${printed.size} exports, and keeps all that was released.`);
