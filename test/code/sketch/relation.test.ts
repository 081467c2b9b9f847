// @quick
import { expect, it } from 'vitest';
import { Judge } from '../../../language/index.js';
import { problemOf } from './support.js';

const CODE = `
  struct box { int item; }
  int positive(int a) { assert a > 0; return a; }
  box boxed(int a) { return new box(item = positive(a)); }
  boolean isLarge(int a) { return positive(a) > 1; }
  boolean holds(fun test, int a) { return test(a); }
  boolean ignores(fun test) { return true; }
  int halve(int a, ref int rest) { rest = a % 2; return a / 2; }
  int peek(ref int a) { return a; }
  int bump(ref int a) { a++; return a; }
  void isOne(int a, ref boolean is) { is = a == 1; }`;
const NUMBERS = [-2, -1, 0, 1, 2, 3];
const PAIRS = NUMBERS.flatMap((a) => NUMBERS.map((b) => [a, b]));

const problemWith = (relation: string, integers = '?? | -??') =>
  problemOf(`${CODE} var { int a; int b; } relation { ${relation} }
    generator { boolean AP -> a == b; } example { int -> ${integers}; }`);

it.each<[string, (a: number, b: number) => boolean]>([
  ['assert 6 / a > 2 || b > 0;', (a, b) => a !== 0 && (6 / a > 2 || b > 0)],
  ['assert b > 0 || isLarge(a);', (a, b) => b > 0 || a > 1],
  ['assert b > 0 | isLarge(a);', (a, b) => a > 0 && (b > 0 || a > 1)],
  ['assert !(isLarge(a) && b > 0);', (a, b) => a > 0 && !(a > 1 && b > 0)],
  ['assert !(b > 0 & isLarge(a));', (a, b) => a > 0 && !(a > 1 && b > 0)],
  ['assert !(isLarge(a) && false);', (a) => a > 0],
  ['assert isLarge(a) ? true : b > 0;', (a, b) => a > 1 || (a > 0 && b > 0)],
  ['b = isLarge(a) ? 1 : 1;', (a, b) => a > 0 && b === 1],
  ['b = positive(a) - positive(a);', (a, b) => a > 0 && b === 0],
  ['assert 6 % a + 1 > 6 % a;', (a) => a !== 0],
  ['assert boxed(a) != null;', (a) => a > 0],
  ['assert ignores((v) -> v < positive(a));', () => true],
  ['assert holds((v) -> v < 0 || holds(isLarge, a), b);', (a, b) => b < 0 || a > 1],
  [
    'assert holds((v) -> v < 0 || holds((w) -> w < 6 / a, v), b);',
    (a, b) => b < 0 || (a !== 0 && b < 6 / a),
  ],
  ['assert halve(a, b) > 0;', (a, b) => a > 1 && b === a % 2],
  ['assert isOne(1 + halve(a, b));', (a, b) => Math.abs(a) < 2 && b === a],
  ['assert a > 0 || peek(b) > a;', (a, b) => a > 0 || b > a],
])('the positive examples of `%s` are those on which it runs to its end', (relation, runs) => {
  const judge = new Judge(problemWith(relation));
  expect(PAIRS.filter((pair) => judge.isPositive(pair))).toEqual(
    PAIRS.filter(([a, b]) => runs(a, b)),
  );
});

it.each([
  ['assert a > 0 || halve(a, b) > 0;', 'may not be made'],
  ['assert holds((v) -> v > halve(a, b), 1);', 'may not be made'],
  ['assert bump(b) > a;', 'may read `a` before it sets it'],
  ['assert b > 0; assert halve(a, b) > 0;', 'overwrites `b`'],
  ['b = halve(a, b);', 'overwrites `b`'],
])('`%s` is refused', (relation, message) => {
  expect(() => problemWith(relation)).toThrow(message);
});

it('a rule of `example` gives no value where it fails', () => {
  const problem = problemWith('b = a;', '5 | (isLarge(0) || true ? 1 : 1)');
  const [{ build, recipe }] = problem.generated;
  const run = new Judge(problem).evaluator.compile(build.body, build.parameters);
  const values = recipe.sort.constructors.map((tag) => run([{ tag, fields: [] }]));
  expect(values).toEqual([5, undefined]);
});
