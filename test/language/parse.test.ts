// @quick
import { describe, expect, test } from 'vitest';
import {
  construct,
  countDerivations,
  dataflowOf,
  decodeSource,
  Judge,
  parseProblem,
  printTerm,
  shortestDerivations,
  showValue,
} from '../../language/index.js';
import { outcomeOf, problemWith } from './support.js';

const summary = (source: string) => {
  const { variables, queries, grammar } = parseProblem({ source });
  return {
    variables: variables.map(({ name }) => name),
    queries: queries.map(printTerm),
    derivations: countDerivations(grammar.start),
  };
};

describe('a file as people save it', () => {
  const CLEAN = `; Durée
(declare-var café Int) (declare-var o Int)
(query (= o (- café)))
(grammar ((B Bool) (I Int)) ((B Bool ((< I I))) (I Int (café o))))
`;
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${CLEAN}`)],
    ['UTF-16', utf16(`\uFEFF${CLEAN}`)],
    ['UTF-16 without a mark', utf16(CLEAN)],
    ['big-endian UTF-16', utf16(`\uFEFF${CLEAN}`).swap16()],
    ['Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
    ['tabs', Buffer.from(CLEAN.replaceAll(' ', '\t'))],
    ['no-break spaces', Buffer.from(CLEAN.replaceAll(' ', '\u00A0'))],
    ['zero-width spaces', Buffer.from(CLEAN.replaceAll('(', '\u200B('))],
    ['form feeds', Buffer.from(CLEAN.replaceAll('\n', '\n\f'))],
    ['a DOS end mark', Buffer.from(`${CLEAN}\u001A`)],
    ['a decomposed accent', Buffer.from(CLEAN.replace('café', 'cafe\u0301'))],
    ['bars around a name', Buffer.from(CLEAN.replace('café', '|café|'))],
    ['odd comments', Buffer.from(`; (" | \u2028 )\n${CLEAN}; end`)],
    [
      'headers',
      Buffer.from(`(set-logic LIA) (set-info :source |a\n;(b| ) (set-info :a "\\""(")\n${CLEAN}`),
    ],
  ])('reads the same with %s', (_, bytes) => {
    expect(summary(decodeSource(bytes))).toEqual({
      variables: ['café', 'o'],
      queries: ['(= o (- |café|))'],
      derivations: 4,
    });
  });
});

describe('names', () => {
  const NAMES = ['__proto__', 'constructor', '|a b|', "x'", '|)(;"|', '||', '|12|', '|-1|', 'π'];

  test.each(NAMES)('%s serves for a variable, and prints so that it reads back', (name) => {
    const problem = problemWith(`(declare-var ${name} Int)`);
    const again = problem.parseProperty(printTerm(problem.parseProperty(`(< ${name} 1)`)));
    expect(again.args[0]).toBe(problem.variables[0]);
  });

  test.each(NAMES)('%s serves for a sort, a function and a parameter', (name) => {
    const commands = `(define-sort ${name} () Int)
      (define-fun ${name} ((a ${name})) Int (let ((${name} 1)) (+ a ${name})))`;
    expect(outcomeOf(`(${name} 2)`, commands)).toBe(3);
  });

  test('a binder that would hide a variable is renamed in print', () => {
    const { grammar } = parseProblem({
      source: `(import list) (declare-var x Int) (declare-var l IntList) (query true)
        (grammar ((B Bool) (I Int)) ((B Bool ((forall-in (x l) (< x I)))) (I Int (x))))`,
    });
    const { term } = shortestDerivations(grammar.nonterminals).get(grammar.start);
    expect(printTerm(term)).toBe('(forall-in (x1 l) (< x1 x))');
  });
});

describe('commands', () => {
  test('assumptions, queries and known terms are kept apart', () => {
    const problem = problemWith(`(declare-var x Int) (declare-var o Int) (set-option :max-size 3)
      (assume (> x -3)) (query (= (abs x) o)) (known (>= o 0))`);
    const judge = new Judge(problem);
    expect([-3, -2].map((x) => judge.isExample([x, 0]))).toEqual([false, true]);
    expect([2, -2].map((o) => judge.isPositive([-2, o]))).toEqual([true, false]);
    expect(problem.known.map(({ term }) => printTerm(term))).toEqual(['(>= o 0)']);
    expect(problem.maxSize).toBe(3);
    expect(dataflowOf(problem).inputs.map(({ name }) => name)).toEqual(['x']);
  });

  test.each([
    ['(< (Range -2 2) (Variable Int))', 10],
    ['(< x (Range 1152921504606846976 1152921504606846979))', 4],
    ['(= (Constant Bool) (bvule (Constant (_ BitVec 3)) (Range #b001 #b010)))', 32],
    ['(< x (Constant Int))', Number.POSITIVE_INFINITY],
    ['true (not B)', Number.POSITIVE_INFINITY],
    ['true (and B Never)', 1],
  ])('the rules %s have %d derivations', (rules, count) => {
    const source = `(grammar ((B Bool) (Never Bool)) ((B Bool (${rules})) (Never Bool (Never))))
      (declare-var x Int) (declare-var y Int) (query true)`;
    expect(summary(source).derivations).toBe(count);
  });

  test('datatypes may be parametric and mutual', () => {
    const commands = `(declare-datatypes ((Rose 1) (Forest 1))
        ((par (T) ((rose (label T) (children (Forest T)))))
         (par (T) ((bare) (grow (first (Rose T)) (rest (Forest T)))))))
      (define-funs-rec ((total ((r (Rose Int))) Int) (totals ((f (Forest Int))) Int))
        ((+ (label r) (totals (children r)))
         (match f ((bare 0) ((grow r more) (+ (total r) (totals more)))))))`;
    expect(outcomeOf('(total (rose 1 (grow (rose 2 bare) bare)))', commands)).toBe(3);
    expect(outcomeOf('(is-bare (children (rose true bare)))', commands)).toBe(true);
  });

  test('a generator builds its variable from a recipe, and leaves an output free', () => {
    const problem = problemWith(`(import list)
      (declare-generator Digits IntList (nil (cons (Range 0 9) Digits)))
      (declare-var l Digits) (declare-var out Digits) (query (= out (tail l)))`);
    expect(problem.generated.map(({ variable }) => variable.name)).toEqual(['l']);
    const [start, step] = problem.generated[0].recipe.sort.constructors;
    const recipe = construct(step, [4, construct(step, [12, construct(start, [])])]);
    const built = new Judge(problem).evaluate(problem.assumptions[0].args[1], [0, 0, recipe]);
    expect(showValue(built)).toBe('[4, 9]');
  });

  test('imports are relative, are read once, and bring only definitions', () => {
    const files = {
      './lib/base.tight': '(declare-datatype Box ((box (inside Int)))) (query false)',
      'lib/a.tight': '(import "base.tight") (define-const a Box (box 1))',
      'b.tight': '(import "lib\\base.tight") (define-const b Box (box 1))',
    };
    const problem = problemWith('(import "lib/a.tight") (import "b.tight") (query (= a b))', files);
    expect(new Judge(problem).isPositive([])).toBe(true);
  });

  test("a file's own function hides a library's and an operator, for that file alone", () => {
    const commands = `(import list) (define-fun abs ((x Int)) Int 7)
      (define-fun snoc ((l IntList) (x Int)) IntList l)`;
    expect(outcomeOf('(abs 1)', commands)).toBe(7);
    expect(outcomeOf('(len (snoc nil 1))', commands)).toBe(0);
    expect(outcomeOf('(len (reverse (cons 1 nil)))', commands)).toBe(1);
  });
});

describe('spyro[SMT] files', () => {
  const SOURCE = `
    (target-fun triangle ((n Int)) (t Int) (ite (<= n 0) 0 (+ n (triangle (- n 1)))))
    (target-fun twice ((n Int)) (d Int) (* 2 n))
    (declare-language ((P Bool) (V Int)) ((($square V V)) (($t) ($d))))
    (declare-semantics (V ($d) d) (V ($t) t) (P ($square a b) (<= b (* a a))))`;

  test('each target is a query, and targets share their variables', () => {
    expect(summary(SOURCE)).toEqual({
      variables: ['n', 't', 'd'],
      queries: ['(= t (triangle n))', '(= d (twice n))'],
      derivations: 4,
    });
    expect(new Judge(parseProblem({ source: SOURCE })).isPositive([4, 10, 8])).toBe(true);
  });

  test('a production stands for its semantic rule', () => {
    const { grammar } = parseProblem({ source: SOURCE });
    const { term } = shortestDerivations(grammar.nonterminals).get(grammar.start);
    expect(printTerm(term)).toBe('(<= t (* t t))');
  });
});
