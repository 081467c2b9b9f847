import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { unwrapped } from '../../program/functions.js';
import { drop } from '../logic/terms.js';
import { scriptOf } from '../script.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import { copyOf } from '../state/references.js';
import type { Cell, Value } from '../state/value.js';
import { admitsUndefined } from '../types/types.js';
import { calculate } from '../values/arithmetic.js';
import { equal } from '../values/comparisons.js';
import { explicit } from '../values/conversions.js';
import { asFilling } from '../values/filling.js';
import { itemsOf } from '../values/lists.js';
import { memberOf, setMember } from '../values/members.js';
import { finite } from '../values/numbers.js';
import { isText } from '../values/texts.js';
import { constantValue, demand, refined } from '../values/variants.js';
import { evaluate, keyIn, unsupported } from './expressions.js';
import { keyOf, stepsFor } from './literals.js';
import { cellOf } from './names.js';
import { operate, operatorOf, shortCircuit } from './operators.js';

type Target = TS.BindingName | TS.Expression;

function isMember(node: TS.Node): node is TS.PropertyAccessExpression | TS.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function bare(target: Target): Target {
  return ts.isExpression(target) ? unwrapped(target) : target;
}

export function setVariable(cell: Cell, given: Value, path: Path): Value {
  const declaration = cell.declaration as TS.Node | undefined;
  const declared =
    given.present &&
    declaration &&
    scriptOf(path.unit).hint(declaration, (checker) => checker.getTypeAtLocation(declaration));
  const filling = asFilling(given, path);
  if (filling.size) {
    path.slots.set(cell, filling);
    return given;
  }
  const value = path.name(
    declared && admitsUndefined(declared) ? explicit(given, path) : given,
    cell.name,
  );
  path.slots.set(cell, value);
  return value;
}

/** `target = source`, or a declaration. Gives the value. */
export function assign(written: Target, source: TS.Expression, path: Path): Value {
  const [target, items] = [bare(written), unwrapped(source)];
  if (isMember(target)) {
    const [object, key, given] = path.inOrder([
      () => evaluate(target.expression, path),
      () => keyIn(target, path),
      () => evaluate(source, path),
    ]);
    const value = path.share(given);
    return path.after(value, () => setMember(object, key, value, path));
  }
  const parts = elementsOf(target);
  const isUnused = !ts.isBinaryExpression(written.parent) || isDiscarded(written.parent);
  const isParallel =
    isUnused &&
    ts.isArrayLiteralExpression(items) &&
    parts?.length === items.elements.length &&
    !parts.some((part) => part?.isRest) &&
    !items.elements.some(ts.isSpreadElement);
  if (!isParallel) return store(target, evaluate(source, path), path);
  storeAll(parts, path.inOrder(stepsFor(items.elements, path)), path);
  return constantValue(undefined, path.unit);
}

function isDiscarded({ parent }: TS.Node): boolean {
  if (ts.isParenthesizedExpression(parent)) return isDiscarded(parent);
  return ts.isExpressionStatement(parent);
}

/** `target OPERATOR= right`, `++` and `--`. */
export function update(
  written: TS.Expression,
  operator: string,
  right: (path: Path) => Value,
  path: Path,
) {
  const target = unwrapped(written);
  const [object, key] = isMember(target)
    ? path.inOrder([() => evaluate(target.expression, path), () => path.share(keyIn(target, path))])
    : [];
  const old = object ? memberOf(object, key, path) : evaluate(target, path);
  const write = (inner: Path, make: () => Value): Value => {
    if (!object) return store(target, make(), inner);
    const [now, value] = inner.inOrder([() => object, () => inner.share(make())]);
    return inner.after(value, () => setMember(now, key, value, inner));
  };
  if (/^(&&|\|\||\?\?)$/.test(operator))
    return {
      before: old,
      after: shortCircuit(operator, old, path, (inner) => write(inner, () => right(inner))),
    };
  if (operator !== '++' && operator !== '--')
    return { before: old, after: write(path, () => operate(operator, old, right(path), path)) };
  const before = path.share(finite(old, path));
  return {
    before,
    after: write(path, () =>
      calculate(operator[0], before, { term: '1', type: before.type }, path),
    ),
  };
}

interface Part {
  readonly target: Target;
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

function elementsOf(target: Target): (Part | undefined)[] | undefined {
  const isList = ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target);
  return isList ? [...target.elements].map(partOf) : undefined;
}

/** Gives a value to a variable, a member or a pattern. */
export function store(written: Target, value: Value, path: Path): Value {
  const target = bare(written);
  if (ts.isIdentifier(target)) {
    const cell =
      cellOf(target, path) ??
      path.refuse(`this changes \`${target.text}\`, which is state outside the function`);
    const isDeclared = cell.declaration === target.parent;
    if (!isDeclared && !path.slots.has(cell)) path.read(cell);
    return setVariable(cell, value, path);
  }
  const held = path.share(value);
  return path.after(held, () => takeApart(target, held, path));
}

function takeApart(target: Target, value: Value, path: Path): void {
  if (isMember(target)) {
    const [now, object, key] = path.inOrder([
      () => value,
      () => evaluate(target.expression, path),
      () => keyIn(target, path),
    ]);
    setMember(object, key, now, path);
    return;
  }
  const whole = demand(value, path);
  const elements = elementsOf(target);
  if (elements) {
    const isIndexed = whole.type.kind === 'union' || whole.type.kind === 'array';
    const list = isIndexed && !isText(whole, path) ? whole : path.share(itemsOf(whole, path));
    const values = elements.map((part, i): Value => {
      if (!part?.isRest) return memberOf(list, constantValue(i, path.unit), path);
      const all = itemsOf(list, path);
      return { term: drop(all.term, `${i}`), type: all.type, reference: copyOf(all) };
    });
    storeAll(elements, values, path);
    return;
  }
  if (!ts.isObjectBindingPattern(target)) unsupported(target, path);
  const values = target.elements.map(({ propertyName, name, dotDotDotToken }) => {
    if (dotDotDotToken) path.refuse('the rest of an object is not translated');
    return memberOf(whole, keyOf(propertyName ?? (name as TS.Identifier), path), path);
  });
  storeAll(target.elements.map(partOf), values, path);
}

export function storeAll(
  parts: readonly (Part | undefined)[],
  values: readonly Value[],
  path: Path,
): void {
  const cells = values.map((value): Cell => {
    const cell = { name: 'it' };
    path.slots.set(cell, path.share(value));
    return cell;
  });
  for (const [i, part] of parts.entries()) {
    const value = path.read(cells[i]);
    path.slots.delete(cells[i]);
    if (part) store(part.target, orDefault(value, part.fallback, path), path);
  }
}

function orDefault(value: Value, fallback: TS.Expression | undefined, path: Path): Value {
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
