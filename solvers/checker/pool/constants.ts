import {
  type Integer,
  Integers,
  type Problem,
  subtermsThroughCalls,
  type Term,
} from '../../../language/index.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';

/** The numbers that a problem mentions, with their neighbours and negations: where behaviour changes. */
export function notableIntegers(problem: Problem): Integer[] {
  const mentioned = new Set<Integer>([0, ...integersIn(termsOf(problem))]);
  for (const rule of problem.grammar.nonterminals.flatMap(({ rules }) => rules)) {
    if (rule.kind === 'constant') mentioned.add(rule.low ?? 0).add(rule.high ?? 0);
  }
  const near = [...mentioned].flatMap((n) => [n, Integers.add(n, 1), Integers.add(n, -1)]);
  return [...new Set([...near, ...near.map(Integers.negate)])];
}

/** Those in the terms, and in all that they call. */
export function integersIn(terms: readonly Term[]): Integer[] {
  return subtermsThroughCalls(...terms).flatMap((term) =>
    term.kind === 'literal' && typeof term.value !== 'boolean' ? [term.value] : [],
  );
}
