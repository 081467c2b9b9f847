// Sketch stops at the first failure. The logic's `and` and `or` pass over an undefined operand, and
// the builders of terms fold `a - a` and the like, so a term that may fail needs care.
import type { Sexp } from '../../../language/print/sexp.js';
import { leadingTo, mentions, STOP, substitute } from '../../frontend/model/logic/code.js';
import { usedBy } from '../../frontend/model/logic/printer.js';
import { literalOf } from '../../frontend/model/logic/terms.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import type { Unit } from '../../frontend/model/unit.js';

export function mayFail(term: Sexp, { definitions }: Unit): boolean {
  const failing = leadingTo(STOP, usedBy(term, definitions));
  return mayDivideByZero(term) || mentions(term, (atom) => failing.has(atom));
}

/** What `combine` makes of the operands, and undefined wherever one of them is. */
export function strictly(
  operands: readonly SymValue[],
  unit: Unit,
  combine: (operands: readonly SymValue[]) => SymValue,
): SymValue {
  const named = operands.map((operand) =>
    mayFail(operand.term, unit) ? { ...operand, term: unit.local('it', operand.type) } : operand,
  );
  const combined = combine(named);
  const term = operands.reduceRight((body, operand, i): Sexp => {
    if (named[i] === operand) return body;
    const symbol = named[i].term as string;
    return isStrictIn(body, symbol)
      ? substitute(body, new Map([[symbol, operand.term]]))
      : ['match', ['evaluated', operand.term], [[['evaluated', symbol], body]]];
  }, combined.term);
  return { ...combined, term };
}

function mayDivideByZero(term: Sexp): boolean {
  if (typeof term === 'string') return false;
  const isDivision = term[0] === 'trunc-div' || term[0] === 'remainder';
  return (isDivision && !literalOf(term[2])) || term.some(mayDivideByZero);
}

/** Whether the term is undefined if the symbol is. */
function isStrictIn(term: Sexp, symbol: string): boolean {
  if (typeof term === 'string') return term === symbol;
  const [head, ...args] = term;
  if (head === 'and' || head === 'or') return false;
  const needed = head === 'ite' || head === 'match' ? args.slice(0, 1) : args;
  return needed.some((arg) => isStrictIn(arg, symbol));
}
