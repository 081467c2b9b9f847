import { describe, expect, it } from 'vitest';
import { FAR, proved } from './support.js';

interface Program {
  readonly name: string;
  /** `fault` is a condition under which the program goes wrong. */
  readonly definitions: (fault: (index: string) => string) => string;
  readonly sort?: string;
  readonly call: string;
  readonly properties: readonly string[];
}

const swap = (i: string, j: string) =>
  `(replace-at (replace-at l ${i} (nth l ${j})) ${j} (nth l ${i}))`;
const filter = (
  name: string,
  test: string,
) => `(define-fun-rec ${name} ((l IntList) (p Int)) IntList
  (match l ((nil l) ((cons h t) (ite ${test} (cons h (${name} t p)) (${name} t p))))))`;

const PROGRAMS: readonly Program[] = [
  {
    name: 'a reversal from both ends',
    definitions: (fault) => `(define-fun-rec loop ((l IntList) (i Int) (j Int)) IntList
      (ite (>= i j) l (loop (ite ${fault('i')} l ${swap('i', 'j')}) (+ i 1) (- j 1))))`,
    call: '(loop a 0 (- (len a) 1))',
    properties: ['(= o (reverse a))'],
  },
  {
    name: 'a list that is made as a counter moves',
    definitions: (fault) => `(define-fun-rec make ((i Int) (end Int)) IntList
      (ite (>= i end) nil (cons (ite ${fault('i')} 0 i) (make (+ i 1) end))))`,
    call: '(make 0 n)',
    properties: ['(= o (from-to 0 (- n 1)))'],
  },
  {
    name: 'a search whose turn is the last operand of a connective',
    definitions: (fault) => `(define-fun-rec loop ((i Int) (l IntList) (x Int)) Bool
      (and (< i (len l)) (or (= (nth l i) x) ${fault('i')} (loop (+ i 1) l x))))`,
    sort: 'Bool',
    call: '(loop 0 a n)',
    properties: ['(= o (member n a))'],
  },
  {
    name: 'an insertion sort that shifts',
    definitions: (fault) => `(declare-datatype Gap ((gap (items IntList) (at Int))))
      (define-fun-rec shift ((l IntList) (j Int) (key Int)) Gap
        (ite (< j 0) (gap l j) (ite (<= (nth l j) key) (gap l j)
          (shift (replace-at l (+ j 1) (nth l j)) (- j 1) key))))
      (define-fun-rec loop ((l IntList) (i Int)) IntList
        (ite (>= i (len l)) l (match (shift l (- i 1) (nth l i))
          (((gap moved j) (loop (put moved (+ j 1) (ite ${fault('i')} 0 (nth l i))) (+ i 1)))))))`,
    call: '(loop a 1)',
    properties: ['(permutation o a)', '(sorted o)'],
  },
  {
    name: 'a bubble sort with a flag',
    definitions: (fault) => `(declare-datatype Pass ((pass (items IntList) (swapped Bool))))
      (define-fun-rec sweep ((l IntList) (any Bool) (i Int)) Pass
        (ite (>= i (len l)) (pass l any)
          (ite (and (> (nth l (- i 1)) (nth l i)) (not ${fault('i')}))
            (sweep ${swap('(- i 1)', 'i')} true (+ i 1)) (sweep l any (+ i 1)))))
      (define-fun-rec loop ((l IntList) (again Bool)) IntList
        (ite again (match (sweep l false 1) (((pass next any) (loop next any)))) l))`,
    call: '(loop a true)',
    properties: ['(sorted o)'],
  },
  {
    name: 'quicksort',
    definitions: (fault) => `${filter('low', '(< h p)')} ${filter('high', '(>= h p)')}
      (define-fun-rec quick ((l IntList)) IntList
        (ite (<= (len l) 1) l (let ((p (nth l 0)) (rest (drop l 1)))
          (append (quick (low rest p)) (cons (ite ${fault('(len l)')} 0 p) (quick (high rest p)))))))`,
    call: '(quick a)',
    properties: ['(permutation o a)', '(sorted o)'],
  },
];

describe.each(PROGRAMS)('$name', ({ definitions, sort = 'IntList', call, properties }) => {
  it('is proved', () => {
    expect(
      proved(
        definitions(() => 'false'),
        sort,
        call,
        properties,
      ),
    ).toEqual(properties);
  });

  it('is not, if it goes wrong once far on', () => {
    expect(
      proved(
        definitions((index) => `(= ${index} ${FAR})`),
        sort,
        call,
        properties,
      ),
    ).toEqual([]);
  });
});

it('does not take a call for its own hypothesis where a connective can do without it', () => {
  const definition = `(define-fun-rec f ((l IntList)) IntList
    (ite (or (is-empty (f l)) (> (len l) ${FAR})) l nil))`;
  expect(proved(definition, 'IntList', '(f a)', ['(is-empty o)'])).toEqual([]);
});
