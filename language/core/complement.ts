import { ALWAYS, comparisonOf, comparisonTerm } from './comparison.js';
import { type Nonterminal, reachableFrom, ruleBodies } from './grammar.js';
import type { Operator } from './operator.js';
import { BOOL } from './sort.js';
import { apply, FALSE, isApplicationOf, isPartial, not, type Term, TRUE } from './term.js';
import { subterms, subtermsThroughCalls } from './traverse.js';

/** True where its operand is false or undefined. No problem's text can name it. */
export const FAILS: Operator = {
  name: 'fails',
  arity: 'unary',
  takes: 'a Bool',
  sortOf: () => BOOL,
};

export function fails(term: Term): Term {
  return { kind: 'operator', operator: FAILS, indices: [], sort: BOOL, args: [term] };
}

/** How the holes of a rule are treated. */
export interface Holes {
  readonly nonterminals: readonly Nonterminal[];
  /** Told of each hole that must be filled with a complement, of `truth`. */
  onHole(index: number, truth: boolean): void;
}

/**
 * A term that is true just where this one does not have the value `truth`, and is never undefined.
 * The complement goes down to the atoms, so that a conjunction of them becomes a clause.
 */
export function complement(term: Term, truth = true, holes?: Holes): Term {
  const { args } = term;
  const is = (name: string): boolean => isApplicationOf(term, name);
  if (term.kind === 'literal') return term.value === truth ? FALSE : TRUE;
  if (term.kind === 'hole') {
    holes?.onHole(term.index, truth);
    return term;
  }
  if (is('not')) return complement(args[0], !truth, holes);
  if (is('and') || is('or') || is('=>')) {
    const isPremise = (i: number): boolean => is('=>') && i < args.length - 1;
    const parts = args.map((arg, i) => complement(arg, truth !== isPremise(i), holes));
    return apply(is('and') === truth ? 'or' : 'and', parts);
  }
  return atomicComplement(term, truth, holes?.nonterminals);
}

/** The same, with the holes standing for what they did. */
export function atomicComplement(
  term: Term,
  truth: boolean,
  holes: readonly Nonterminal[] = [],
): Term {
  if (mayBeUndefined(term, holes)) return fails(truth ? term : not(term));
  if (!truth) return term;
  const comparison = comparisonOf(term);
  return comparison
    ? comparisonTerm({ ...comparison, holds: ALWAYS ^ comparison.holds })
    : not(term);
}

function mayBeUndefined(term: Term, holes: readonly Nonterminal[]): boolean {
  const fillings = [...subterms(term)].flatMap((part) =>
    part.kind === 'hole' ? ruleBodies(reachableFrom(holes[part.index])) : [],
  );
  return subtermsThroughCalls(term, ...fillings).some(isPartial);
}

/** A term that is true just where the one was of which this is the complement. */
export function fromComplement(term: Term): Term {
  if (term.kind === 'operator' && term.operator === FAILS) return term.args[0];
  if (isApplicationOf(term, 'and')) return apply('or', term.args.map(fromComplement));
  return isApplicationOf(term, 'or')
    ? apply('and', term.args.map(fromComplement))
    : complement(term);
}
