// @quick
import { expect, test } from 'vitest';
import { parseProblem, printSort, printTerm } from '../../language/index.js';
import { GRAMMAR } from './support.js';

function meaningOf(source) {
  const { variables, hidden, assumptions, queries } = parseProblem({ source });
  const declared = (list) => list.map(({ name, sort }) => `${name} ${printSort(sort)}`);
  return {
    variables: declared(variables),
    hidden: declared(hidden),
    assumptions: assumptions.map(printTerm),
    queries: queries.map(printTerm),
  };
}

const X = '(declare-var x Int)';

test.each([
  ['(declare-const x Int) (query (< 0 x))', `${X} (query (< 0 x))`],
  ['(declare-fun x () Int) (query (< 0 x))', `${X} (query (< 0 x))`],
  [`${X} (assert (< 0 x)) (assert (< x 9))`, `${X} (query (< 0 x)) (query (< x 9))`],
  [`${X} (query (< 0 x)) (check-sat)`, `${X} (query (< 0 x))`],
  [`${X} (query (< 0 x)) (exit) (query false) (push)`, `${X} (query (< 0 x))`],
  ['(declare-var w (BitVec 4)) (query true)', '(declare-var w (_ BitVec 4)) (query true)'],
  [
    `${X} (query (or (< x 0) (exists ((k Int)) (= x (* k k)))))`,
    `${X} (declare-hidden k Int) (query (or (< x 0) (= x (* k k))))`,
  ],
  [
    `${X} (declare-hidden h Int) (assume (and (< 0 x) (< x h))) (query (< h 9))`,
    `${X} (declare-hidden h Int) (assume (< 0 x)) (query (< x h)) (query (< h 9))`,
  ],
])('%s reads as %s', (habit, plain) => expect(meaningOf(habit)).toEqual(meaningOf(plain)));

test('options that are printed with a problem come before its `exit`', () => {
  const source = `${X} (assert (< 0 x)) ${GRAMMAR} (check-sat) (exit)`;
  const text = parseProblem({ source, goal: 'implicants', maxSize: 3 }).toTight();
  expect(parseProblem({ source: text })).toMatchObject({ goal: 'implicants', maxSize: 3 });
});
