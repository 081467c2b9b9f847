import type { ConstantRule } from '../core/grammar.js';
import { type Integer, integer, negate } from '../core/integer.js';
import type { Sort } from '../core/sort.js';
import { holeTerm, isApplicationOf, type Term } from '../core/term.js';
import { rewrite } from '../core/traverse.js';
import { printSort } from '../print/smtlib.js';
import { expectForm, fail, type SExpression } from '../reader/expression.js';
import type { Context } from './context.js';
import { readTerm, readTermOfSort } from './terms.js';

/**
 * Reads a rule of a grammar or a generator. `resolve` tells which parts are holes, and what fills
 * them. Holes are numbered from left to right.
 */
export function readRule<Filler extends { readonly sort: Sort }>(
  expression: SExpression,
  context: Context,
  sort: Sort,
  resolve: (part: SExpression, hint?: Sort) => Filler | undefined,
): { body: Term; holes: Filler[] } {
  const fillers = new Map<Term, Filler>();
  const holeFor = (part: SExpression, hint?: Sort): Term | undefined => {
    const filler = resolve(part, hint);
    if (!filler) return undefined;
    const hole = holeTerm(-1, filler.sort);
    fillers.set(hole, filler);
    return hole;
  };
  const term = readTermOfSort(expression, { ...context, holeFor }, sort, 'this rule');
  // Reading may try a part twice, so the holes are numbered once the term is final.
  const holes: Filler[] = [];
  const body = rewrite(term, (part) =>
    part.kind === 'hole'
      ? { ...part, index: holes.push(fillers.get(part) as Filler) - 1 }
      : undefined,
  );
  return { body, holes };
}

/** All values of an Int or bit-vector sort. */
export function anyConstant(sort: Sort): ConstantRule {
  if (sort.kind !== 'bitvec') return { kind: 'constant', sort };
  return { kind: 'constant', sort, low: 0, high: integer(2n ** BigInt(sort.width) - 1n) };
}

/** `(Range LOW HIGH)`. Where a bit-vector is wanted, the ends may be plain numbers. */
export function readRange(
  range: SExpression,
  context: Context,
  hint?: Sort,
): Required<ConstantRule> {
  const [, lowAt, highAt] = expectForm(range, 3, '(Range LOW HIGH)');
  const [lowTerm, highTerm] = [lowAt, highAt].map((end) => readTerm(end, context));
  if (lowTerm.sort !== highTerm.sort)
    fail(highAt, 'sort', 'the ends of a range must have one sort');
  const low = numberIn(lowTerm, lowAt);
  const high = numberIn(highTerm, highAt);
  if (low > high) fail(range, 'incomplete', `the range from ${low} to ${high} is empty`);
  const sort = hint?.kind === 'bitvec' && lowTerm.sort.kind === 'int' ? hint : lowTerm.sort;
  const whole = anyConstant(sort);
  if (low < (whole.low ?? low) || high > (whole.high ?? high)) {
    fail(range, 'sort', `${printSort(sort)} holds only ${whole.low} to ${whole.high}`);
  }
  return { kind: 'constant', sort, low, high };
}

function numberIn(term: Term, at: SExpression): Integer {
  if (term.kind === 'literal' && typeof term.value !== 'boolean') return term.value;
  if (isApplicationOf(term, '-') && term.args.length === 1)
    return negate(numberIn(term.args[0], at));
  return fail(at, 'syntax', 'the end of a range must be a number');
}
