import type TS from 'typescript';
import type { Sexp } from '../../../../language/print/sexp.js';
import { ts } from '../../program/compiler.js';
import { isAccess, operatorOf, unwrapped } from '../../program/syntax.js';
import { numberOf } from '../builtins/globals.js';
import { append, minus, not, type Order, plus } from '../logic/terms.js';
import { patternIn } from '../patterns/pattern.js';
import { byAlternative, choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { fieldOf, inheritedIn } from '../types/join.js';
import { admitsUndefined, BIGINT, NUMBER, plainIn } from '../types/types.js';
import { calculate, int32, negate } from '../values/arithmetic.js';
import { equal, ordered } from '../values/comparisons.js';
import { elementAt } from '../values/elements.js';
import type { ListValue } from '../values/lists.js';
import { finite, rounded, withoutBigInt, writtenInteger } from '../values/numbers.js';
import { classOf, keysOf } from '../values/records.js';
import { hasKey, removeEntry, type TableValue } from '../values/tables.js';
import { grownText, isText, textOfValue } from '../values/texts.js';
import {
  constantOf,
  constantValue,
  demand,
  isSomething,
  refined,
  truthOf,
  truthValue,
  type ValueCase,
} from '../values/variants.js';
import { assign, update } from './assignments.js';
import { evaluate, keyIn, withObject } from './expressions.js';
import { globalName } from './names.js';

/** Whether an expression is truthy. */
export function readTest(written: TS.Expression, path: Path): Sexp {
  const node = unwrapped(written);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return not(readTest(node.operand, path));
  const operator = operatorOf(node);
  if (!ts.isBinaryExpression(node) || (operator !== '&&' && operator !== '||'))
    return path.facts.simplest(truthOf(evaluate(node, path), path));
  const first = readTest(node.left, path);
  const second = (inner: Path): SymValue => truthValue(readTest(node.right, inner));
  const decided = (): SymValue => truthValue(`${operator === '||'}`);
  return (
    operator === '&&' ? choose(path, first, second, decided) : choose(path, first, decided, second)
  ).term;
}

/** `&&`, `||` and `??`. */
export function shortCircuit(
  operator: string,
  given: SymValue,
  path: Path,
  right: (path: Path) => SymValue,
): SymValue {
  const left = path.share(given);
  const test = operator === '??' ? isSomething(left, path) : truthOf(left, path);
  const isTruth = left.type.kind === 'boolean' && !left.present && operator !== '??';
  const kept = (inner: Path): SymValue =>
    isTruth ? truthValue(`${operator === '||'}`) : refined(left, inner);
  return operator === '&&' ? choose(path, test, right, kept) : choose(path, test, kept, right);
}

export function readBinary(node: TS.BinaryExpression, path: Path): SymValue {
  const operator = operatorOf(node);
  const right = (inner: Path): SymValue => evaluate(node.right, inner);
  if (operator === '=') return assign(node.left, node.right, path);
  if (/^(&&|\|\||\?\?)$/.test(operator))
    return shortCircuit(operator, evaluate(node.left, path), path, right);
  if (/^([-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)=$/.test(operator))
    return update(node.left, operator.slice(0, -1), right, path).after;
  if (operator === 'instanceof') return readInstanceOf(node, path);
  const [a, b] = path.inOrder([() => evaluate(node.left, path), () => right(path)]);
  return operator === ',' ? b : operate(operator, a, b, path);
}

export function operate(operator: string, a: SymValue, b: SymValue, path: Path): SymValue {
  if (/^[=!]==?$/.test(operator)) {
    const same = equal(a, b, path, operator.length === 2);
    return truthValue(operator[0] === '!' ? not(same) : same);
  }
  if (/^[<>]=?$/.test(operator)) return truthValue(ordered(operator as Order, a, b, path));
  if (operator === 'in') return hasProperty(b, a, path);
  if (operator !== '+' || !(isText(a, path) || isText(b, path)))
    return calculate(operator, a, b, path);
  // Without a string on either side, `+` would add numbers.
  const text = [a, b].find((side) => isText(side, path) && isSomething(side, path) === 'true');
  if (!text) path.need(isSomething(isText(a, path) ? a : b, path), 'gap');
  return grownText(append(textOfValue(a, path), textOfValue(b, path)), path);
}

export function hasProperty(object: SymValue, key: SymValue, outer: Path, isOwn = false): SymValue {
  return byAlternative(demand(object, outer), outer, ({ variant, value }, path) => {
    if (value.type.kind === 'dictionary')
      return truthValue(hasKey(value as TableValue, key, path, isOwn));
    if (value.type.kind === 'array' && !isText(key, path)) {
      const { element } = value.type;
      const index = writtenInteger(key, path);
      const isEmpty = path.unit.types.variantsOf(element).every(({ form }) => form === 'hole');
      return truthValue(
        isEmpty ? 'false' : (elementAt(value as ListValue, index, path).present ?? 'true'),
      );
    }
    const name = constantOf(key, path)?.is;
    if (
      variant.form !== 'object' ||
      typeof name !== 'string' ||
      name in {} ||
      classOf(variant, path) ||
      inheritedIn(variant).includes(name) ||
      admitsUndefined(fieldOf(variant, name)) ||
      (variant.tags.has(name) && variant.tags.get(name) === undefined)
    )
      return path.refuse('this test for a property is not translated');
    return truthValue(`${keysOf(variant).includes(name)}`);
  });
}

function readInstanceOf(node: TS.BinaryExpression, path: Path): SymValue {
  const name = globalName(node.right, path) ?? '';
  if (!/^(Array|Set|Map)$/.test(name)) path.refuse('this `instanceof` is not translated');
  return isOfKind(evaluate(node.left, path), name.toLowerCase(), path);
}

export function isOfKind(value: SymValue, kind: string, outer: Path): SymValue {
  return byAlternative(value, outer, ({ variant, value: { type } }, path) => {
    if (kind === 'array' && type.kind === 'dictionary' && type.key === NUMBER)
      path.refuse('an object with numbers as keys may be an array');
    const own = variant.form === 'tuple' ? 'array' : plainIn(variant)?.kind;
    return own === 'iterable'
      ? path.refuse('an iterable may be of any class')
      : truthValue(`${own === kind}`);
  });
}

function typeName({ variant, value }: ValueCase, path: Path): string {
  const { type } = value;
  if (patternIn(value)) return 'object';
  if (type.kind === 'iterable') path.refuse('this iterable may be a string or a function');
  if (variant.form === 'constant') return typeof variant.constant;
  if (type.kind === 'code' || type.kind === 'callback') return 'function';
  return /^(number|bigint|boolean|string)$/.test(type.kind) ? type.kind : 'object';
}

/** `undefined` if the node is no unary operation. */
export function readUnary(node: TS.Expression, path: Path): SymValue | undefined {
  const { unit } = path;
  if (ts.isTypeOfExpression(node))
    return byAlternative(evaluate(node.expression, path), path, (one) =>
      constantValue(typeName(one, path), unit),
    );
  if (ts.isVoidExpression(node))
    return evaluate(node.expression, path) && constantValue(undefined, unit);
  if (ts.isDeleteExpression(node)) return readDelete(unwrapped(node.expression), path);
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const operator = ts.tokenToString(node.operator) as string;
  if (operator === '!') return truthValue(readTest(node, path));
  if (operator === '++' || operator === '--') {
    const { before, after } = update(node.operand, operator, () => constantValue(1, unit), path);
    return ts.isPrefixUnaryExpression(node) ? after : before;
  }
  const value = evaluate(node.operand, path);
  if (operator === '-') return negate(value, path);
  if (operator === '+') return numberOf(withoutBigInt(value, path), path);
  const number = finite(value, path);
  const term = rounded('trunc', number, path);
  return {
    term: plus(minus(number.type === BIGINT ? term : int32(term, path)), -1),
    type: number.type,
  };
}

function readDelete(node: TS.Expression, outer: Path): SymValue {
  if (!isAccess(node)) return outer.refuse('this `delete` is not translated');
  withObject(node, outer, (given, path) => {
    const [object, key] = path.inOrder([() => demand(given, path), () => keyIn(node, path)]);
    if (object.type.kind === 'array') path.stop('gap');
    if (object.type.kind !== 'dictionary')
      path.refuse('deleting a property of a record is not translated');
    removeEntry(object as TableValue, key, path);
    return constantValue(undefined, path.unit);
  });
  return truthValue('true');
}
