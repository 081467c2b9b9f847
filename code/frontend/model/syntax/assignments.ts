import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { isAccess, unwrapped } from '../../program/syntax.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import type { SymValue, VariableCell } from '../state/value.js';
import { admitsUndefined } from '../types/types.js';
import { calculate } from '../values/arithmetic.js';
import { explicit } from '../values/conversions.js';
import { asFilling } from '../values/lists.js';
import { memberOf, setMember } from '../values/members.js';
import { finite } from '../values/numbers.js';
import { constantValue } from '../values/variants.js';
import { elementsOf, storeAll, takeApart } from './destructuring.js';
import { evaluate, keyIn } from './expressions.js';
import { stepsFor } from './literals.js';
import { cellOf } from './names.js';
import { operate, shortCircuit } from './operators.js';

export type AssignmentTarget = TS.BindingName | TS.Expression;

export function bare(target: AssignmentTarget): AssignmentTarget {
  return ts.isExpression(target) ? unwrapped(target) : target;
}

export function setVariable(cell: VariableCell, given: SymValue, path: Path): SymValue {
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
export function assign(written: AssignmentTarget, source: TS.Expression, path: Path): SymValue {
  const [target, items] = [bare(written), unwrapped(source)];
  if (isAccess(target)) {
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
  right: (path: Path) => SymValue,
  path: Path,
) {
  const target = unwrapped(written);
  const [object, key] = isAccess(target)
    ? path.inOrder([() => evaluate(target.expression, path), () => path.share(keyIn(target, path))])
    : [];
  const old = object ? memberOf(object, key, path) : evaluate(target, path);
  const write = (inner: Path, make: () => SymValue): SymValue => {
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

/** Gives a value to a variable, a member or a pattern. */
export function store(written: AssignmentTarget, value: SymValue, path: Path): SymValue {
  const target = bare(written);
  if (ts.isIdentifier(target)) {
    const cell =
      cellOf(target, path) ??
      path.refuse(`this changes \`${target.text}\`, which is state outside the function`);
    const isDeclared = cell.declaration === target.parent;
    if (!isDeclared && !path.slots.has(cell)) path.read(cell);
    const flags = ts.getCombinedNodeFlags(cell.declaration as TS.Node);
    if (!isDeclared && flags & ts.NodeFlags.Const) path.stop('throw');
    return setVariable(cell, value, path);
  }
  const held = path.share(value);
  return path.after(held, () =>
    isAccess(target) ? storeAll([{ target }], [held], path) : takeApart(target, held, path),
  );
}
