// The model takes a name outside the function for what its declaration says. Each check here
// refuses the translation if some code could make that untrue.
import type TS from 'typescript';
import { quoted } from '../../../../language/errors.js';
import { ts } from '../../program/compiler.js';
import { aliasesOf, hasBody, type Subject } from '../../program/functions.js';
import { declarationsOf } from '../../program/reach.js';
import { functionAround, hasModifier, isAmbient } from '../../program/state/places.js';
import { type State, stateOf } from '../../program/state/state.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import { holdsMutable, type ListType, mayHold, type Type } from '../types/types.js';

function stateAt({ unit }: Path): State {
  return stateOf(scriptOf(unit).project);
}

function refuseIfAny([first]: readonly TS.Node[], claim: string, path: Path): void {
  if (!first) return;
  const { file, line } = path.unit.placeOf(first);
  path.refuse(`${claim} at ${file}:${line}`);
}

function refuseIfPatched(isUsed: (name: string) => boolean, path: Path): void {
  const name = stateAt(path).patchedOnLoad.find(isUsed);
  if (name) path.refuse(`a package changes ${quoted(name)} when it is loaded`);
}

/** For the function that is analysed, and the language that it is written in. */
export function requireAsWritten({ declaration, name, exportedAs }: Subject, path: Path): void {
  const state = stateAt(path);
  const { main } = state.bindings.project;
  refuseIfAny(state.patchesOfLanguage(), "JavaScript's built-ins may be changed", path);
  refuseIfPatched((patched) => patched.includes('.prototype.'), path);
  requireBindings(name, declaration, main, path);
  if (exportedAs !== undefined)
    refuseIfAny(state.patchesOfExports(main), `the export ${quoted(name)} may be replaced`, path);
}

export function requireBuiltIn(name: string, path: Path): void {
  refuseIfAny(stateAt(path).patchesOfGlobal(name), `${quoted(name)} may be replaced`, path);
  refuseIfPatched((patched) => `${name}.`.startsWith(`${patched}.`), path);
}

export function requireMethods(of: TS.ClassDeclaration, path: Path): void {
  requireMember(of, 'prototype', 'the methods of this class may be replaced', path);
}

function requireMember(holder: TS.Node, key: string, claim: string, path: Path): void {
  const { places, isExported } = stateAt(path).patchesOfMember(holder, key);
  refuseIfAny(places, claim, path);
  const isInlined = ts.isEnumDeclaration(holder) && hasModifier(holder, ts.ModifierFlags.Const);
  if (isExported && !isInlined) path.unit.assumptions.add('members');
}

/** The name must stand for the value that the declaration gives it. */
export function requireConstant(name: TS.Node, declaration: TS.Node, path: Path): void {
  const state = stateAt(path);
  const { checker } = state.bindings.project;
  const [text, file, { parent }] = [name.getText(), name.getSourceFile(), name];
  const receiver =
    ts.isPropertyAccessExpression(parent) && parent.name === name && parent.expression;
  const local = receiver || name;
  // A variable that holds what `require` gave is an alias to the checker, but can be assigned.
  const variables = ts.isIdentifier(local) ? state.bindings.declarationsOf(local) : [];
  for (const { parent: variable } of variables) requireBindings(text, variable, file, path);
  requireBindings(text, declaration, file, path);
  const holders = [
    ...(receiver ? declarationsOf(receiver, checker) : []),
    ts.isModuleBlock(statementOf(declaration).parent) && statementOf(declaration).parent.parent,
    (ts.isClassElement(declaration) || ts.isEnumMember(declaration)) && declaration.parent,
  ];
  const claim = `${quoted(text)} may be replaced`;
  for (const holder of new Set(holders)) {
    if (!holder || ts.isInterfaceDeclaration(holder)) continue;
    if (ts.isSourceFile(holder)) refuseIfAny(state.patchesOfExports(holder), claim, path);
    else {
      requireBindings(text, holder, file, path);
      requireMember(holder, text, claim, path);
    }
  }
  // Unlike a variable, a property of `exports` or of a namespace can be assigned from any file.
  const isProperty = ts.isVariableDeclaration(declaration)
    ? ts.isModuleBlock(statementOf(declaration).parent) &&
      !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)
    : ts.isPropertyAccessExpression(declaration);
  if (receiver && isProperty) path.unit.assumptions.add('constants');
  if (!isInitialised(name, variables, declaration, path))
    path.refuse(`${quoted(text)} may have no value yet when its file is loaded`);
}

/** The object that the declaration makes must stay as it is made. */
export function requireUnchanged(
  name: TS.Node,
  declaration: TS.Node,
  type: Type,
  path: Path,
): void {
  const { places, isExported } = stateAt(path).mutations(declaration, depthOf(type));
  const [first] = places;
  const when = first && !functionAround(first) ? ' while its file is loaded,' : '';
  refuseIfAny(places, `${quoted(name.getText())} may be changed${when}`, path);
  if (isExported) path.unit.assumptions.add('constants');
}

/** How deep objects lie in a value of the type. A regular expression has the type `code`. */
function depthOf(type: Type, around: readonly Type[] = []): number {
  if (around.includes(type)) return Infinity;
  if (!holdsMutable(type) && (type.kind === 'code' || !mayHold(type, 'code'))) return 0;
  const parts =
    type.kind === 'union'
      ? type.variants.flatMap(({ fields }) => fields.map((field) => field.type))
      : [(type as ListType).element];
  return 1 + Math.max(...parts.map((part) => depthOf(part, [...around, type])));
}

function requireBindings(name: string, first: TS.Node, user: TS.SourceFile, path: Path): void {
  const state = stateAt(path);
  const { checker, graph, standIns } = state.bindings.project;
  for (const declaration of aliasesOf(first, checker)) {
    const claim = `${quoted(name)} is state outside the function, and is assigned`;
    refuseIfAny(state.reassignments(declaration), claim, path);
    if (isAmbient(declaration)) {
      // The compiler writes out the members of a `const enum`, so they are all that there is to it.
      const around = ts.findAncestor(declaration, ts.isEnumDeclaration);
      if (around && hasModifier(around, ts.ModifierFlags.Const)) continue;
      path.refuse(`${quoted(name)} is only declared, and its code is not read`);
    }
    if (ts.isExpression(declaration) && !hasBody(declaration) && !isExport(declaration))
      path.refuse(`${quoted(name)} is state outside the function`);
    if (!isUnconditional(declaration))
      path.refuse(`${quoted(name)} is declared in a part of its file that may not run once`);
    const file = declaration.getSourceFile();
    if (file === user) continue;
    if (graph.loadedBy(standIns).has(file.fileName))
      path.refuse(`the types of ${quoted(name)} come from another file than its code`);
    refuseIfAny(state.patchesOfExports(), `the import ${quoted(name)} may be replaced`, path);
  }
}

function statementOf(declaration: TS.Node): TS.Node {
  const isListed = ({ parent }: TS.Node) =>
    !parent || ts.isSourceFile(parent) || ts.isModuleBlock(parent);
  const statement = ts.findAncestor(declaration, isListed) as TS.Node;
  return ts.isSourceFile(statement) ? statement.endOfFileToken : statement;
}

/** False of a variable or a function in an `if`, a loop or a block of the top level. */
function isUnconditional(declaration: TS.Node): boolean {
  if (functionAround(declaration) || ts.isFunctionLike(declaration.parent ?? declaration))
    return true;
  const statement = ts.findAncestor(declaration, ts.isStatement);
  // A file that is also for browsers asks whether there is a `module` before it exports anything.
  const isGuarded = statement && /^module\.exports\s*=/.test(statement.getText());
  return !statement || isGuarded || statement === statementOf(declaration);
}

/** Of all the assignments that the checker takes for declarations, only these are followed. */
function isExport(assignment: TS.Node): boolean {
  return /^(module\.)?exports\b/.test(assignment.getText());
}

/** While files load, a `var` is undefined above its declaration, and so is an import in a circle. */
function isInitialised(
  name: TS.Node,
  variables: readonly TS.Identifier[],
  declaration: TS.Node,
  path: Path,
): boolean {
  const { graph } = stateAt(path).bindings.project;
  const [user, home] = [name.getSourceFile(), declaration.getSourceFile()];
  const isLoading = Boolean(path.around.constants);
  if (user !== home) {
    const isCopied = variables.some(({ parent }) => !ts.findAncestor(parent, ts.isImportClause));
    return !(isLoading || isCopied) || !graph.loadedBy([home.fileName]).has(user.fileName);
  }
  const isHoisted =
    ts.isVariableDeclaration(declaration) &&
    !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped);
  const isProperty = ts.isPropertyAccessExpression(declaration);
  if (!isLoading || !(isHoisted || isProperty) || functionAround(declaration)) return true;
  return !functionAround(name) && declaration.end <= name.pos;
}
