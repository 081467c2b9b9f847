import type TS from 'typescript';
import { ProblemError, quoted } from '../../../language/index.js';
import { didYouMean, listed } from '../../../language/smtlib/hints.js';
import { ts } from './compiler.js';
import { type ClassMember, classesOf, membersOf } from './members.js';
import type { Project } from './project.js';
import { assignedIn, hasBody, isVariableName } from './syntax.js';

/** A function that a file declares at its top level or exports, or a member of such a class. */
export interface Subject {
  readonly name: string;
  /** Absent if the file keeps it to itself. A CommonJS module's whole export is `default`. */
  readonly exportedAs?: string;
  /** The other names under which it is exported. */
  readonly alsoExportedAs?: readonly string[];
  /** Whether `name` is in scope at the end of the file. */
  readonly isBound: boolean;
  readonly declaration: TS.Declaration;
  /** Its code, unless it is the result of a call such as `memoize(f)`. */
  readonly implementation?: TS.FunctionLikeDeclaration;
  /** Whether it is the function that we write to prove claims about a class. */
  readonly isDriver?: boolean;
  /** One for each overload. */
  readonly signatures: readonly TS.Signature[];
  /** Whether it is called with `new`. */
  readonly isClass?: boolean;
  readonly member?: ClassMember;
}

/** In the order of the file. Those that it only passes on from other files are left out. */
export function functionsOf(project: Project): Subject[] {
  return subjectsOf(project).filter(
    ({ declaration }) => declaration.getSourceFile() === project.main,
  );
}

/** Of any file of the project, with those that it passes on. */
export function functionsExportedBy(main: TS.SourceFile, { checker }: Project): Subject[] {
  return declaredIn({ checker, main }).filter(
    (one) => one.exportedAs !== undefined && !one.isClass,
  );
}

export function functionNamed(project: Project, wanted?: string): Subject | undefined {
  return subjectNamed(wanted?.includes('.') ? membersIn(project) : subjectsOf(project), wanted);
}

/** Before a name, it asks for what importers get under it, whatever the file itself calls so. */
export const EXPORTED = 'export ';

/** By its own name, or else by the one that it is exported as. */
export function subjectNamed<One extends Subject>(
  all: readonly One[],
  wanted?: string,
): One | undefined {
  if (wanted?.startsWith(EXPORTED)) {
    const exportedAs = wanted.slice(EXPORTED.length);
    const one = all.find((other) => exportNamesOf(other).includes(exportedAs));
    // Lines and calls have the function's name in them, so that must be an identifier.
    const isRenamed = one && !one.member && !('id' in one) && isVariableName(exportedAs);
    return one && { ...one, exportedAs, ...(isRenamed && { name: exportedAs, isBound: false }) };
  }
  return (
    all.find(({ name }) => name === wanted) ?? all.find(({ exportedAs }) => exportedAs === wanted)
  );
}

export function exportNamesOf({ exportedAs, alsoExportedAs = [] }: Subject): string[] {
  return exportedAs === undefined ? [] : [exportedAs, ...alsoExportedAs];
}

/** The function that is named, or else the only one that the file exports, or has. */
export function chooseFunction(project: Project, wanted?: string): Subject {
  const [all, own] = [subjectsOf(project), functionsOf(project)];
  const exported = own.filter(({ exportedAs }) => exportedAs !== undefined);
  const offered = [exported, own, all].find((some) => some.length > 0) ?? [];
  const found =
    wanted === undefined ? offered.length === 1 && offered[0] : functionNamed(project, wanted);
  if (found) return found;
  const names = [...all, ...membersIn(project)].map(({ name }) => name);
  const fail = (message: string): never => {
    const at = (exported[0] ?? own[0])?.declaration.getStart() ?? 0;
    throw new ProblemError('name', message, project.placeAt(project.main, at));
  };
  if (names.length === 0) return fail('this file has no function at its top level');
  const has = `; this file has ${listed(names)}`;
  if (wanted === undefined) return fail(`choose a function with --function${has}`);
  return fail(`there is no function ${quoted(wanted)}${didYouMean(wanted, names) || has}`);
}

function membersIn(project: Project): Subject[] {
  return classesOf(project).flatMap((owner) => membersOf(owner, project));
}

export function subjectsOf(project: Project): Subject[] {
  return declaredIn(project).filter((one) => !one.isClass);
}

/** The functions, and the classes as their constructors. */
export function declaredIn(project: Pick<Project, 'checker' | 'main'>): Subject[] {
  const { checker, main } = project;
  const found = new Map<TS.Node, Subject>();
  const add = (given: TS.Symbol, exportedAs?: string): void => {
    const symbol = target(given, checker);
    const { declarations = [] } = symbol;
    const declaration = declarations.findLast(hasBody) ?? symbol.valueDeclaration;
    if (!declaration) return;
    const code = assignedIn(declaration) ?? declaration;
    const isClass = ts.isClassLike(code);
    if (!isClass && symbol.flags & ts.SymbolFlags.Class) return;
    const signatures = isClass
      ? checker.getTypeOfSymbol(symbol).getConstructSignatures()
      : signaturesOf(symbol, declaration, checker);
    if (signatures.length === 0) return;
    const isBound = isTopLevel(declaration) && declaration.getSourceFile() === main;
    const implementation = isClass
      ? signatures[0].declaration?.parent?.forEachChild((one) =>
          ts.isConstructorDeclaration(one) && one.body ? one : undefined,
        )
      : implementationOf(declaration, checker);
    const own = nameOf(isBound ? declaration : undefined);
    const name =
      own ??
      (exportedAs === 'default' ? nameOf(isClass ? code : implementation) : undefined) ??
      exportedAs;
    const known = found.get(declaration);
    if (known && exportedAs !== undefined) {
      const alsoExportedAs = [...(known.alsoExportedAs ?? []), exportedAs];
      found.set(declaration, { ...known, alsoExportedAs });
    }
    if (name === undefined || known) return;
    const subject = { name, exportedAs, declaration, implementation, signatures, isClass };
    found.set(declaration, { ...subject, isBound: own !== undefined });
  };
  for (const [name, symbol] of exportsOf(project)) add(symbol, name);
  const declared = main.statements.flatMap((statement): readonly TS.NamedDeclaration[] => {
    if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
    if (ts.isClassDeclaration(statement)) return [statement];
    return ts.isFunctionDeclaration(statement) && statement.body ? [statement] : [];
  });
  for (const { name } of declared) {
    const symbol = name && checker.getSymbolAtLocation(name);
    if (symbol) add(symbol);
  }
  return [...found.values()].sort((a, b) => a.declaration.pos - b.declaration.pos);
}

/** A wrapper that is said to give just a `Function`, as in `curry(f)`, takes what it wraps does. */
function signaturesOf(symbol: TS.Symbol, declaration: TS.Node, checker: TS.TypeChecker) {
  const type = checker.getTypeOfSymbol(symbol);
  const value = type.symbol?.name === 'Function' ? assignedIn(declaration) : undefined;
  const wrapped = value && ts.isCallExpression(value) ? value.arguments.find(hasBody) : undefined;
  return (wrapped ? checker.getTypeAtLocation(wrapped) : type).getCallSignatures();
}

export function exportsOf({
  checker,
  main,
}: Pick<Project, 'checker' | 'main'>): [string, TS.Symbol][] {
  // The checker gives a CommonJS file's symbol only to those who import it.
  const module = checker.getSymbolAtLocation(main) ?? (main as { symbol?: TS.Symbol }).symbol;
  if (!module) return [];
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const parts = whole
    ? checker.getTypeOfSymbol(whole).getProperties()
    : checker.getExportsOfModule(module);
  const named = parts.map((symbol): [string, TS.Symbol] => [symbol.name, symbol]);
  const isDefault = ([name]: [string, TS.Symbol]): number => Number(name === 'default');
  return [...named, ...(whole ? [['default', whole] as [string, TS.Symbol]] : [])].sort(
    (a, b) => isDefault(a) - isDefault(b),
  );
}

/** Looks through `export { f }`, `module.exports = { f }` and the like. */
export function target(symbol: TS.Symbol, checker: TS.TypeChecker): TS.Symbol {
  if (symbol.flags & ts.SymbolFlags.Alias) return checker.getAliasedSymbol(symbol);
  const node = symbol.valueDeclaration;
  if (!node || ts.isVariableDeclaration(node)) return symbol;
  if (ts.isShorthandPropertyAssignment(node)) {
    return checker.getShorthandAssignmentValueSymbol(node) ?? symbol;
  }
  const value = assignedIn(node);
  return (value && ts.isIdentifier(value) && checker.getSymbolAtLocation(value)) || symbol;
}

/** The code that a declaration stands for, if it is written out. */
export function implementationOf(
  declaration: TS.Node,
  checker: TS.TypeChecker,
): TS.FunctionLikeDeclaration | undefined {
  const last = aliasesOf(declaration, checker).at(-1) as TS.Node;
  const code = assignedIn(last) ?? last;
  return hasBody(code) ? code : undefined;
}

/** The declaration, and then each that it stands for, as `f` does for `g` in `const f = g`. */
export function aliasesOf(declaration: TS.Node, checker: TS.TypeChecker, depth = 0): TS.Node[] {
  const value = assignedIn(declaration);
  const symbol = value && ts.isIdentifier(value) && depth < 8 && checker.getSymbolAtLocation(value);
  const { declarations = [] } = symbol ? target(symbol, checker) : {};
  const next = declarations.findLast(hasBody) ?? declarations[0];
  return [declaration, ...(next ? aliasesOf(next, checker, depth + 1) : [])];
}

function isTopLevel(node: TS.Node): boolean {
  if (ts.isVariableDeclaration(node)) return ts.isSourceFile(node.parent.parent.parent);
  return (
    (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && ts.isSourceFile(node.parent)
  );
}

function nameOf(node: TS.NamedDeclaration | undefined): string | undefined {
  return node?.name && ts.isIdentifier(node.name) ? node.name.text : undefined;
}
