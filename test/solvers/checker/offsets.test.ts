// @quick
import { expect, it } from 'vitest';
import { parseProblem } from '../../../language/index.js';
import { Clauses } from '../../../solvers/grammar/clauses/shapes.js';
import { LinearGrammar } from '../../../solvers/grammar/linear/linear-grammar.js';
import { Offsets } from '../../../solvers/grammar/linear/offsets.js';
import { constant, plus, scaled } from '../../../solvers/grammar/linear/polynomial.js';

const NUMBERS = Array.from({ length: 81 }, (_, i) => i - 40);

/** Those of the numbers n for which `o ≤ n`, or `weight·o ≤ n`, is not ruled out. */
function possible(atom: string, rules: string, weight = 1n): number[] {
  const { grammar, variables } = parseProblem({
    source: `(declare-var o Int) (query true)
      (grammar ((B Bool) (K Int)) ((B Bool (${atom})) (K Int (${rules}))))`,
  });
  const { families } = Clauses.of(grammar);
  const linear = new LinearGrammar(grammar, families);
  const offsets = Offsets.of(families[0], linear);
  const direction = scaled(linear.features.polynomialOf(variables[0]), -weight);
  return NUMBERS.filter((n) =>
    offsets.mayHave({ form: plus(direction, constant(BigInt(n))), relation: '>=' }),
  );
}

it.each<[string, string, (n: number) => boolean]>([
  ['(<= o K)', '3 (+ K 5)', (n) => n >= 3 && n % 5 === 3],
  ['(< o K)', '3 (- K 5)', (n) => n < 3 && (n + 3) % 5 === 0],
  ['(<= o K)', '1 (+ K 4) (- K 6)', (n) => n % 2 !== 0],
  ['(<= o K)', '0 (+ K 20) (+ K 13)', (n) => [0, 13, 20, 26, 33, 39, 40].includes(n)],
  ['(<= o K)', '1 (* K (- 3))', (n) => [1, -3, 9, -27].includes(n)],
  ['(<= o K)', '6 (+ K K)', (n) => n > 0 && n % 6 === 0],
  ['(<= o K)', '(* 7 (Constant Int))', (n) => n % 7 === 0],
  ['(<= (+ o K) K)', '2 (+ K 9)', (n) => n % 9 === 0],
  ['(<= o K)', '1000 (- K 333)', (n) => n === 1],
])('the constants of %s with K → %s', (atom, rules, isDerived) => {
  expect(possible(atom, rules)).toEqual(NUMBERS.filter(isDerived));
});

it.each([10n, 500n])('a constant may be the coefficient %i', (weight) => {
  expect(possible('(<= (* K o) K)', '0 (+ K 5)', weight)).toEqual(
    NUMBERS.filter((n) => n >= 0 && n % 5 === 0),
  );
});
