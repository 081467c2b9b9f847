// @quick
import { describe, expect, test } from 'vitest';
import { formatProblemError, parseProblem } from '../../language/index.js';
import { errorOf, GRAMMAR, problemWith } from './support.js';

const X = '(declare-var x Int)';
const L = '(import list) (declare-var l IntList)';
const rules = (text: string) => `${X} (query true) (grammar ((B Bool) (I Int)) (${text}))`;
const spyro = (productions: string, semantics: string) =>
  `(target-fun f ((x Int)) (o Int) x) (declare-language ((B Bool)) ((${productions})))
   (declare-semantics ${semantics})`;

/** The source, with `‸` where the error is; and a part of its message. */
const CASES = {
  syntax: [
    [`‸(query (< 1 2)\n${GRAMMAR}`, 'this `(` is never closed'],
    ['(query true)‸)', 'closes nothing'],
    ['(declare-datatypes ‸(T) ((Maybe none (some (it T)))))', 'from before SMT-LIB 2.6'],
    ['(declare-datatypes ‸() ((Color red green)))', 'write (declare-datatype NAME'],
    ['(set-option :goal ‸weakest)', 'consequences or implicants'],
    ['(declare-var ‸|x Int)', 'this `|` is never closed'],
    ['(import ‸"a.tight)', 'this `"` is never closed'],
    ['(import ‸“a.tight”)', 'write `"` in place of `“`'],
    ['(query (< ‸−1 0))', 'write `-` in place of `−`'],
    ['‸\u0001\u0002', 'is this a text file?'],
    ['‸query true', 'expected a command'],
    ['‸(declare-var x)', 'a part is missing; expected (declare-var NAME SORT)'],
    ['(query true ‸false)', 'one part too many'],
    ['(query ‸())', 'expected a term'],
    ['(query (= ‸"a" 1))', 'expected a term'],
    ['(declare-var ‸12 Int)', 'expected a name'],
    [`${GRAMMAR} ‸${GRAMMAR}`, 'a problem has one `grammar`'],
    [rules('(B Bool ((< I I))) (I Int ((Range 0 ‸x)))'), 'must be a number'],
  ],
  name: [
    [`${X} (query (< x ‸y))`, 'unknown name `y`; the variables are x'],
    [`${X}\r\n\t(query (< x ‸y))`, 'unknown name `y`'],
    ['(declare-var |😀| Int) (query (< |😀| ‸y))', 'unknown name `y`'],
    ['(query ‸constructor)', 'unknown name `constructor`'],
    ['(query (‸__proto__ 1))', 'unknown function `__proto__`'],
    ['(‸toString)', 'unknown command'],
    [`${L} (query (= l (‸revers l)))`, 'did you mean `reverse`?'],
    ['(‸constraint true)', 'write (query TERM)'],
    ['(‸declare-sort U 0)', 'write (define-sort NAME () Int)'],
    ['(‸push 1)', 'put each variant in a file of its own'],
    ['(‸get-model)', 'remove it'],
    [`${X} (query (= x (‸/ x 2)))`, 'write `div`'],
    [`${X} (query (‸!= x 2))`, 'write `distinct`'],
    [`${X} (declare-hidden ‸x Int)`, '`x` is already declared'],
    ['(declare-hidden h Int) (known (< 0 ‸h))', '`h` is hidden, so a property cannot name it'],
    [`(declare-hidden h Int) ${rules('(B Bool ((< I I))) (I Int (x ‸h))')}`, '`h` is hidden'],
    ['(query (and (exists ((k Int)) (< 0 k)) (< ‸k 0)))', 'unknown name `k`'],
    ['(declare-var x ‸int)', 'did you mean `Int`?'],
    ['(declare-var l ‸IntList)', 'add (import list)'],
    [`${X} (declare-var ‸x Bool)`, '`x` is already declared'],
    ['(define-fun f ((a Int) (‸a Int)) Int a)', 'declared twice'],
    ['(define-const c Int 1) (define-const ‸c Int 2)', 'already defined'],
    ['(define-fun f ((a Int)) Int (‸f a))', '`f` calls itself; define it with define-fun-rec'],
    [`${X} (define-fun f () Int ‸x)`, 'unknown name `x`'],
    [`${L} (query (match l ((‸nill true) ((cons h t) false))))`, 'constructors are nil, cons'],
    [`${L} (query ((_ is ‸snoc) l))`, 'unknown constructor `snoc`'],
    ['(set-option ‸:size 3)', 'the options are :max-size'],
    [rules('(B Bool ((< I ‸J))) (I Int (x))'), 'the nonterminals are B, I'],
    [rules('(B Bool (true)) (‸J Int (x))'), 'unknown nonterminal `J`'],
  ],
  sort: [
    ['(query ‸1)', 'a query must be Bool, but is Int'],
    ['(query (< 1 ‸true))', '`<` takes Int arguments, but got Int, Bool'],
    ['(query (ite ‸1 true false))', 'a Bool and two arguments'],
    ['(query (bvule #x1 ‸#b1))', 'bit-vectors of one width'],
    ['(query (= #b1 ((_ extract 4 4) ‸#x1)))', 'indices that fit its width'],
    ['(define-fun f () Int ‸true)', 'the body of `f` must be Int'],
    [`${L} (query (= 0 (len ‸3)))`, '`len` takes (List T), but got Int'],
    [`${L} (query (= ‸nil nil))`, 'write (as nil SORT)'],
    [`${L} (query (match l ((nil true) (other ‸1))))`, 'this case is Int'],
    ['(query (forall-in (x ‸3) true))', 'a list or a tree'],
    ['(declare-datatype ‸Stream ((more (rest Stream))))', 'no finite value'],
    ['(declare-datatypes ((‸A 0) (B 0)) (((a (b B))) ((c (d A)))))', 'no finite value'],
    ['(query true) (grammar ((I ‸Int)) ((I Int (0))))', 'must be Bool'],
    [rules('(B Bool (‸I)) (I Int (x))'), 'this rule must be Bool'],
  ],
  arity: [
    ['(query ‸(not true false))', '`not` takes 1 argument, but got 2'],
    ['(query ‸(< 1))', 'at least 2 arguments'],
    [`${L} (query (= 0 ‸len))`, '`len` takes 1 argument, but got 0'],
    [`${X} (query (‸x < 1))`, '`x` is not a function'],
    ['(import list) (declare-var l ‸List)', 'takes 1 parameter'],
    [`${L} (query (match l ((nil true) (‸(cons h) true))))`, '`cons` has 2 fields'],
    [spyro('($p B) ($t)', '(B ‸($p) true) (B ($t) true)'), '`$p` has 1 argument'],
  ],
  incomplete: [
    ['‸', 'there is no query'],
    [`${L} (query (match l ‸((nil true))))`, 'no case for `cons`'],
    ['(query true) (grammar ((‸B Bool)) ((B Bool ((not B)))))', 'derives no term'],
    [rules('(B Bool ((< I I))) (I Int (‸(Range 2 1)))'), 'is empty'],
    ['(declare-generator G Int ‸((+ G 1)))', 'builds nothing'],
    ['(define-fun f ((a Int)) Int a) (declare-notation f ‸"{b}!")', 'must show `{a}`'],
    [spyro('($t) (‸$f)', '(B ($t) true)'), 'no rule for `$f`'],
  ],
  unsupported: [
    ['(declare-fun f ‸(Int) Int)', 'give it one with define-fun'],
    ['(query (not ‸(exists ((k Int)) (< k 0))))', '`exists` may stand only under'],
    ['(query (=> ‸(exists ((k Int)) (< k 0)) false))', '`exists` may stand only under'],
    ['(query (let ((p ‸(exists ((k Int)) (< k 0)))) (not p)))', '`exists` may stand only under'],
    [`${L} (query (forall-in (e l) ‸(exists ((k Int)) (= e k))))`, '`exists` may stand only'],
    ['(assume (‸exists ((k Int)) (< k 0)))', 'is `exists` in a query'],
    ['(declare-var r ‸Real)', 'not supported'],
    ['(query (< ‸1.5 2))', 'decimals are not supported'],
    ['(query (‸forall ((x Int)) true))', 'forall-in'],
  ],
  import: [
    ['(import ‸lists)', 'the libraries are list, tree'],
    ['(import ‸"absent.tight")', 'cannot find'],
    ['(import ‸"./p.tight")', 'imports itself'],
  ],
};

describe.each(Object.entries(CASES))('%s errors', (code, cases) => {
  test.each(cases)('%j: %s', (marked, message) => {
    const source = marked.replace('‸', '');
    const error = errorOf(() => parseProblem({ source, file: 'p.tight' }));
    const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
    expect(error.message).toContain(message);
    expect(error.code).toBe(code);
    expect(error.place).toMatchObject({ line: lines.length, column: [...lines.at(-1)].length + 1 });
  });
});

test('an error shows its line and a caret', () => {
  const error = errorOf(() => problemWith(`${X}\n\t(query (< x y))`));
  expect(formatProblemError(error).split('\n')).toEqual([
    'p.tight:2:14: unknown name `y`; the variables are x',
    '\t(query (< x y))',
    '\t            ^',
  ]);
});

test('a long line is cut around the caret', () => {
  const error = errorOf(() => problemWith(`(query (and ${'true '.repeat(900)}y))`));
  const [, excerpt, caret] = formatProblemError(error).split('\n');
  expect(excerpt.length).toBeLessThanOrEqual(120);
  expect(excerpt[caret.indexOf('^')]).toBe('y');
});

test('an error in an import names that file', () => {
  const files = { 'lib/a.tight': '(import "b.tight")', 'lib/b.tight': '\n(define-const c Int y)' };
  const { place } = errorOf(() => problemWith('(import "lib/a.tight")', files));
  expect(place).toMatchObject({ file: 'lib/b.tight', line: 2, column: 21 });
});
