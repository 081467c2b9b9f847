// A pattern reads each part only when it has stored the one before, and that may change the source.
import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { isAccess, operatorOf } from '../../program/syntax.js';
import { drop } from '../logic/terms.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import { copyOf } from '../state/references.js';
import type { SymValue, VariableCell } from '../state/value.js';
import { equal } from '../values/comparisons.js';
import { itemsOf } from '../values/lists.js';
import { memberOf, setMember } from '../values/members.js';
import { alternativesOf, constantValue, demand, refined } from '../values/variants.js';
import { type AssignmentTarget, bare, store } from './assignments.js';
import { evaluate, keyIn, unsupported } from './expressions.js';
import { keyOf } from './literals.js';

type ObjectPattern = TS.ObjectBindingPattern | TS.ObjectLiteralExpression;

interface Part {
  readonly target: AssignmentTarget;
  readonly fallback?: TS.Expression;
  readonly isRest?: boolean;
}

function partOf(node: TS.Expression | TS.BindingElement): Part | undefined {
  if (ts.isOmittedExpression(node)) return undefined;
  if (ts.isBindingElement(node))
    return {
      target: node.name,
      fallback: node.initializer,
      isRest: node.dotDotDotToken !== undefined,
    };
  if (ts.isSpreadElement(node)) return { target: node.expression, isRest: true };
  return ts.isBinaryExpression(node) && operatorOf(node) === '='
    ? { target: node.left, fallback: node.right }
    : { target: node };
}

export function elementsOf(target: AssignmentTarget): (Part | undefined)[] | undefined {
  const isList = ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target);
  return isList ? [...target.elements].map(partOf) : undefined;
}

export function takeApart(pattern: AssignmentTarget, value: SymValue, path: Path): void {
  const source = { name: 'it' };
  const elements = elementsOf(pattern);
  path.slots.set(source, demand(value, path));
  if (elements) takeElements(elements, source, path);
  else if (ts.isObjectBindingPattern(pattern) || ts.isObjectLiteralExpression(pattern))
    takeProperties(pattern, source, path);
  else unsupported(pattern, path);
  path.slots.delete(source);
}

function takeElements(
  parts: readonly (Part | undefined)[],
  source: VariableCell,
  path: Path,
): void {
  const whole = path.read(source);
  const isIndexed = alternativesOf(whole, path).every(
    ({ variant, value }) => variant.form === 'tuple' || value.type.kind === 'array',
  );
  const list = isIndexed ? whole : path.share(itemsOf(whole, path));
  if (whole.type.kind === 'iterable') path.slots.set(source, list);
  const before = path.slots.get(source);
  for (const [i, part] of parts.entries()) {
    const read = (): SymValue => {
      if (path.slots.get(source) !== before)
        path.refuse('this may change an array or a collection while it takes it apart');
      if (!part?.isRest) return memberOf(list, constantValue(i, path.unit), path);
      const all = itemsOf(list, path);
      return { term: drop(all.term, `${i}`), type: all.type, reference: copyOf(all) };
    };
    if (part) storePart(part, read, path);
  }
}

function takeProperties(pattern: ObjectPattern, source: VariableCell, path: Path): void {
  for (const node of ts.isObjectBindingPattern(pattern) ? pattern.elements : pattern.properties) {
    const [name, part] =
      propertyPartOf(node) ?? path.refuse('the rest of an object is not translated');
    const key = keyOf(name, path);
    storePart(part, () => memberOf(path.read(source), key, path), path);
  }
}

function propertyPartOf(
  node: TS.BindingElement | TS.ObjectLiteralElementLike,
): readonly [TS.PropertyName, Part] | undefined {
  if (ts.isPropertyAssignment(node)) return [node.name, partOf(node.initializer) as Part];
  if (ts.isShorthandPropertyAssignment(node))
    return [node.name, { target: node.name, fallback: node.objectAssignmentInitializer }];
  if (!ts.isBindingElement(node) || node.dotDotDotToken) return undefined;
  return [node.propertyName ?? (node.name as TS.Identifier), partOf(node) as Part];
}

/** For values that have all been computed, as the arguments of a call are. */
export function storeAll(
  parts: readonly (Part | undefined)[],
  values: readonly SymValue[],
  path: Path,
): void {
  const cells = values.map((value): VariableCell => {
    const cell = { name: 'it' };
    path.slots.set(cell, path.share(value));
    return cell;
  });
  for (const [i, part] of parts.entries()) {
    if (part) storePart(part, () => path.read(cells[i]), path);
    path.slots.delete(cells[i]);
  }
}

/** A target that is a member is evaluated before the part is read. */
function storePart({ target: written, fallback }: Part, read: () => SymValue, path: Path): void {
  const target = bare(written);
  const part = () => orDefault(read(), fallback, path);
  if (!isAccess(target)) return void store(target, part(), path);
  const [object, key, value] = path.inOrder([
    () => evaluate(target.expression, path),
    () => keyIn(target, path),
    () => path.share(part()),
  ]);
  setMember(object, key, value, path);
}

function orDefault(value: SymValue, fallback: TS.Expression | undefined, path: Path): SymValue {
  if (!fallback) return value;
  const held = path.share(value);
  const isMissing = equal(held, constantValue(undefined, path.unit), path);
  return choose(
    path,
    isMissing,
    (inner) => evaluate(fallback, inner),
    (inner) => refined(held, inner),
  );
}
