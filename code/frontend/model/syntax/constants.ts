// The model takes a name outside the function for what its declaration says. Each check here
// refuses the translation if code could make that untrue. What only code that runs later could do
// unseen is left to an assumption.
import type TS from 'typescript';
import { quoted } from '../../../../language/errors.js';
import { ts } from '../../program/compiler.js';
import { aliasesOf, type Subject } from '../../program/functions.js';
import { declarationsOf } from '../../program/reach.js';
import { runsOnce } from '../../program/state/modules.js';
import { DEEP, FLAT, type Layout } from '../../program/state/readers.js';
import { layoutOfPattern, type ProgramState, stateOf } from '../../program/state/state.js';
import {
  assignedIn,
  functionAround,
  hasBody,
  hasModifier,
  isAmbient,
  keyOf,
  nodesIn,
} from '../../program/syntax.js';
import { patternIn } from '../patterns/pattern.js';
import { type Script, scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { holdsMutable, isMutable, mayHold, plainIn, type Type } from '../types/types.js';
import { classOf } from '../values/records.js';

const { SyntaxKind: Kind } = ts;

/** Without these, code uses nothing that a built-in or a prototype could change. */
const USES_BUILT_INS = new Set([
  Kind.PropertyAccessExpression,
  Kind.ElementAccessExpression,
  Kind.CallExpression,
  Kind.NewExpression,
  Kind.ForInStatement,
  Kind.ForOfStatement,
  Kind.BindingElement,
  Kind.ArrayLiteralExpression,
  Kind.ObjectLiteralExpression,
  Kind.InKeyword,
  Kind.InstanceOfKeyword,
]);

function stateAt({ unit }: Path): ProgramState {
  return stateOf(scriptOf(unit).project);
}

function refuseIfAny([first]: readonly TS.Node[], claim: string, path: Path): void {
  if (!first) return;
  const { file, line } = path.unit.placeOf(first);
  path.refuse(`${claim} at ${file}:${line}`);
}

/** For the function that is analysed, and the language that it is written in. */
export function requireAsWritten(
  { declaration, name, exportedAs }: Subject,
  path: Path,
  main = stateAt(path).bindings.project.main,
): void {
  const state = stateAt(path);
  const patches = [...state.patches, ...state.unseenPatches];
  refuseIfAny(patches, "JavaScript's built-ins may be changed", path);
  refuseIfAny(state.misread, 'a form that only scripts allow is not translated', path);
  const patched = state.patchedOnLoad.find((one) => one.includes('.') || one in globalThis);
  if (patched) path.refuse(`a package changes ${quoted(patched)} when it is loaded`);
  requireBindings(name, declaration, main, path);
  if (exportedAs === undefined) return;
  const claim = `the export ${quoted(name)} may be replaced`;
  requireExports([main], claim, path);
  const { values } = state.modules.commonExportsOf(main);
  if (values.size > 0 && !values.has(exportedAs)) path.refuse(claim);
}

/** For a function that has just been translated. */
export function assumeOfState({ project, called, assumptions }: Script): void {
  const couldTell = [...called].flatMap(nodesIn).some(({ kind }) => USES_BUILT_INS.has(kind));
  if (couldTell && stateOf(project).mayReflectBeside(called)) assumptions.add('unchanged');
  if (couldTell && stateOf(project).unseen.length > 0) assumptions.add('unloaded');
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
  // The checker takes `module.exports = f` to have `f` as its `default`, but `require` does not.
  const isDefault = ({ parent: part }: TS.Node) =>
    ts.isBindingElement(part) &&
    part !== declaration &&
    keyOf(part.propertyName ?? part.name) === 'default';
  refuseIfAny(variables.filter(isDefault), `${quoted(text)} may be missing`, path);
  const isMember = ts.isClassElement(declaration) || ts.isEnumMember(declaration);
  const holders = [
    ...(receiver ? declarationsOf(receiver, checker) : []),
    isMember ? declaration.parent : declaration,
  ];
  for (const holder of new Set<TS.Node>(holders)) {
    if (ts.isInterfaceDeclaration(holder)) continue;
    if (!ts.isSourceFile(holder)) requireBindings(text, holder, file, path);
    else requireExports([holder], `${quoted(text)} may be replaced`, path);
    if (ts.isSourceFile(holder) && state.modules.isAmbiguous(text, holder))
      path.refuse(`${quoted(text)} is exported twice by \`export *\`, and so may be missing`);
    if (ts.isClassDeclaration(holder)) requireClass(text, holder, path);
    if (ts.isEnumDeclaration(holder)) requireEnum(text, holder, path);
  }
  // Unlike a variable, a property of `exports` can be assigned from any file.
  if (receiver && variables.length === 0) path.unit.assumptions.add('unchanged');
  if (!isInitialised(name, variables, declaration, path))
    path.refuse(`${quoted(text)} may have no value yet when its file is loaded`);
}

/** Instances and their methods go everywhere, so only a class that loading leaves alone is trusted. */
function requireClass(name: string, node: TS.ClassDeclaration, path: Path): void {
  const statics = node.members.filter((one) => hasModifier(one, ts.ModifierFlags.Static));
  const keys = statics
    .filter((one) => hasBody(one) || ts.isPropertyDeclaration(one))
    .map((one) => one.name && keyOf(one.name));
  if (functionAround(node)) path.refuse('a class inside a function is not translated');
  if (stateAt(path).loading.includes(node) || new Set(keys).size < keys.length)
    refuseIfAny([node], `${quoted(name)} may be replaced, since loading uses the class`, path);
  path.unit.assumptions.add('unchanged');
}

function isInlined(node: TS.Node): boolean {
  return ts.isEnumDeclaration(node) && hasModifier(node, ts.ModifierFlags.Const);
}

function requireEnum(name: string, node: TS.EnumDeclaration, path: Path): void {
  const { bindings } = stateAt(path);
  if (isInlined(node)) return;
  const claim = `${quoted(name)} may be replaced`;
  refuseIfAny(bindings.declarationsOf(node.name).slice(1), claim, path);
  requireOnlyRead(node, FLAT, () => claim, path);
}

/** The object that the declaration makes must be plain data, and stay as it is made. */
export function requireUnchanged(name: TS.Node, declaration: TS.Node, value: SymValue, path: Path) {
  const { type } = value;
  const text = quoted(name.getText());
  const pattern = patternIn(value);
  const isClosure = typeof value.callee === 'object' && value.callee.scope !== undefined;
  if (value.callee ? isClosure : !isPlainData(type, path))
    path.refuse(`${text} is state outside the function, and more than data, so it may be changed`);
  const layout = pattern ? layoutOfPattern(pattern) : layoutOf([type]);
  const claim = (first: TS.Node) =>
    `${text} may be changed${functionAround(first) ? '' : ' while its file is loaded,'}`;
  if (layout) requireOnlyRead(declaration, layout, claim, path);
}

function requireOnlyRead(
  declaration: TS.Node,
  layout: Layout,
  claim: (first: TS.Node) => string,
  path: Path,
): void {
  const { places, isShared } = stateAt(path).mutations(declaration, layout);
  if (places.length > 0) refuseIfAny(places, claim(places[0]), path);
  if (isShared) path.unit.assumptions.add('unchanged');
  scriptOf(path.unit).sharesConstant ||= isShared && !ts.isEnumDeclaration(declaration);
}

export function isPlainData(type: Type, path: Path): boolean {
  const parts = new Set([type]);
  for (const part of parts) {
    if (part.kind === 'union' && part.variants.some((one) => classOf(one, path))) return false;
    for (const inner of partsOf(part)) parts.add(inner);
  }
  return !mayHold(type, 'code') && !mayHold(type, 'iterable');
}

function partsOf(type: Type, key?: string): Type[] {
  if (type.kind === 'dictionary') return [type.value];
  if (type.kind !== 'union')
    return 'element' in type && !/^(length|size)$/.test(key ?? '') ? [type.element] : [];
  return type.variants.flatMap((variant) => {
    const plain = plainIn(variant);
    const isNamed = variant.form === 'object' && key !== undefined;
    const fields = variant.fields.filter(({ name }) => !isNamed || name === key);
    return plain ? partsOf(plain, key) : fields.map((field) => field.type);
  });
}

/** The model's types follow from what the initialiser does, and not from what it declares. */
function layoutOf(types: readonly Type[]): Layout | undefined {
  if (!types.some(isMutable)) return undefined;
  if (!types.some(holdsMutable)) return FLAT;
  // A map gives its values in pairs as well as alone.
  if (types.some((type) => mayHold(type, 'map'))) return DEEP;
  return { part: (key) => layoutOf(types.flatMap((type) => partsOf(type, key))) };
}

function requireBindings(name: string, first: TS.Node, user: TS.SourceFile, path: Path): void {
  const state = stateAt(path);
  const { checker, graph, standIns } = state.bindings.project;
  for (const declaration of aliasesOf(first, checker)) {
    const claim = `${quoted(name)} is state outside the function`;
    refuseIfAny(state.reassignments(declaration), `${claim}, and is assigned`, path);
    // The compiler writes out the members of a `const enum`, so they are all that there is to it.
    if (isInlined(declaration)) continue;
    if (isAmbient(declaration))
      path.refuse(`${quoted(name)} is only declared, and its code is not read`);
    // Of the properties and assignments that the checker takes for declarations, only exports count.
    const isProperty =
      (ts.isExpression(declaration) && !hasBody(declaration)) ||
      ts.isObjectLiteralElement(declaration);
    if (isProperty && !state.modules.isExport(assignedIn(declaration) ?? declaration))
      path.refuse(claim);
    if (ts.findAncestor(declaration, ts.isModuleDeclaration))
      path.refuse(`${quoted(name)} is in a namespace, where it may be replaced`);
    const statement = ts.findAncestor(declaration, ts.isStatement);
    if (statement && !functionAround(declaration) && !runsOnce(statement))
      path.refuse(`${quoted(name)} is declared in a part of its file that may not run once`);
    const file = declaration.getSourceFile();
    if (file === user) continue;
    if (graph.loadedBy(standIns).has(file.fileName))
      path.refuse(`the types of ${quoted(name)} come from another file than its code`);
    const between = state.bindings.files.filter(
      (one) => one !== user && graph.loadedBy([one.fileName]).has(file.fileName),
    );
    requireExports(between, `the import ${quoted(name)} may be replaced`, path);
  }
}

function requireExports(files: readonly TS.SourceFile[], claim: string, path: Path): void {
  const { modules, loading, bindings } = stateAt(path);
  for (const file of files) {
    refuseIfAny(modules.commonExportsOf(file).faults, claim, path);
    // Nothing can be assigned to the exports of an ES module, unless it is compiled to CommonJS.
    if (bindings.project.settings.formatOf(file.fileName) === 'module') continue;
    refuseIfAny([loading.exposed.get(file) ?? []].flat(), claim, path);
    if (modules.heldWhole.has(file.fileName)) path.unit.assumptions.add('unchanged');
  }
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
