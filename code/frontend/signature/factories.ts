// The constructors and functions by which a class has its instances made.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { isInPackage } from '../program/sources.js';
import { hasModifier } from '../program/syntax.js';
import { classId } from './classes.js';
import { withKnown } from './rewrite.js';
import {
  DATE,
  type Factory,
  isBuiltin,
  isNullish,
  NUMBER,
  optionsOf,
  type Shape,
  STRING,
  unionOf,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';

/** A value that a module has a name for, and the `id` by which the sandbox finds it. */
interface Binding {
  readonly name: string;
  readonly id: string;
  readonly symbol: TS.Symbol;
}

const MOST_FACTORIES = 4;
const CREATES = /\.(from|of|create|parse)/;
const constant = (value: string): Shape => ({ kind: 'constant', value });
const DECIMAL: Shape = {
  kind: 'string',
  pieces: [NUMBER, unionOf(['.5', '.25', '.1', '.01', '.99', '.005'].map(constant))],
};

export function isPublic(node?: TS.Node): boolean {
  return !node || !hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);
}

/** For a class of the project whose constructor is not for callers. */
export function ownFactories(of: TS.ClassDeclaration, type: TS.Type, reader: ShapeReader) {
  const { checker } = reader.project;
  const file = of.getSourceFile();
  const module = checker.getSymbolAtLocation(file);
  const itself = { name: of.name?.text ?? '', id: classId(of), symbol: type.symbol };
  const exported = module ? exportsOf(module, file.fileName, checker) : [];
  return factoriesAmong([itself, ...exported], type, reader);
}

/** For a class that is only declared: those of the first module of its package that is imported. */
export function importedFactories(of: TS.Node, type: TS.Type, reader: ShapeReader): Factory[] {
  const { project } = reader;
  const { checker, program, main } = project;
  const home = packageOf(of.getSourceFile().fileName);
  const files = program.getSourceFiles().filter(({ fileName }) => !isInPackage(fileName));
  for (const file of new Set([main, ...files])) {
    for (const { moduleSpecifier: specifier } of file.statements.filter(ts.isImportDeclaration)) {
      const module = checker.getSymbolAtLocation(specifier);
      const declared = module?.declarations?.[0].getSourceFile().fileName;
      if (!module || !declared || packageOf(declared) !== home) continue;
      const { text } = specifier as TS.StringLiteral;
      const path = project.resolve(text, file.fileName);
      const found = path ? factoriesAmong(exportsOf(module, path, checker), type, reader) : [];
      const from = isInPackage(declared) ? text : undefined;
      if (found.length > 0)
        return found.map((one) => ({ ...one, origin: one.origin && { ...one.origin, from } }));
    }
  }
  return [];
}

/** A file outside of any package is one to itself. */
function packageOf(path: string): string {
  return /.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? path;
}

/** `path` is the file that runs for the module. Its default export comes first. */
function exportsOf(module: TS.Symbol, path: string, checker: TS.TypeChecker): Binding[] {
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const isDefault = ({ name }: TS.Symbol): boolean => /^(default|export=)$/.test(name);
  return [...(whole ? [whole] : []), ...checker.getExportsOfModule(module)]
    .sort((a, b) => Number(isDefault(b)) - Number(isDefault(a)))
    .flatMap((one) => {
      const symbol = one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one;
      const written = ts.getNameOfDeclaration(symbol.valueDeclaration);
      if (!written || !ts.isIdentifier(written)) return [];
      const [name, key] = isDefault(one) ? [written.text, 'default'] : [one.name, one.name];
      return { name, id: `${path}#${key}`, symbol };
    });
}

/** Those of the first sort that there is. Declarations often have a class that is not exported. */
function factoriesAmong(bindings: Binding[], type: TS.Type, reader: ShapeReader): Factory[] {
  const { checker } = reader.project;
  const typeOf = (symbol: TS.Symbol) => checker.getTypeOfSymbol(symbol);
  const of = ({ name, id }: Binding, callee: string, all: readonly TS.Signature[]): Factory[] => {
    for (const signature of all) {
      const result = signature.getReturnType();
      const gives = (result.isUnion() ? result.types : [result]).some(
        (one) => one.symbol === type.symbol,
      );
      const parameters = gives && isPublic(signature.declaration) && inputsOf(signature, reader);
      // One that takes nothing gives a constant, or else looks at the clock.
      if (parameters && (parameters.length > 0 || callee.startsWith('new ')))
        return [{ callee, origin: { name, id }, parameters }];
    }
    return [];
  };
  const called = (one: Binding) => of(one, one.name, typeOf(one.symbol).getCallSignatures());
  const constructed = (one: Binding) =>
    isAbstract(one.symbol)
      ? []
      : of(one, `new ${one.name}`, typeOf(one.symbol).getConstructSignatures());
  const statics = (one: Binding) =>
    typeOf(one.symbol)
      .getProperties()
      .flatMap((member) =>
        of(one, `${one.name}.${member.name}`, typeOf(member).getCallSignatures()),
      );
  const classes = bindings.filter(({ symbol }) => symbol.name === type.symbol.name);
  const sorts = [
    () => bindings.filter(({ id }) => id.endsWith('#default')).flatMap(called),
    () => classes.slice(0, 1).flatMap(constructed),
    () =>
      classes
        .slice(0, 1)
        .flatMap(statics)
        .filter(({ callee }) => CREATES.test(callee)),
    () => classes.slice(0, 1).flatMap(statics),
    () => bindings.flatMap(called),
  ];
  for (const sort of sorts) {
    const found = sort();
    if (found.length > 0) return found.slice(0, MOST_FACTORIES);
  }
  return [];
}

export function isAbstract({ valueDeclaration }: TS.Symbol): boolean {
  return valueDeclaration !== undefined && hasModifier(valueDeclaration, ts.ModifierFlags.Abstract);
}

/** What to pass: those that are required, or else the first. Nothing, unless all can be data. */
function inputsOf(signature: TS.Signature, reader: ShapeReader): Shape[] | undefined {
  const { checker } = reader.project;
  const isRequired = ({ valueDeclaration: node }: TS.Symbol): boolean =>
    !node || !ts.isParameter(node) || !(node.dotDotDotToken || checker.isOptionalParameter(node));
  const inputs = signature.parameters
    .filter((parameter, i) => i === 0 || isRequired(parameter))
    .map((parameter) => dataIn(reader.parameter(parameter)));
  return inputs.every((input) => input !== undefined) ? inputs : undefined;
}

/** A class that takes a date or a number in several forms would reject most other strings. */
function dataIn(shape: Shape): Shape | undefined {
  const isData = (one: Shape): boolean =>
    !isNullish(one) &&
    !/^(function|opaque)$/.test(one.kind) &&
    !(one.kind === 'record' && one.maker);
  const options = optionsOf(shape).filter(isData);
  if (options.some((one) => isBuiltin(one, 'Date'))) return DATE;
  if (options.includes(NUMBER) && options.includes(STRING)) return unionOf([NUMBER, DECIMAL]);
  return options.length > 0 ? withKnown(unionOf(options), NUMBER) : undefined;
}
