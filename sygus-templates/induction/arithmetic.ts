import {
  apply,
  type Definition,
  INT,
  literal,
  not,
  type Term,
  variable,
} from '../../language/index.js';
import type { Conjecture } from './claim.js';

const [A, B, D] = ['a', 'b', 'd'].map((name) => variable(name, INT));
const ZERO = literal(0, INT);

function named(operator: string): Definition {
  return { name: operator, parameters: [A, B], sort: INT, body: apply(operator, [A, B]) };
}

/**
 * Operators as functions, for operands that are not constants. A solver sees at once that a function
 * has equal values on equal arguments, and may never see it of a product.
 */
export const NONLINEAR: ReadonlyMap<string, Definition> = new Map(
  ['*', 'mod'].map((name) => [name, named(name)]),
);

export function isOperator(definition: Definition): boolean {
  return NONLINEAR.get(definition.name) === definition;
}

const equal = (a: Term, b: Term): Term => apply('=', [a, b]);
const divides = (divisor: Term, value: Term): Term => equal(apply('mod', [value, divisor]), ZERO);
const law = (
  trigger: readonly Term[],
  premises: readonly Term[],
  conclusion: Term,
  variables = [A, B],
): Conjecture => ({ variables, equations: [], premises, conclusion, trigger });
const remainder = apply('mod', [A, B]);
const nonzero = (term: Term): Term => not(equal(term, ZERO));
const size = apply('abs', [B]);

/** What is left of Euclidean remainders without multiplication. */
export const REMAINDER_LAWS: readonly Conjecture[] = [
  law(
    [remainder],
    [nonzero(B)],
    apply('and', [
      apply('<=', [ZERO, remainder]),
      apply('<', [remainder, size]),
      apply('=>', [
        apply('<=', [ZERO, A]),
        apply('ite', [
          apply('<', [A, size]),
          equal(remainder, A),
          apply('<=', [remainder, apply('-', [A, size])]),
        ]),
      ]),
      apply('=>', [
        apply('or', [equal(size, literal(1, INT)), equal(apply('abs', [A]), size)]),
        equal(remainder, ZERO),
      ]),
    ]),
  ),
  law([remainder], [nonzero(B)], apply('=', [remainder, apply('mod', [A, apply('-', [B])])])),
  law([remainder], [nonzero(B)], apply('=', [divides(B, A), divides(B, apply('-', [A]))])),
  law(
    [remainder, apply('mod', [B, D])],
    [nonzero(B), nonzero(D), divides(D, B)],
    apply('=', [divides(D, A), divides(D, remainder)]),
    [A, B, D],
  ),
];
