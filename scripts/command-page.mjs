// Writes the tables of flags in docs/command.md from the built command. With --check, fails if they are out of date.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { format, resolveConfig } from 'prettier';

const PAGE = 'docs/command.md';
const require = createRequire(import.meta.url);
const { Command } = require('commander');

const program = new Command('maxstable');
for (const file of readdirSync('dist/cli/commands').filter((name) => name.endsWith('.js'))) {
  for (const [name, add] of Object.entries(require(resolve('dist/cli/commands', file))))
    if (/^add\w+Command$/.test(name)) add(program);
}

const cell = (text) => text.replaceAll('|', '\\|');
const sentence = (text) =>
  cell(text[0].toUpperCase() + text.slice(1))
    .replace(/[*<]/g, '\\$&')
    .replace(/(?<![\w-])--[a-z][a-z-]*|\$[A-Z_]+/g, '`$&`');
const table = (heading, rows) =>
  [
    `| ${heading} | Meaning |`,
    '| - | - |',
    ...rows.map(([name, text]) => `| \`${cell(name)}\` | ${sentence(text)} |`),
  ].join('\n');

/** By its row, the first command of the page that has a flag. */
const owners = new Map();

/** Flags that an earlier command has, with the same meaning, are only named. */
function describe(command) {
  const help = command.createHelp();
  const inputs = command.registeredArguments.map((input) => [`<${input.name()}>`, input.description]);
  const groups = new Map([[undefined, inputs]]);
  const borrowed = new Map();
  for (const option of command.options.filter(({ hidden }) => !hidden)) {
    const row = [option.flags, help.optionDescription(option)];
    const owner = owners.get(row.join());
    if (owner) borrowed.set(owner, [...(borrowed.get(owner) ?? []), `\`${option.long}\``]);
    else groups.set(option.helpGroupHeading, [...(groups.get(option.helpGroupHeading) ?? []), row]);
    owners.set(row.join(), owner ?? command.name());
  }
  return [
    ...[...groups].map(([heading, rows]) => table(heading?.replace(/:$/, '') ?? 'Argument or flag', rows)),
    ...[...borrowed].map(([owner, flags]) => `As under [\`${owner}\`](#${owner}): ${flags.join(', ')}.`),
  ].join('\n\n');
}

const old = readFileSync(PAGE, 'utf8');
let text = old;
const placeOf = (command) => old.indexOf(`<!-- flags of ${command.name()} -->`);
for (const command of program.commands.toSorted((one, other) => placeOf(one) - placeOf(other))) {
  const place = new RegExp(`(<!-- flags of ${command.name()} -->)[^]*?(<!-- end -->)`);
  if (!place.test(text)) throw new Error(`${PAGE} has no section for the command ${command.name()}.`);
  text = text.replace(place, (_, start, end) => `${start}\n\n${describe(command)}\n\n${end}`);
}
text = await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });

if (!process.argv.includes('--check')) writeFileSync(PAGE, text);
else if (text !== old) {
  console.error(`${PAGE} does not match the command's flags. Run npm run docs:command.`);
  process.exitCode = 1;
}
