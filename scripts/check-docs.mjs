// Compiles each TypeScript block of the README, the manual and the API comments against the built package,
// and checks that the manual's links lead somewhere.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import typescript from 'typescript';

const listFiles = (folder, ending, recursive) =>
  readdirSync(folder, { recursive })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = ['README.md', ...listFiles('docs', '.md', false)];
const problems = [];

const blocks = new Map();
for (const file of [...pages, ...listFiles('src', '.ts', true)]) {
  const raw = readFileSync(file, 'utf8');
  const text = file.endsWith('.ts') ? raw.replace(/^ *\* ?/gm, '') : raw;
  for (const { 1: code, index } of text.matchAll(/^ *```ts\n([^]*?)^ *```/gm)) {
    const place = `${file}:${text.slice(0, index).split('\n').length}`;
    blocks.set(resolve(`block-${blocks.size}.mts`).replaceAll('\\', '/'), {
      place,
      code: `${code}\nexport {};`,
    });
  }
}

const options = {
  module: typescript.ModuleKind.NodeNext,
  target: typescript.ScriptTarget.ES2023,
  strict: true,
  skipLibCheck: true,
  types: ['node'],
};
const host = typescript.createCompilerHost(options);
const { readFile } = host;
host.readFile = (name) => blocks.get(name)?.code ?? readFile(name);
const program = typescript.createProgram([...blocks.keys()], options, host);
for (const { file, messageText } of typescript.getPreEmitDiagnostics(program)) {
  problems.push(
    `${blocks.get(file?.fileName)?.place ?? file?.fileName}: ${typescript.flattenDiagnosticMessageText(messageText, ' ')}`,
  );
}

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
for (const page of pages) {
  const prose = readFileSync(page, 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, '');
  for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))
      problems.push(`${page}: nothing at ${path}#${anchor}`);
  }
}

console.log([...problems, `${blocks.size} blocks of code, ${problems.length} problems.`].join('\n'));
process.exitCode = problems.length > 0 ? 1 : 0;
