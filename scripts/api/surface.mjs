// What a built package promises, as plain data: the shape of every export, and the command's flags.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import typescript from 'typescript';

const { SignatureKind, SymbolFlags, TypeFlags } = typescript;

/** The declarations of each entry point, as `[name, exported symbols]`. */
export function openDeclarations(folder) {
  const { exports: paths } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = Object.entries(paths)
    .filter(([, target]) => target.require?.types)
    .map(([path, { require }]) => [`maxstable${path.slice(1)}`, join(folder, require.types)]);
  const options = { module: typescript.ModuleKind.NodeNext, types: [], strict: true };
  const program = typescript.createProgram(
    files.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const entries = files.map(([name, file]) => [
    name,
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  ]);
  const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  return { program, checker, entries, resolve };
}

/** `shapes` is a graph whose nodes refer to each other by index; `exports` gives each export's node. */
export function shapesOf({ program, checker, entries, resolve }) {
  const shapes = [];
  const indices = new Map();
  const isBuiltIn = (symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function indexOf(type) {
    if (!indices.has(type)) {
      indices.set(type, shapes.push(null) - 1);
      shapes[indices.get(type)] = describe(type);
    }
    return indices.get(type);
  }

  function describeCall(signature) {
    const parameters = signature.parameters.map((parameter) => {
      const node = parameter.valueDeclaration;
      const optional = !node || Boolean(node.dotDotDotToken) || checker.isOptionalParameter(node);
      return { name: parameter.name, type: indexOf(checker.getTypeOfSymbol(parameter)), optional };
    });
    return { parameters, returns: indexOf(signature.getReturnType()) };
  }

  function describe(type) {
    if (type.isUnion()) return { union: type.types.map(indexOf) };
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Instantiable)) return { any: true };
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) {
      const primitive = checker.typeToString(checker.getBaseTypeOfLiteralType(type));
      return type.flags & TypeFlags.Literal
        ? { primitive, literal: checker.typeToString(type) }
        : { primitive };
    }
    const isTuple = checker.isTupleType(type);
    if (isTuple || (isBuiltIn(type.symbol) && type.symbol.name !== '__type')) {
      const items = type.target
        ? checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
        : [];
      return { builtIn: isTuple ? 'Tuple' : type.symbol.name, items: items.map(indexOf) };
    }
    const fields = checker
      .getPropertiesOfType(type)
      .filter((field) => !field.name.startsWith('__@') && field.name !== 'prototype');
    const calls = [SignatureKind.Call, SignatureKind.Construct].flatMap((kind) =>
      checker.getSignaturesOfType(type, kind),
    );
    const entry = type.getStringIndexType();
    return {
      fields: Object.fromEntries(
        fields.map((field) => [
          field.name,
          {
            type: indexOf(checker.getTypeOfSymbol(field)),
            optional: Boolean(field.flags & SymbolFlags.Optional),
          },
        ]),
      ),
      calls: calls.map(describeCall),
      entry: entry && indexOf(entry),
    };
  }

  const exports = entries.flatMap(([entry, symbols]) =>
    symbols.map((exported) => {
      const symbol = resolve(exported);
      const isValue = Boolean(symbol.flags & SymbolFlags.Value);
      const type = isValue ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol);
      return [`${entry}: ${exported.name}`, { isValue, type: indexOf(type) }];
    }),
  );
  return { exports: Object.fromEntries(exports), shapes };
}

/** Each flag as `{ value: 'none' | 'optional' | 'required', choices? }`, under its command and name, from `--help`. */
export function flagsOf(folder) {
  const help = (...command) =>
    execFileSync(process.execPath, [join(folder, 'dist/cli/main.js'), ...command, '--help'], {
      encoding: 'utf8',
    });
  const commands = [
    ...help()
      .split('Commands:')[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  const flags = commands.flatMap((command) =>
    help(command)
      .split(/^ {2}(?=-)/m)
      .slice(1)
      .map((text) => {
        const [, name, bracket] = /(--[\w-]+)(?: ([<[]))?/.exec(text);
        const choices = /\(choices:((?:\s+"[^"]*",?)+)/.exec(text)?.[1].match(/"[^"]*"/g);
        return [
          `${command} ${name}`,
          { value: { '<': 'required', '[': 'optional' }[bracket] ?? 'none', choices },
        ];
      }),
  );
  return Object.fromEntries(flags);
}
