// The operators as terms, for code and for the rules of a grammar alike.
import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import {
  add,
  and,
  compare,
  equals,
  minus,
  multiply,
  not,
  or,
  subtract,
} from '../../frontend/model/logic/terms.js';
import type { PathFacts } from '../../frontend/model/state/facts.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN, NUMBER, type Type } from '../../frontend/model/types/types.js';
import { integerValue, truthValue } from '../../frontend/model/values/variants.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import type { Expr } from '../syntax/tree.js';
import type { Types } from './types.js';

type Row = readonly [operand: Type, result: Type, term: (a: Sexp, b: Sexp) => Sexp];

/** As in C, a quotient is rounded towards zero. */
const BINARY = new Map<string, Row>([
  ['+', [NUMBER, NUMBER, add]],
  ['-', [NUMBER, NUMBER, subtract]],
  ['*', [NUMBER, NUMBER, multiply]],
  ['/', [NUMBER, NUMBER, (a, b) => ['trunc-div', a, b]]],
  ['%', [NUMBER, NUMBER, (a, b) => ['remainder', a, b]]],
  ...(['<', '<=', '>', '>='] as const).map((order): [string, Row] => [
    order,
    [NUMBER, BOOLEAN, (a, b) => compare(order, a, b)],
  ]),
  ['&&', [BOOLEAN, BOOLEAN, and]],
  ['&', [BOOLEAN, BOOLEAN, and]],
  ['||', [BOOLEAN, BOOLEAN, or]],
  ['|', [BOOLEAN, BOOLEAN, or]],
  ['^', [BOOLEAN, BOOLEAN, (a, b) => not(equals(a, b))]],
]);

/** Nothing for `==` and `!=`, which take any type. */
export function operandTypeOf({ text }: Token): Type | undefined {
  return BINARY.get(text)?.[0];
}

export function unary(at: Token, operand: SymValue, types: Types): SymValue {
  if (at.text === '!' || at.text === '~')
    return truthValue(not(types.coerce(operand, BOOLEAN, at).term));
  const { term } = types.coerce(operand, NUMBER, at);
  return integerValue(at.text === '-' ? minus(term) : term);
}

/** A division is undefined where its divisor is zero. */
export function binary(
  { at, parts }: { readonly at: Token; readonly parts: readonly Expr[] },
  operands: readonly SymValue[],
  types: Types,
  facts?: PathFacts,
): SymValue {
  if (at.text === '==' || at.text === '!=') {
    const test = areEqual(at, operands, types, facts);
    return truthValue(at.text === '==' ? test : not(test));
  }
  const [operand, type, termOf] = BINARY.get(at.text) ?? notTranslated(at, quoted(at.text));
  const [a, b] = operands.map((value, i) => types.coerce(value, operand, parts[i].at).term);
  return { term: termOf(a, b), type };
}

/** The type in which two values are compared, or chosen between. */
export function sharedType(a: SymValue, b: SymValue, types: Types): Type {
  return a.type === types.null.type || (a.type === BOOLEAN && b.type === NUMBER) ? b.type : a.type;
}

/** Structs are equal if they have one address, which the logic knows only of `null`. */
function areEqual(at: Token, [a, b]: readonly SymValue[], types: Types, facts?: PathFacts): Sexp {
  const isBit = a.type === BOOLEAN && (b.term === '0' || b.term === '1');
  const type = isBit ? BOOLEAN : sharedType(a, b, types);
  if (type.kind !== 'union')
    return equals(types.coerce(a, type, at).term, types.coerce(b, type, at).term);
  const [x, y] = [a, b].map((value) =>
    value.type === types.null.type ? 'true' : types.isNull(types.coerce(value, type, at)),
  );
  const isOneNull = (test: Sexp): boolean => test === 'true' || facts?.knows(test) === true;
  if (isOneNull(or(x, y)) || isOneNull(or(y, x))) return and(x, y);
  if (a.reference && a.reference === b.reference) return 'true';
  const cause = 'this compares two structs by their addresses';
  return fail(
    at,
    'unsupported',
    `${cause}, which is translated only where one of them is \`null\``,
  );
}
