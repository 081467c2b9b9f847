import { apply, type Term } from '../../../language/index.js';
import { gcd } from '../../../search/linear.js';
import type { Decider } from '../../checker/decider.js';
import { unknown } from '../../solver.js';
import { contains } from '../linear/box.js';
import type { Congruence } from '../linear/linear-grammar.js';
import { constant, integerTerm } from '../linear/polynomial.js';
import { exampleWith, Stuck } from './stuck.js';

const LARGEST_PERIOD = 10n ** 10n;
const UNBOUNDED = unknown('a remainder is the same for endlessly many divisors');

/**
 * Equations among which is every member of the congruence that holds of the positive examples that
 * `guard` rejects. Its divisor must divide the difference of any two values of the dividend.
 */
export function likelyEquations(
  { dividend, divisors, remainders }: Congruence,
  guard: Term,
  decider: Decider,
): Term[] {
  const { judge, positives } = decider.pool;
  const equation = (divisor: bigint, value: bigint): Term => {
    const remainder = ((value % divisor) + divisor) % divisor;
    return apply('=', [apply('mod', [dividend, integerTerm(divisor)]), integerTerm(remainder)]);
  };
  const values = positives
    .filter(({ example, isWithinBounds }) => isWithinBounds && !judge.accepts(guard, example))
    .map(({ example }) => judge.evaluate(dividend, example));
  if (values.includes(undefined)) return [];
  const [first, ...rest] = values.map((value) => BigInt(value as number));
  let period = gcd(rest.map((value) => value - first));
  if (first !== undefined && period === 0n) {
    const rejected = [guard, apply('=', [dividend, integerTerm(first)])];
    const other = exampleWith(decider, { polarity: 'positive', rejected });
    const value = other && judge.evaluate(dividend, other.example);
    if (other && value === undefined) return [];
    if (other) period = gcd([BigInt(value as number) - first]);
  }
  if (period === 0n || period > LARGEST_PERIOD) throw new Stuck(UNBOUNDED);

  const factors = new Set<bigint>();
  for (let n = 1n; n * n <= period; n++) if (period % n === 0n) factors.add(n).add(period / n);
  const admits = (boxes: typeof divisors, n: bigint): boolean =>
    boxes.some((box) => contains(box, constant(n)));
  return [...factors]
    .filter(
      (n) =>
        admits(remainders, ((first % n) + n) % n) && (admits(divisors, n) || admits(divisors, -n)),
    )
    .map((n) => equation(n, first));
}
