// The logic's values are finite trees of plain data, and TypeScript accepts more than those. Each
// difference becomes an assumption where the code, or a property of it, could observe it.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { hasModuleSyntax } from '../program/state/scripts.js';
import { isAccess, isWritten, nodesIn, unwrapped } from '../program/syntax.js';
import {
  isUndefined,
  optionsOf,
  partsOf,
  type Shape,
  shapesIn,
  suppliedIn,
} from '../signature/shape.js';
import type { Script } from './script.js';
import { holdsMutable, isMutable } from './types/types.js';

const REFLECTS = /^(Object|structuredClone|hasOwnProperty|isArray)$/;

type Supplied = { readonly shape: Shape; readonly isRest?: boolean };

/** For a function that has just been translated. */
export function assumeOfArguments(
  { parameters, result }: { readonly parameters: readonly Supplied[]; readonly result: Shape },
  changesAny: boolean,
  unit: Script,
): void {
  const { assumptions, shapes } = unit;
  const roots = parameters.map(({ shape }) => shape);
  const given = [...suppliedIn(roots)];
  const has = (...kinds: Shape['kind'][]) => given.some(({ kind }) => kinds.includes(kind));
  const code = [...unit.called, ...unit.aliases, ...unit.classes.values()].flatMap(nodesIn);
  const names = code.filter(ts.isIdentifier).map(({ text }) => text);
  const listsKeys =
    code.some(isListing) || names.some((name) => /^(Object|hasOwnProperty)$/.test(name));

  const callbacks = given.filter((shape) => shape.kind === 'function');
  const seen = [...shapesIn(callbacks.flatMap((callback) => callback.parameters))];
  const passesList = seen.some(({ kind }) => /^(array|tuple|iterable)$/.test(kind));

  const lists = suppliedLists(parameters);
  const admitsHoles = lists.flatMap(partsOf).flatMap(optionsOf).some(isUndefined);
  const readsArray = listsKeys || passesList || code.some(mayReadArray);
  if (admitsHoles || (lists.length > 0 && readsArray)) assumptions.add('dense');

  const records = given.filter(({ kind }) => kind === 'record');
  const isReflected =
    listsKeys || code.some(isReflection) || names.some((name) => REFLECTS.test(name));
  const isObserved =
    records.length > 0 &&
    (isReflected || changesAny || code.some(usesMember) || canCompareRecords([...roots, result]));
  // Any value at all has the fields of a record in which all are optional.
  const isWeak = records.some(
    (one) => one.kind === 'record' && one.fields.every(({ isOptional }) => isOptional),
  );
  if (isObserved || isWeak || has('dictionary')) assumptions.add('plain');
  if (has('set', 'map')) assumptions.add('standard');
  if (records.some((one) => suppliedIn(partsOf(one)).has(one))) assumptions.add('acyclic');
  if (has('iterable')) assumptions.add('iterables');

  const isMethod = records
    .flatMap(partsOf)
    .flatMap(optionsOf)
    .some(({ kind }) => kind === 'function');
  if (isMethod) assumptions.add('receiver');
  if (seen.some((one) => one.kind === 'function' || isMutable(shapes.typeOf(one))))
    assumptions.add('identity');
  const fields = seen.filter(({ kind }) => kind === 'record').flatMap(partsOf);
  if (fields.flatMap(optionsOf).some(isUndefined)) assumptions.add('missing');
  if (seen.some(admitsZero)) assumptions.add('zero');
  if (names.includes('match') && passesList) assumptions.add('match');
  const isSpreadCall = (node: TS.Node) =>
    ts.isSpreadElement(node) && ts.isCallExpression(node.parent);
  if ((unit.isCompared || unit.driver) && (unit.recursive.size > 0 || code.some(isSpreadCall)))
    assumptions.add('stack');

  if (!changesAny) return;
  // Changing a frozen object throws, and outside strict mode does nothing.
  if (unit.hasEndings || [...unit.called].some((one) => !hasModuleSyntax(one.getSourceFile())))
    assumptions.add('writable');
  if (unit.sharesConstant) assumptions.add('apartFromConstants');
  const mutable = roots.map((shape) => shapes.typeOf(shape)).filter(isMutable);
  if (mutable.length > 1 || mutable.some(holdsMutable)) assumptions.add('apart');
  if (callbacks.some((callback) => isMutable(shapes.typeOf(callback.result))))
    assumptions.add('apartFromResults');
}

/** The arrays and tuples that a caller makes, and so may leave holes in. */
export function suppliedLists(parameters: readonly Supplied[]): Shape[] {
  // A rest parameter is an array that the call itself makes.
  const passed = parameters.flatMap(({ shape, isRest }) =>
    isRest ? optionsOf(shape).flatMap(partsOf) : shape,
  );
  return [...suppliedIn(passed)].filter(({ kind }) => kind === 'array' || kind === 'tuple');
}

/** TypeScript gives `-0` the type `0`. */
function admitsZero(shape: Shape): boolean {
  return shape.kind === 'number' || (shape.kind === 'constant' && shape.value === 0);
}

function isListing(node: TS.Node): boolean {
  return (
    ts.isForInStatement(node) ||
    ts.isSpreadAssignment(node) ||
    node.kind === ts.SyntaxKind.InKeyword
  );
}

function isReflection(node: TS.Node): boolean {
  return ts.isTypeOfExpression(node) || node.kind === ts.SyntaxKind.InstanceOfKeyword;
}

/** Whether it may read an element of an array, or call a method that a subclass could replace. */
function mayReadArray(node: TS.Node): boolean {
  if (ts.isCallExpression(node))
    return !ts.isIdentifier(unwrapped(node.expression)) && !isOfMath(node.expression);
  return (
    ts.isElementAccessExpression(node) ||
    ts.isForOfStatement(node) ||
    ts.isSpreadElement(node) ||
    isPattern(node) ||
    ts.isTemplateSpan(node) ||
    (ts.isNewExpression(node) && Boolean(node.arguments?.length)) ||
    (isAccess(node) && node.expression.getText() === 'Array')
  );
}

/**
 * Any member may be a getter or an undeclared property, and any method may take a record for the
 * array that it is too, as `flat` does. Only those of `Math` are known not to.
 */
function usesMember(node: TS.Node): boolean {
  return isAccess(node) ? !isOfMath(node) : isPattern(node);
}

function isOfMath(node: TS.Node): boolean {
  return /^Math\.\w+$/.test(node.getText());
}

function isPattern(node: TS.Node): boolean {
  const isLiteral = ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
  return isLiteral
    ? isWritten(node)
    : ts.isArrayBindingPattern(node) || ts.isObjectBindingPattern(node);
}

/** Whether a call has two records, on which `=` would see properties that the logic does not. */
function canCompareRecords(roots: readonly Shape[]): boolean {
  const count = (shape: Shape, isMany: boolean): number => {
    if (shape.kind === 'record') return isMany ? 2 : 1 + Number(holdsRecord(shape));
    const isList = 'element' in shape || 'key' in shape || shape.kind === 'function';
    return partsOf(shape).reduce((sum, part) => sum + count(part, isMany || isList), 0);
  };
  return roots.reduce((sum, root) => sum + count(root, false), 0) > 1;
}

function holdsRecord(shape: Shape): boolean {
  return [...shapesIn(partsOf(shape))].some(({ kind }) => kind === 'record');
}
