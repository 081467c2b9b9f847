import type TS from 'typescript';
import { quoted } from '../../../language/errors.js';
import { ts } from '../../program/compiler.js';
import { hasBody, implementationOf, nodesIn } from '../../program/functions.js';
import { readGlobal } from '../builtins/globals.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import { OUTSIDE, referenceTo } from '../state/references.js';
import type { Callee, Cell, Value } from '../state/value.js';
import { CODE } from '../types/types.js';
import { constantValue, refined } from '../values/variants.js';
import { evaluate } from './expressions.js';
import { literalValue } from './literals.js';

export function functionValue(callee: Callee): Value {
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
  return declaration && ts.isClassDeclaration(declaration) ? declaration : undefined;
}

function declarationOf(symbol: TS.Symbol | undefined): TS.Declaration | undefined {
  return symbol?.declarations?.findLast(hasBody) ?? symbol?.valueDeclaration;
}

export function functionAround(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** The variable of a function that the name stands for, if it does. */
export function cellOf(name: TS.Identifier, path: Path): Cell | undefined {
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
  if (ts.isPropertyAccessExpression(node)) {
    if (node.getText() === 'Object.prototype.hasOwnProperty.call') return 'Object.hasOwn';
    const outer = ts.isIdentifier(node.expression) && globalName(node.expression, path);
    return outer ? `${outer}.${node.name.text}` : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const symbol = scriptOf(path.unit).project.checker.getSymbolAtLocation(node);
  const isOwn = symbol?.declarations?.some(
    (declaration) => !scriptOf(path.unit).project.isLibrary(declaration),
  );
  return isOwn ? undefined : node.text;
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

export function readName(name: TS.Identifier | TS.PrivateIdentifier, path: Path): Value {
  const cell = ts.isIdentifier(name) && cellOf(name, path);
  if (cell) return refined(path.read(cell), path);
  const { project } = scriptOf(path.unit);
  const declaration = declarationOf(symbolOf(name, path));
  if (!declaration || project.isLibrary(declaration)) {
    if (globalName(name, path)) return readGlobal(name.text, path);
    path.refuse(`the code of ${quoted(name.text)} cannot be found`, 'name');
  }
  if (ts.isEnumMember(declaration)) {
    const constant = project.checker.getConstantValue(declaration);
    if (typeof constant === 'number') return literalValue(constant, path);
    if (constant !== undefined) return constantValue(constant, path.unit);
  }
  const owner = functionAround(declaration);
  const isVariable = ts.isVariableDeclaration(declaration);
  if (
    isVariable &&
    !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) &&
    isReassigned(declaration)
  )
    path.refuse(`${quoted(name.text)} is state outside the function`);
  const node = implementationOf(declaration, project.checker);
  if (node) return functionValue({ node, scope: owner && path.around.scope?.find(owner) });
  const initializer = isVariable
    ? declaration.initializer
    : ts.isExportAssignment(declaration) && declaration.expression;
  if (initializer && !owner) {
    const value = readConstant(initializer, path);
    if (value.reference && isVariable && isFilledLater(declaration))
      path.refuse(`${quoted(name.text)} may be changed while its file is loaded`);
    return value;
  }
  const what = ts.isClassLike(declaration)
    ? 'is a class, which is translated only after `new` or before a method'
    : 'has no code or value that can be translated';
  return path.refuse(`${quoted(name.text)} ${what}`);
}

function isReassigned(declaration: TS.VariableDeclaration): boolean {
  const isWritten = (node: TS.Node): boolean => {
    const { parent } = node;
    if (
      ts.isIdentifier(node) &&
      node !== declaration.name &&
      node.text === declaration.name.getText()
    ) {
      const isRead =
        ts.isCallExpression(parent) ||
        ts.isExportSpecifier(parent) ||
        ts.isExportAssignment(parent);
      return !isRead;
    }
    return ts.forEachChild(node, isWritten) ?? false;
  };
  // Only a function that is declared with `var` or `let` and then just called passes for a constant.
  return isWritten(declaration.getSourceFile());
}

/** Whether a statement of the file that is run for its effect, such as a loop, names the constant. */
function isFilledLater(declaration: TS.VariableDeclaration): boolean {
  const isEffect = (node: TS.Statement): boolean =>
    ts.isIterationStatement(node, true) ||
    ts.isIfStatement(node) ||
    ts.isBlock(node) ||
    (ts.isExpressionStatement(node) &&
      !/^(module\.exports|exports\.|Object\.freeze|console\.)/.test(node.getText()));
  return declaration
    .getSourceFile()
    .statements.filter(isEffect)
    .flatMap(nodesIn)
    .some((node) => ts.isIdentifier(node) && node.text === declaration.name.getText());
}

const DEEPEST_CONSTANT = 40;

function readConstant(initializer: TS.Expression, path: Path): Value {
  const { around } = path;
  const depth = (around.constants ?? 0) + 1;
  if (depth > DEEPEST_CONSTANT) path.refuse('this constant depends on itself');
  path.around = { ...around, scope: undefined, constants: depth };
  const value = evaluate(initializer, path);
  path.around = around;
  if (value.reference) path.unit.assumptions.add('constants');
  return { ...value, reference: referenceTo(value.type, OUTSIDE, OUTSIDE) };
}
