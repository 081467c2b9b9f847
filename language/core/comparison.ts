import { apply, type Term } from './term.js';

export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
export const UNEQUAL = LESS | GREATER;
export const ALWAYS = LESS | EQUAL | GREATER;

/** A comparison of two terms. `holds` is the set of the three outcomes that satisfy it. */
export interface TermComparison {
  readonly left: Term;
  readonly right: Term;
  readonly holds: number;
  readonly signed: boolean;
}

/** Operators by `holds`. */
const INT_NAMES = ['', '<', '=', '<=', '>', 'distinct', '>='];
const UNSIGNED_NAMES = ['', 'bvult', '=', 'bvule', 'bvugt', 'distinct', 'bvuge'];
const SIGNED_NAMES = ['', 'bvslt', '=', 'bvsle', 'bvsgt', 'distinct', 'bvsge'];

export function comparisonOf(term: Term): TermComparison | undefined {
  if (term.kind !== 'operator' || term.args.length !== 2) return undefined;
  const { name } = term.operator;
  const names = [INT_NAMES, UNSIGNED_NAMES, SIGNED_NAMES].find((row) => row.includes(name));
  const [left, right] = term.args;
  return names && { left, right, holds: names.indexOf(name), signed: names === SIGNED_NAMES };
}

/** `holds` is neither empty nor `ALWAYS`. */
export function comparisonTerm({ left, right, holds, signed }: TermComparison): Term {
  const names = left.sort.kind !== 'bitvec' ? INT_NAMES : signed ? SIGNED_NAMES : UNSIGNED_NAMES;
  return apply(names[holds], [left, right]);
}

/** What holds of `b` and `a` when `holds` does of `a` and `b`. */
export function mirror(holds: number): number {
  return (holds & EQUAL) | (holds & LESS ? GREATER : 0) | (holds & GREATER ? LESS : 0);
}

export function swapSides(comparison: TermComparison): TermComparison {
  const { left, right, holds } = comparison;
  return { ...comparison, left: right, right: left, holds: mirror(holds) };
}

/** Whether this is one of `<`, `≤`, `>` and `≥`. */
export function isOrdering({ holds }: TermComparison): boolean {
  return holds !== EQUAL && holds !== UNEQUAL;
}
