// Compares the public API with etc/api.txt, and checks that each exported value has an example.
// After a deliberate change, run with --update.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import typescript from 'typescript';

const SNAPSHOT = 'etc/api.txt';
const { exports: paths } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(paths).filter(([path]) => !path.endsWith('.json'));
const program = typescript.createProgram(
  entries.map(([, { require }]) => require.types),
  { module: typescript.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const printer = typescript.createPrinter({ removeComments: true });
const printed = new Set();
const withoutExample = [];

function describe(exported) {
  const symbol =
    exported.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (printed.has(symbol)) return `export { ${exported.name} }`;
  printed.add(symbol);
  const hasExample = symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
  if (symbol.flags & typescript.SymbolFlags.Value && !hasExample) withoutExample.push(exported.name);
  return symbol.declarations
    .map((node) => printer.printNode(typescript.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n');
}

// The root comes last, so that each declaration stands under its own module.
const sections = [...entries.slice(1), entries[0]].map(([path, { require }]) => {
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(require.types)),
  );
  const lines = exported.sort((first, second) => (first.name < second.name ? -1 : 1)).map(describe);
  return `// maxstable${path.slice(1)}\n${lines.join('\n')}\n`;
});
const current = sections.join('\n');

if (withoutExample.length > 0)
  throw new Error(`These exports have no @example: ${withoutExample.join(', ')}.`);
if (process.argv.includes('--update')) {
  mkdirSync('etc', { recursive: true });
  writeFileSync(SNAPSHOT, current);
} else if (readFileSync(SNAPSHOT, 'utf8') !== current) {
  throw new Error(
    `The public API differs from ${SNAPSHOT}. If that is meant, run: npm run check:api -- --update`,
  );
}
console.log(`The public API has ${printed.size} exports.`);
