import { describe, expect, test } from 'vitest';
import { Judge, LIMITS, parseProblem, printTerm, showProperty } from '../../language/index.js';
import { errorOf, outcomeOf, problemWith } from './support.js';

const repeat = (n: number, make: (i: number) => string) =>
  Array.from({ length: n }, (_, i) => make(i + 1)).join(' ');
const nest = (n: number, open: string, core: string, close = ')') =>
  open.repeat(n) + core + close.repeat(n);
const chain = (n: number, body: (previous: string) => string) =>
  `(define-fun f0 ((x Int)) Int x) ${repeat(n, (i) => `(define-fun f${i} ((x Int)) Int ${body(`f${i - 1}`)})`)}`;
const grammarChain = (n: number, rule: (next: string) => string) =>
  `(query true) (grammar ((B Bool) ${repeat(n, (i) => `(N${i} Int)`)})
   ((B Bool ((< 0 N1))) ${repeat(n, (i) => `(N${i} Int (${i < n ? rule(`N${i + 1}`) : '0'}))`)}))`;
const PAIR = '(declare-datatype Pair (par (A B) ((pair (first A) (second B)))))';

describe('past a limit', () => {
  test.each([
    ['a large file', ' '.repeat(LIMITS.sourceBytes), /larger than the limit of 1 MiB/],
    ['deep nesting', '('.repeat(100_000), /nest deeper than the limit of 500/],
    ['a huge numeral', `(query (< 0 ${'9'.repeat(900_000)}))`, /at most 4500 characters/],
    ['a wide sum', `(query (< 0 (+ ${'1 '.repeat(50_000)})))`, /at most 1000 arguments/],
    ['a wide distinct', `(query (distinct ${repeat(101, String)}))`, /at most 100 arguments/],
    ['a wide let', `(query (let (${repeat(2000, (i) => `(a${i} 0)`)}) true))`, /1000 names/],
    ['a wide bit-vector', '(declare-var x (_ BitVec 5000))', /from 1 to 4096/],
    ['many variables', repeat(501, (i) => `(declare-var x${i} Int)`), /at most 500 variables/],
    ['many functions', repeat(5001, (i) => `(define-const c${i} Int 0)`), /at most 5000/],
    ['many sorts', repeat(201, (i) => `(define-sort S${i} () Int)`), /at most 200 sorts/],
    ['chained functions', chain(3000, (f) => `(${f} x)`), /`f500` and the functions/],
    [
      'a long cycle of functions',
      `(define-funs-rec (${repeat(3000, (i) => `(f${i} () Int)`)}) (${repeat(3000, (i) => `f${(i % 3000) + 1}`)}))`,
      /`f1` and the functions/,
    ],
    [
      'sorts that double',
      `${PAIR} (define-sort S0 (T) (Pair T T)) ${repeat(60, (i) => `(define-sort S${i} (T) (S${i - 1} (S${i - 1} T)))`)}`,
      /more than 100 parts/,
    ],
    [
      'values whose sorts double',
      `${PAIR} (query (let ((a 0)) ${nest(60, '(let ((a (pair a a))) ', 'a')}))`,
      /more than 100 parts/,
    ],
    [
      'a function at ever larger sorts',
      '(import list) (define-fun-rec f (par (T) (((x T)) Int (f (cons x nil)))))',
      /more than 64 different sorts/,
    ],
    [
      'nested guesses of sorts',
      `(import list) (declare-var l IntList) (query ${nest(60, '(= l (ite ', 'true', ' nil nil))')})`,
      /\(as nil SORT\)/,
    ],
  ])('%s is refused', (_, commands, message) => {
    const error = errorOf(() => problemWith(commands));
    expect(error.message).toMatch(message);
    expect(error.code).toBe('limit');
  });

  test.each([
    [grammarChain(3000, (next) => next), /at most 200 nonterminals/],
    [grammarChain(60, (next) => `(+ ${next} ${next})`), /simplest term of `N44` has more than/],
    [grammarChain(150, (next) => nest(400, '(- ', next)), /simplest term of `N148` has more than/],
  ])('grammar %# is refused', (source, message) => {
    expect(errorOf(() => parseProblem({ source })).message).toMatch(message);
  });

  test('imports count towards the size', () => {
    const files = { a: ' '.repeat(600_000), b: ' '.repeat(600_000) };
    expect(errorOf(() => problemWith('(import "a") (import "b")', files)).code).toBe('limit');
  });
});

describe('at the limits', () => {
  const DEEP = LIMITS.nesting - 5;

  test.each([
    ['operators', nest(DEEP, '(+ 1 ', '0'), '', DEEP],
    ['choices', nest(DEEP, '(ite false 0 ', '7'), '', 7],
    ['constructors', `(len ${nest(DEEP, '(cons 1 ', 'nil')})`, '(import list)', DEEP],
    [
      'bindings that double',
      `(let ((a 1)) ${nest(490, '(let ((a (+ a a))) ', 'a')})`,
      '',
      2n ** 490n,
    ],
    ['a wide sum', `(+ ${'1 '.repeat(1000)})`, '', 1000],
    ['a wide concat', nest(4, '(concat ', '#b0', `${' #b0'.repeat(998)} #b0)`), '', 0],
    ['chained functions', nest(DEEP, '(f499 ', '3'), chain(499, (f) => `(${f} x)`), 3],
    ['functions that double', '(f100 1)', chain(100, (f) => `(+ (${f} x) (${f} x))`), 2n ** 100n],
    [
      'a deep recursive body',
      nest(DEEP, '(g ', '(f 50)'),
      `(define-fun g ((x Int)) Int x)
       (define-fun-rec f ((n Int)) Int (ite (= n 0) 9 ${nest(490, '(g ', '(f (- n 1))')}))`,
      9,
    ],
    [
      'many mutual functions',
      '(f1 4)',
      `(define-funs-rec (${repeat(2000, (i) => `(f${i} ((n Int)) Int)`)})
        ((ite (= n 0) 0 (+ 1 (f2 (- n 1)))) ${'(f1 n) '.repeat(1999)}))`,
      4,
    ],
    [
      'datatypes that double',
      '1',
      `(declare-datatype D0 ((d0))) ${repeat(199, (i) => `(declare-datatype D${i} ((d${i} (a${i} D${i - 1}) (b${i} D${i - 1}))))`)}`,
      1,
    ],
  ])('%s are read and evaluated', (_, term, commands, value) => {
    expect(outcomeOf(term, commands)).toBe(value);
  });

  test.each([
    [`(< 0 ${nest(DEEP, '(+ x ', 'x')})`, /^x > 0$/],
    [`(< 0 ${nest(DEEP, '(abs ', 'x')})`, /^(abs\()+x\)+ > 0$/],
    [nest(DEEP / 2 - 1, '(and (< x 0) (or (= x 1) ', '(= x 2)', '))'), /^x < 0 ∧ /],
    [nest(DEEP - 2, '(let ((x (+ x 1))) ', '(< x 0)'), /^let x = x \+ 1 in .* x < 0$/],
    [`(or ${repeat(1000, (i) => `(= x ${i})`)})`, /^x = 1 ∨ x = 2 ∨ .* x = 1000$/],
  ])('property %# is printed', (text, shown) => {
    const problem = problemWith('(declare-var x Int)');
    const term = problem.parseProperty(text);
    expect(printTerm(term)).toBe(text.replace(/\s+/g, ' '));
    expect(showProperty(term, problem)).toMatch(shown);
  });

  test('a line of many commands keeps each place', () => {
    const { known } = problemWith('(known true) '.repeat(20_000));
    expect(known[19_999].place).toMatchObject({ line: 1, column: 13 * 19_999 + 1 });
  });

  test('a chain of outputs is read', () => {
    const problem = problemWith(`${repeat(500, (i) => `(declare-var x${i} Int)`)}
      ${repeat(499, (i) => `(query (= x${i} (+ x${i + 1} 1)))`)}`);
    expect(new Judge(problem).isPositive(problem.variables.map((_, i) => -i))).toBe(true);
  });
});
