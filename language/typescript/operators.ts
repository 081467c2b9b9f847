import type { Node } from '@babel/types';
import type { Sexp } from '../print/sexp.js';
import { readTest } from './choices.js';
import { all, alternativesOf, any, explicit, negated } from './conversions.js';
import { asInteger, borrow, read } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { type NodeOf, refuse } from './syntax.js';
import { BIGINT, BOOLEAN, isNullish, isPrimitive, showType } from './types.js';

export function readUnary(node: NodeOf<'UnaryExpression'>, frame: Frame): Value {
  const { operator, argument } = node;
  if (operator === '!') return { term: readTest(node, frame), type: BOOLEAN };
  if (operator !== '-' && operator !== '+') {
    refuse(node, `\`${operator}\` is not supported; the unary operators are !, - and +`);
  }
  const value = asInteger(read(argument, frame), frame, argument);
  return operator === '+' ? value : { term: minus(value.term), type: value.type };
}

export function minus(term: Sexp): Sexp {
  return literalOf(term) === undefined ? ['-', term] : `${-BigInt(term as string)}`;
}

function literalOf(term: Sexp): number | undefined {
  return typeof term === 'string' && /^-?\d+$/.test(term) ? Number(term) : undefined;
}

export function readBinary(node: NodeOf<'BinaryExpression'>, frame: Frame): Value {
  const { operator } = node;
  if (operator === '|' && isQuotient(node.left) && read(node.right, frame).term === '0') {
    const { term, type } = readQuotient('trunc-div', node.left, frame);
    return { term: ['int32', term], type };
  }
  const [left, right] = [borrow(node.left, frame), borrow(node.right, frame)];
  if (/^[=!]==?$/.test(operator)) {
    const same = equal(left, right, frame, node, operator.length === 2);
    return { term: operator[0] === '!' ? negated(same) : same, type: BOOLEAN };
  }
  if (!/^[<>]=?$/.test(operator)) return calculate(operator, left, right, frame, node);
  const compare = (a: Value, b: Value, inner: Frame): Sexp => [
    operator,
    asInteger(a, inner, node.left).term,
    asInteger(b, inner, node.right).term,
  ];
  return { term: ifPresent(left, right, frame, compare), type: BOOLEAN };
}

/** A comparison that is false if a side is absent, as one with `undefined` is. */
function ifPresent(
  left: Value,
  right: Value,
  frame: Frame,
  compare: (a: Value, b: Value, frame: Frame) => Sexp,
): Sexp {
  if (!left.present && !right.present) return compare(left, right, frame);
  const [a, b] = [left, right].map((side) => ({ term: frame.hold(side).term, type: side.type }));
  const inner = frame.fork();
  return all(left.present ?? 'true', right.present ?? 'true', inner.wrap(compare(a, b, inner)));
}

export function equal(left: Value, right: Value, frame: Frame, at: Node, isLoose = false): Sexp {
  if (left.type === right.type && left.type.kind !== 'union' && isPrimitive(left.type)) {
    const same = ifPresent(left, right, frame, (a, b) => ['=', a.term, b.term]);
    if (!left.present || !right.present) return same;
    return any([same, all(negated(left.present), negated(right.present))]);
  }
  const [ours, theirs] = [left, right].map((side) =>
    alternativesOf(frame.hold(explicit(side, frame, at)), frame),
  );
  const pairs = ours.flatMap((a) => theirs.map((b) => [a, b] as const));
  const ways = pairs.map(([a, b]) => {
    if (isNullish(a.variant) && isNullish(b.variant) && isLoose) return all(a.test, b.test);
    if (isNullish(a.variant) !== isNullish(b.variant)) return 'false';
    if (a.variant.form === 'constant' && b.variant.form === 'constant') {
      return a.variant === b.variant ? all(a.test, b.test) : 'false';
    }
    if (a.variant === b.variant && a.variant.form === 'plain' && isPrimitive(a.fields[0].type)) {
      return all(a.test, b.test, ['=', a.fields[0].term, b.fields[0].term]);
    }
    if (!isLoose && [a, b].some(({ variant }) => variant.form === 'constant')) return 'false';
    const what = `${showType(left.type)} with ${showType(right.type)}`;
    return refuse(at, `comparing ${what} is not supported; compare their numbers or elements`);
  });
  return any(ways);
}

export function isQuotient(node: Node): node is NodeOf<'BinaryExpression'> {
  return node.type === 'BinaryExpression' && node.operator === '/';
}

export function readQuotient(kind: string, node: NodeOf<'BinaryExpression'>, frame: Frame): Value {
  const [a, b] = [node.left, node.right].map((side) => asInteger(read(side, frame), frame, side));
  return divide(kind, a, b, frame);
}

function divide(kind: string, a: Value, b: Value, { unit }: Frame): Value {
  if (!literalOf(b.term)) unit.assumptions.add(a.type === BIGINT ? 'throws' : 'division');
  const term =
    kind === 'ceil-div' ? minus(['floor-div', minus(a.term), b.term]) : [kind, a.term, b.term];
  return { term, type: a.type, isNatural: a.isNatural && b.isNatural };
}

const HIGHEST_POWER = 64;

export function calculate(
  operator: string,
  left: Value,
  right: Value,
  frame: Frame,
  at: Node,
): Value {
  const [a, b] = [asInteger(left, frame, at), asInteger(right, frame, at)];
  const { type } = a;
  if (type !== b.type) refuse(at, 'this mixes a number and a bigint; convert one', 'sort');
  if (operator === '+' || operator === '*' || operator === '-') {
    const isNatural = operator !== '-' && a.isNatural && b.isNatural;
    return { term: [operator, a.term, b.term], type, isNatural };
  }
  if (operator === '%') return divide('remainder', a, b, frame);
  if (operator === '/') {
    if (type === BIGINT) return divide('trunc-div', a, b, frame);
    refuse(
      at,
      '`/` may give a fraction; put it directly inside Math.floor, Math.ceil or Math.trunc',
    );
  }
  const constant = literalOf(b.term) ?? -1;
  if (operator === '**' && constant >= 0 && constant <= HIGHEST_POWER) {
    const { term } = frame.hold(a);
    return { term: constant > 0 ? ['*', ...Array<Sexp>(constant).fill(term)] : '1', type };
  }
  const term = constant >= 0 && bitwise(operator, a, constant);
  if (term) return { term, type };
  const hint = /^(\*\*|<<|>>>?|&)$/.test(operator)
    ? 'is supported only with a small constant on its right, which for `&` is 1, 3, 7, …'
    : 'is not supported; use arithmetic and comparisons';
  return refuse(at, `\`${operator}\` ${hint}`);
}

/** On a `number`, these work on 32 bits. */
function bitwise(operator: string, { term, type }: Value, constant: number): Sexp | undefined {
  const isMask = constant < 2 ** 31 && (constant & (constant + 1)) === 0;
  if (operator === '&' && isMask) return ['mod', term, `${constant + 1}`];
  if (constant > 31) return undefined;
  const wrapped = (inner: Sexp): Sexp => (type === BIGINT ? inner : ['int32', inner]);
  const power = `${2 ** constant}`;
  if (operator === '<<') return wrapped(['*', power, term]);
  if (operator === '>>') return ['div', wrapped(term), power];
  if (operator === '>>>' && type !== BIGINT) return ['div', ['mod', term, `${2 ** 32}`], power];
  return operator === '|' && constant === 0 ? wrapped(term) : undefined;
}
