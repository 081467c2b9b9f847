import type TS from 'typescript';
import { quoted } from '../../../../language/errors.js';
import { ts } from '../../program/compiler.js';
import { implementationOf } from '../../program/functions.js';
import { stateOf } from '../../program/state/state.js';
import { assignedIn, functionAround, hasBody, isAmbient } from '../../program/syntax.js';
import { valueOfMember } from '../../signature/enums.js';
import { readGlobal } from '../builtins/globals.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import { OUTSIDE, referenceTo } from '../state/references.js';
import type { Callee, SymValue, VariableCell } from '../state/value.js';
import { CODE } from '../types/types.js';
import { constantValue, refined } from '../values/variants.js';
import { requireConstant, requireUnchanged } from './constants.js';
import { evaluate } from './expressions.js';
import { literalValue } from './literals.js';

export function functionValue(callee: Callee): SymValue {
  return { term: 'true', type: CODE, callee };
}

function symbolOf(name: TS.Node, { unit }: Path): TS.Symbol | undefined {
  const { checker } = scriptOf(unit).project;
  const isShorthand = ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name;
  const symbol = isShorthand
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function classNamed(node: TS.Expression, path: Path): TS.ClassDeclaration | undefined {
  const declaration = declarationOf(symbolOf(node, path));
  if (!declaration || !ts.isClassDeclaration(declaration) || isAmbient(declaration)) return;
  requireConstant(ts.isPropertyAccessExpression(node) ? node.name : node, declaration, path);
  return declaration;
}

function declarationOf(symbol: TS.Symbol | undefined): TS.Declaration | undefined {
  return symbol?.declarations?.findLast(hasBody) ?? symbol?.valueDeclaration;
}

/** The variable of a function that the name stands for, if it does. */
export function cellOf(name: TS.Identifier, path: Path): VariableCell | undefined {
  const declaration = declarationOf(symbolOf(name, path));
  const isVariable =
    declaration &&
    (ts.isVariableDeclaration(declaration) ||
      ts.isParameter(declaration) ||
      ts.isBindingElement(declaration));
  const owner = isVariable && functionAround(declaration);
  return owner ? path.around.scope?.find(owner)?.cellOf(declaration, name.text) : undefined;
}

/** The dotted name of something that JavaScript itself provides, such as `Math.max`. */
export function globalName(node: TS.Expression, path: Path): string | undefined {
  const isDotted = (part: TS.Expression): boolean =>
    ts.isPropertyAccessExpression(part) && ts.isIdentifier(part.expression);
  const isHasOwn = node.getText() === 'Object.prototype.hasOwnProperty.call';
  if (!ts.isIdentifier(node) && !isDotted(node) && !isHasOwn) return undefined;
  const { bindings } = stateOf(scriptOf(path.unit).project);
  const root = node.getFirstToken() ?? node;
  const name = isProvided(root, path) ? bindings.globalName(node) : undefined;
  return name && isHasOwn ? 'Object.hasOwn' : name;
}

/** A declaration file may add to the type of a built-in, but what it declares itself is none. */
function isProvided(name: TS.Node, { unit }: Path): boolean {
  const { project } = scriptOf(unit);
  const { declarations = [] } = project.checker.getSymbolAtLocation(name) ?? {};
  return declarations.length === 0 || declarations.some((one) => project.isLibrary(one));
}

/** Whether the expression names a member of an enum, or an export of a module. */
export function isQualifiedName(
  node: TS.Expression,
  path: Path,
): node is TS.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return false;
  const { flags = 0 } = symbolOf(node.expression, path) ?? {};
  const isModule =
    flags & ts.SymbolFlags.ValueModule &&
    !(flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function));
  const member = flags & ts.SymbolFlags.Class && declarationOf(symbolOf(node.name, path));
  return Boolean(
    flags & ts.SymbolFlags.Enum || isModule || (member && ts.isMethodDeclaration(member)),
  );
}

export function readName(name: TS.Identifier | TS.PrivateIdentifier, path: Path): SymValue {
  const cell = ts.isIdentifier(name) && cellOf(name, path);
  if (cell) return refined(path.read(cell), path);
  const { project } = scriptOf(path.unit);
  const declaration = declarationOf(symbolOf(name, path));
  if (!declaration || project.isLibrary(declaration)) {
    if (globalName(name, path)) return readGlobal(name.text, path);
    path.refuse(`the code of ${quoted(name.text)} cannot be found`, 'name');
  }
  requireConstant(name, declaration, path);
  if (ts.isEnumMember(declaration)) {
    const constant = valueOfMember(declaration, project.checker);
    if (typeof constant === 'number') return literalValue(constant, path);
    if (constant !== undefined) return constantValue(constant, path.unit);
  }
  const owner = functionAround(declaration);
  const node = implementationOf(declaration, project.checker);
  if (node) return functionValue({ node, scope: owner && path.around.scope?.find(owner) });
  const initializer = !ts.isPropertyAssignment(declaration) && assignedIn(declaration);
  if (initializer && !owner) {
    const value = readConstant(initializer, path);
    requireUnchanged(name, declaration, value, path);
    return value;
  }
  const what = ts.isClassLike(declaration)
    ? 'is a class, which is translated only after `new` or before a method'
    : 'has no code or value that can be translated';
  return path.refuse(`${quoted(name.text)} ${what}`);
}

const DEEPEST_CONSTANT = 40;

function readConstant(initializer: TS.Expression, path: Path): SymValue {
  const { around } = path;
  const depth = (around.constants ?? 0) + 1;
  if (depth > DEEPEST_CONSTANT) path.refuse('this constant depends on itself');
  path.around = { ...around, scope: undefined, constants: depth };
  const value = evaluate(initializer, path);
  path.around = around;
  if (typeof value.callee === 'string') scriptOf(path.unit).aliases.add(initializer);
  return { ...value, reference: referenceTo(value.type, OUTSIDE, OUTSIDE) };
}
