// The operators on whole arrays, which Sketch applies element by element.
import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { and, equals, ite, not, or } from '../../frontend/model/logic/terms.js';
import type { Path } from '../../frontend/model/state/path.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN, type ListType } from '../../frontend/model/types/types.js';
import { truthValue } from '../../frontend/model/values/variants.js';
import { notTranslated, type Token } from '../syntax/tokens.js';
import { fromItems, itemsOf } from './items.js';
import type { Types } from './types.js';

const xor = (a: Sexp, b: Sexp): Sexp => not(equals(a, b));

const BITWISE = new Map<string, (a: Sexp, b: Sexp) => Sexp>([
  ['!', not],
  ['~', not],
  ['&', and],
  ['|', or],
  ['^', xor],
]);

/** The first operand is an array. A shorter operand is filled with zeros. */
export function onArrays(at: Token, operands: readonly SymValue[], types: Types, path: Path) {
  const type = operands[0].type as ListType;
  const refuse = (what: string) => notTranslated(at, `${quoted(at.text)} on ${what}`);
  const [a, b = []] = operands.map(
    (operand) =>
      itemsOf(types.coerce(operand, type, at), path) ??
      refuse('an array that is not of integers or bits, or has no fixed length,'),
  );
  const zero = types.zero(type.element).term;
  const pairs = (a.length < b.length ? b : a).map((_, i) => [a[i] ?? zero, b[i] ?? zero] as const);
  if (at.text === '==' || at.text === '!=') {
    const test = and(...pairs.map((pair) => equals(...pair)));
    return truthValue(at.text === '==' ? test : not(test));
  }
  const combine = at.text === '+' ? adder(path) : BITWISE.get(at.text);
  if (!combine || type.element !== BOOLEAN) return refuse(types.show(type));
  return fromItems(
    pairs.map((pair) => combine(...pair)),
    type,
    path,
  );
}

/** A ripple-carry adder, to be given the bits from index 0, which is the least significant. */
function adder(path: Path): (a: Sexp, b: Sexp) => Sexp {
  let carry: Sexp = 'false';
  return (a, b) => {
    const sum = xor(xor(a, b), carry);
    carry = path.name(truthValue(ite(xor(a, b), carry, a)), 'carry').term;
    return sum;
  };
}
