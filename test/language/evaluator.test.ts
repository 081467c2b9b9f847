// @quick
import { describe, expect, test } from 'vitest';
import { Divergence, showValue } from '../../language/index.js';
import { errorOf, outcomeOf } from './support.js';

const LIBRARIES = `(import list) (import tree)
  (define-const none IntList nil)
  (define-const some IntList (cons 3 (cons 1 (cons 3 nil))))
  (define-const small IntTree (node (node leaf 1 leaf) 2 leaf))
  (define-const oops Bool (= (div 1 0) 0))`;

function shown(term: string, commands = LIBRARIES) {
  const outcome = outcomeOf(term, commands);
  return outcome === undefined ? 'undefined' : showValue(outcome);
}

describe('undefined values', () => {
  test.each([
    ['(head none)', 'undefined'],
    ['(mod 1 0)', 'undefined'],
    ['(* 0 (div 1 0))', 'undefined'],
    ['(not oops)', 'undefined'],
    ['(= oops oops)', 'undefined'],
    ['(< 2 1 (head none))', 'undefined'],
    ['(is-empty (cons (head none) nil))', 'undefined'],
    ['(or oops true)', 'true'],
    ['(or false oops)', 'undefined'],
    ['(and oops false)', 'false'],
    ['(=> oops true)', 'true'],
    ['(=> true false oops)', 'true'],
    ['(ite true 1 (head none))', '1'],
    ['(ite oops 1 1)', 'undefined'],
    ['(let ((h (head none))) 1)', '1'],
    ['(exists-in (x some) (or oops (= x 1)))', 'true'],
    ['(forall-in (x some) (or oops (= x 1)))', 'undefined'],
    ['(forall-in (x none) oops)', 'true'],
  ])('%s is %s', (term, value) => expect(shown(term)).toBe(value));
});

describe('comprehensions', () => {
  test.each([
    ['(map-in (e some) (* 2 e))', '[6, 2, 6]'],
    ['(map-in (e i some) (< i e))', '[true, false, true]'],
    ['(map-in (e some) (count-in (f some) (<= f e)))', '[3, 1, 3]'],
    ['(filter-in (e some) (> e 1))', '[3, 3]'],
    ['(filter-in (e i some) (> i 0))', '[1, 3]'],
    ['(sum-in (e i some) (* e i))', '7'],
    ['(sum-in (e none) (div 1 0))', '0'],
    ['(index-in (e some) (< e 3))', '1'],
    ['(index-in (e some) (< e 0))', '-1'],
    ['(index-in (e some) (= (div 2 (- e 1)) 1))', '0'],
    ['(index-in (e i some) (and (= (div 2 (- e 1)) 1) (or (> i 0) oops)))', 'undefined'],
    ['(count-in (e some) (or oops (= e 3)))', 'undefined'],
    ['(forall-in (e i some) (= e (nth some i)))', 'true'],
    ['(exists-in (e i some) (or oops (= i 2)))', 'true'],
  ])('%s is %s', (term, value) => expect(shown(term)).toBe(value));

  test('leave their names to a file that defines them', () => {
    expect(shown('(count-in 1 2)', '(define-fun count-in ((a Int) (b Int)) Int b)')).toBe('2');
  });
});

describe('the libraries', () => {
  test.each([
    ['(len some)', '3'],
    ['(count 3 some)', '2'],
    ['(nth some 1)', '1'],
    ['(nth some -1)', 'undefined'],
    ['(nth some 3)', 'undefined'],
    ['(reverse (snoc some 0))', '[0, 3, 1, 3]'],
    ['(append some (tail some))', '[3, 1, 3, 1, 3]'],
    ['(sum some)', '7'],
    ['(sorted some)', 'false'],
    ['(sorted (tail some))', 'true'],
    ['(member none (cons some (cons nil nil)))', 'true'],
    ['(reverse (cons true (cons false nil)))', '[false, true]'],
    ['(member 1 small)', 'true'],
    ['(+ (size small) (height small))', '4'],
    ['(is-bst small)', 'true'],
    ['(is-bst (node small 2 leaf))', 'false'],
    ['(left small)', 'node(leaf, 1, leaf)'],
    ['(is-empty (right small))', 'true'],
  ])('%s is %s', (term, value) => expect(shown(term)).toBe(value));
});

describe('recursion', () => {
  const FUNCTIONS = `(import list) (import tree)
    (define-fun-rec steps ((n Int)) Int (ite (= n 0) 0 (+ 1 (steps (- n 1)))))
    (define-fun-rec upto ((n Int)) IntList (ite (= n 0) nil (cons n (upto (- n 1)))))
    (define-fun-rec fib ((n Int)) Int (ite (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))
      ((or (= n 0) (odd (- n 1))) (and (distinct n 0) (even (- n 1)))))
    (define-funs-rec ((ping ((n Int)) Int) (pong ((n Int)) Int) (pang ((n Int)) Int))
      ((pong n) (pang n) (ping n)))
    (define-fun-rec stuck ((l IntList)) Int (stuck l))
    (define-fun-rec square ((n Int)) Int (square (* n n)))
    (define-fun-rec full ((n Int)) IntTree
      (ite (= n 0) leaf (let ((t (full (- n 1)))) (node t n t))))`;

  test.each([
    ['(steps 500000)', 500_000],
    ['(len (upto 100000))', 100_000],
    ['(= (upto 100000) (upto 100000))', true],
    ['(member 1 (upto 100000))', true],
    ['(fib 100)', 354224848179261915075n],
    ['(even 100001)', false],
    ['(size (full 60))', 2n ** 60n - 1n],
  ])('%s is %s', (term, value) => expect(outcomeOf(term, FUNCTIONS)).toBe(value));

  test.each([
    ['(ping 1)', true, /^`ping` does not terminate on n = 1$/],
    ['(stuck (upto 100000))', true, /^`stuck` does not terminate on l = \[100000, .{0,200}…$/],
    [
      '(steps -1)',
      false,
      /^`steps` does not terminate on n = -1, or needs more than 1,000,000 calls$/,
    ],
    ['(square 2)', false, /^`square` .* n = 2, or needs an integer of more than 16,384 bits$/],
    ['(member 0 (full 60))', false, /^a term needs a value of more than 5,000,000 nodes$/],
  ])('%s is given up', (term, isCertain, message) => {
    const error = errorOf(() => outcomeOf(term, FUNCTIONS));
    expect(error).toBeInstanceOf(Divergence);
    expect(error.message).toMatch(message);
    expect(error).toMatchObject({ isCertain });
  });

  test('the message has the place of the function', () => {
    expect(errorOf(() => outcomeOf('(ping 1)', FUNCTIONS)).place).toMatchObject({ line: 7 });
  });

  test('a huge value is shown in part', () => {
    expect(shown('(full 60)', FUNCTIONS)).toMatch(/^node\(node\(.*…\)$/);
  });
});
